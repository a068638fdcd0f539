// The keys of a scene file, each named once. The reader, the writer and the checker all walk these
// tables: `key(name, member)` or `key(name, member, range)`.
#pragma once

#include <burin/scene.h>

#include "host/scene/names.h"

namespace burin {

inline constexpr int scene_version = 1;
inline constexpr int largest_picture = 8192;

/// The valid numbers, ends included. It applies to each number of an array.
struct Range {
  double low = -1e30, high = 1e30;
  bool in_pixels = false;  ///< A length that goes with the picture's size.
};

inline constexpr int max_surfaces = 4, max_volumes = 4, max_warps = 16, max_landmarks = 2000;
inline constexpr std::size_t max_pins = 100;
inline constexpr int max_seeded_parts = 16, max_cuts = 12, max_sheet_views = 26;
inline constexpr Range some_pixels{0, 100, true};
inline constexpr Range zero_to_one{0, 1};
inline constexpr Range some_mm{1e-3, 1e5};
inline constexpr Range tag_ids{1, 30};
inline constexpr Range millimetres{-1e7, 1e7};
inline constexpr Range font_points{1, 500};

/// The built-in brushes, and last a description of the other choice.
[[nodiscard]] inline Words brush_choices() { return {"round", "pencil", "charcoal", "bristle", "FILE.png"}; }

template <class Key>
void keys(Key& key, Transfer& transfer) {
  key("opacity", transfer.opacity);
  key("color", transfer.color);
}

template <class Key>
void keys(Key& key, PartLabel& label) {
  key("show", label.show);
  key("text", label.text);
  key("place", label.place, zero_to_one);
  key("leader", label.leader);
}

template <class Key>
void keys(Key& key, Surface& surface) {
  key.required("iso", surface.iso);
  key("color", surface.color, zero_to_one);
  key("opacity", surface.opacity, zero_to_one);
  key("style", surface.style);
  key("name", surface.name);
  key("cut", surface.cut);
  key("label", surface.label);
  key("tissue", surface.tissue);
}

template <class Key>
void keys(Key& key, Landmark& pair) {
  key.required("source", pair.source, millimetres);
  key.required("target", pair.target, millimetres);
  key("label", pair.label);
}

template <class Key>
void keys(Key& key, Track& track) {
  key.required("key", track.key);
  key.required("keyframes", track.keyframes, millimetres);
}

/// A warp has only the keys that its type uses.
template <class Key>
void keys(Key& key, Warp& warp) {
  using enum WarpType;
  key.required("type", warp.type);
  const auto is = [&](auto... types) { return ((warp.type == types) || ...); };
  if (is(shift)) key("offset", warp.offset, millimetres);
  if (is(sine, twist, bend, fisheye, split, leafer, peel)) key("center", warp.center, millimetres);
  if (is(sine, twist, bend, leafer, peel)) key("axis", warp.axis, millimetres);
  if (is(sine, bend, split, leafer, peel)) key("direction", warp.direction, millimetres);
  if (is(sine)) key("amplitude", warp.amplitude, {-1e4, 1e4});
  if (is(sine)) key("wavelength", warp.wavelength, some_mm);
  if (is(twist, bend, leafer, peel)) key("angle", warp.angle, is(twist, bend) ? Range{-1440, 1440} : Range{0, 180});
  if (is(twist, bend)) key("length", warp.length, some_mm);
  if (is(fisheye, peel, pins)) key("radius", warp.radius, some_mm);
  if (is(fisheye)) key("magnification", warp.magnification, {0.5, 20});
  if (is(fisheye)) key("period", warp.period, {0, 1e4});
  if (is(split)) key("gap", warp.gap, {0, 1e4});
  if (is(tps, bspline, pins)) key("pairs", warp.pairs);
  if (is(tps, bspline, pins)) key("sources", warp.sources);
  if (is(tps, bspline, pins)) key("targets", warp.targets);
  if (is(field)) key.required("path", warp.path);
  if (is(field)) key("space", warp.space);
  if (is(tps, bspline, field, pins)) key("grid", warp.grid, {4, 256});
  if (is(tps, bspline, field)) key("forward", warp.forward);
  key("keyframes", warp.keyframes, {-1e6, 1e6});
  key("tracks", warp.tracks);
  key("name", warp.name);
  key("visible", warp.visible);
}

template <class Key>
void keys(Key& key, Slice& slice) {
  key("point", slice.point, millimetres);
  key("normal", slice.normal, millimetres);
  key("show", slice.show);
}

template <class Key>
void keys(Key& key, Lasso& lasso) {
  key.required("outline", lasso.outline, millimetres);
  key("eye", lasso.eye, millimetres);
  key("direction", lasso.direction, millimetres);
  key("depth", lasso.depth, some_mm);
}

/// An edit has only the keys that its type uses.
template <class Key>
void keys(Key& key, Edit& edit) {
  using enum EditType;
  key.required("type", edit.type);
  const auto is = [&](auto... types) { return ((edit.type == types) || ...); };
  if (is(lasso)) {
    key("action", edit.action);
    if (edit.action == LassoAction::tag) key("tag", edit.tag, {0, tag_ids.high});
    return keys(key, edit.lasso);
  }
  if (!is(crop)) key.required("path", edit.path, millimetres);
  if (!is(crop)) key("radius", edit.radius, some_mm);
  if (!is(crop)) key("hardness", edit.hardness, zero_to_one);
  if (!is(crop, tag)) key("strength", edit.strength, zero_to_one);
  if (is(paint)) key("color", edit.color, zero_to_one);
  if (is(paint)) key("mode", edit.mode);
  if (is(add, remove)) key("offset", edit.offset, {0, 1e30});
  if (is(tag, crop)) key("tag", edit.tag, {0, tag_ids.high});
  if (is(crop)) key("depth", edit.depth, some_mm);
}

template <class Key>
void keys(Key& key, Tag& tag) {
  key.required("id", tag.id, tag_ids);
  key("name", tag.name);
  key("color", tag.color, zero_to_one);
  key("transfer", tag.transfer);
  key("style", tag.style);
  key("label", tag.label);
}

template <class Key>
void keys(Key& key, Selection& selection) {
  key.required("from", selection.from, millimetres);
  key.required("to", selection.to, millimetres);
  key("scale", selection.scale);
  key("edits", selection.edits);
  key("transfer", selection.transfer);
}

template <class Key>
void keys(Key& key, Label& label) {
  key("text", label.text);
  key.required("at", label.at, millimetres);
  key("toward", label.toward, millimetres);
  key("height", label.height, some_mm);
  key("color", label.color, zero_to_one);
  key("font", label.font);
  key("image", label.image);
  key("leader", label.leader);
  key("iso", label.iso);
  key("size", label.size, font_points);
  key("place", label.place, zero_to_one);
  key("visible", label.visible);
}

template <class Key>
void keys(Key& key, Cutaway& cutaway) {
  key.required("at", cutaway.at, millimetres);
  key("toward", cutaway.toward, millimetres);
  key("width", cutaway.width, some_mm);
  key("height", cutaway.height, some_mm);
  key("depth", cutaway.depth, some_mm);
  key("shape", cutaway.shape);
  key("mask", cutaway.mask);
  key("spare", cutaway.spare);
  key("iso", cutaway.iso);
  key("name", cutaway.name);
  key("visible", cutaway.visible);
}

template <class Key>
void keys(Key& key, Measure& measure) {
  key("name", measure.name);
  key.required("points", measure.points, millimetres);
  key("path", measure.path);
  key("place", measure.place, zero_to_one);
  key("visible", measure.visible);
}

template <class Key>
void keys(Key& key, Reading& reading) {
  key("frame", reading.frame, {0, 1e9});
  key("series", reading.series);
  key("spacing", reading.spacing, {1e-7, 1e7});
  key("flip", reading.flip);
  key("downsample", reading.downsample, {1, 64});
  key("size", reading.size, {1, 65535});
  key("type", reading.type);
  key("big_endian", reading.big_endian);
  key("header_bytes", reading.header_bytes, {0, 2e9});
  key("uncorrected", reading.uncorrected);
}

template <class Key>
void keys(Key& key, Segmentation& segmentation) {
  key("path", segmentation.path);
  key("names", segmentation.names);
  key("as", segmentation.as);
}

template <class Key>
void keys(Key& key, PartRegion& region) {
  key("part", region.part);
  key("tag", region.tag, tag_ids);
  key("box", region.box, millimetres);
  key("lasso", region.lasso);
}

template <class Key>
void keys(Key& key, Keep& keep) {
  key("largest", keep.largest);
  key("at", keep.at, millimetres);
}

template <class Key>
void keys(Key& key, SeedStroke& stroke) {
  key.required("path", stroke.path, millimetres);
  key("radius", stroke.radius, some_mm);
}

template <class Key>
void keys(Key& key, Recipe& recipe) {
  constexpr Range radius{0, 1e5};
  key("range", recipe.range);
  key("within", recipe.within);
  key("without", recipe.without);
  key("open", recipe.open, radius);
  key("shrink", recipe.shrink, radius);
  key("keep", recipe.keep);
  key("min_volume", recipe.min_volume, {0, 1e30});
  key("grow", recipe.grow, radius);
  key("close", recipe.close, radius);
  key("fill", recipe.fill);
  key("split", recipe.split);
  key("seeds", recipe.seeds);
  key("contrast", recipe.contrast, {1e-20, 1e30});
}

template <class Key>
void keys(Key& key, Part& part) {
  key("match", part.match);
  key("name", part.name);
  keys(key, part.recipe);
  key("visible", part.visible);
  key("color", part.color, zero_to_one);
  key("opacity", part.opacity, zero_to_one);
  key("style", part.style);
  key("cut", part.cut);
  key("deform", part.deform);
  key("label", part.label);
  key("direction", part.direction);
}

template <class Key>
void keys(Key& key, PartData& data) {
  key.required("path", data.path);
  key("column", data.column);
  key("colors", data.colors);
  key("range", data.range);
  key("title", data.title);
  key("bar", data.bar);
}

template <class Key>
void keys(Key& key, SceneVolume& volume) {
  key.required("path", volume.path);
  key("iso", volume.iso);
  key("transfer", volume.transfer);
  key("surfaces", volume.surfaces);
  key("peaks", volume.peaks);
  key("slabs", volume.slabs, {1, 8});
  key("deform", volume.deform);
  key("prefilter", volume.prefilter);
  key("threshold", volume.threshold);
  key("edits", volume.edits);
  key("tags", volume.tags);
  key("selections", volume.selections);
  key("labels", volume.labels);
  key("cutaways", volume.cutaways);
  key("measures", volume.measures);
  key("fingerprint", volume.fingerprint);
  key("read", volume.read);
  key("smooth", volume.smooth);
  key("segmentation", volume.segmentation);
  key("parts", volume.parts);
  key("data", volume.data);
  key("clean", volume.clean);
  key("tissue", volume.tissue);
  key("name", volume.name);
  key("visible", volume.visible);
}

template <class Key>
void keys(Key& key, Camera& camera) {
  key("eye", camera.eye, millimetres);
  key("target", camera.target, millimetres);
  key("up", camera.up, millimetres);
  key("fov", camera.fov, {0.1, 150});
  key("height", camera.height, {1e-6, 1e7});
}

template <class Key>
void keys(Key& key, Hatch& hatch) {
  key("spacing", hatch.spacing, {1.5, 200, true});
  key("cross_layers", hatch.cross_layers, {0, 4});
  key("cross_angle", hatch.cross_angle, {-180, 180});
  key("smoothing", hatch.smoothing, {0, 8});
  key("min_length", hatch.min_length, {0, 50});
  key("darkness", hatch.darkness, {0, 4});
  key("layers", hatch.layers, {0, 4});
  key("threshold", hatch.threshold, zero_to_one);
  key("dark_threshold", hatch.dark_threshold, zero_to_one);
  key("cross_threshold", hatch.cross_threshold, zero_to_one);
  key("dark_spacing", hatch.dark_spacing, {0.25, 4});
  key("swell", hatch.swell, zero_to_one);
  key("length", hatch.length, {0, 200});
  key("jitter", hatch.jitter, {0, 4});
  key("dots", hatch.dots);
  key("relief", hatch.relief, {0, 3});
  key("shadows", hatch.shadows, zero_to_one);
  key("direction", hatch.direction);
}

template <class Key>
void keys(Key& key, Contour& contour) {
  key("width", contour.width, {0, 50, true});
  key("creases", contour.creases, {0, 4});
  key("suggestive", contour.suggestive, {0, 4});
  key("raw", contour.raw);
  key("interval", contour.interval, {0, 2000, true});
  key("overlap", contour.overlap, {0, 4});
  key("deviation", contour.deviation, some_pixels);
  key("perturbation", contour.perturbation, some_pixels);
  key("overshoot", contour.overshoot, some_pixels);
  key("translation", contour.translation, some_pixels);
  key("rotation", contour.rotation, {0, 45});
  key("halo", contour.halo, {0, 50, true});
  key("depth_cue", contour.depth_cue, zero_to_one);
}

template <class Key>
void keys(Key& key, Pen& pen) {
  key("color", pen.color, zero_to_one);
  key("brush", pen.brush);
  key("opacity", pen.opacity, {0.05, 1});
  key("grain", pen.grain, zero_to_one);
  key("wash", pen.wash, zero_to_one);
  key("wash_color", pen.wash_color, zero_to_one);
  key("fill", pen.fill, zero_to_one);
  key("min_width", pen.min_width, {0, 4});
}

template <class Key>
void keys(Key& key, Print& print) {
  key("width", print.width, {1, 5000});
  key("dpi", print.dpi, {1, 9600});
  key("plotter", print.plotter, {0.01, 10});
}

/// A cut has only the keys that its type uses.
template <class Key>
void keys(Key& key, Cut& cut) {
  using enum CutType;
  key.required("type", cut.type);
  const auto is = [&](auto... types) { return ((cut.type == types) || ...); };
  if (is(plane, wedge)) key("point", cut.point, millimetres);
  if (is(plane)) key("normal", cut.normal, millimetres);
  if (is(wedge)) key("axis", cut.axis, millimetres);
  if (is(wedge)) key("direction", cut.direction, millimetres);
  if (is(wedge, window)) key("angle", cut.angle, is(wedge) ? Range{1, 359} : Range{0, 150});
  if (is(box)) key.required("from", cut.from, millimetres);
  if (is(box)) key.required("to", cut.to, millimetres);
  if (is(box, wedge)) key("invert", cut.invert);
  if (is(window)) key.required("around", cut.around);
  if (is(window)) key("margin", cut.margin, {0, 1e4});
  key("only", cut.only);
  key("spare", cut.spare);
  key("name", cut.name);
  key("visible", cut.visible);
}

template <class Key>
void keys(Key& key, Section& section) {
  key("face", section.face);
  key("range", section.range);
}

template <class Key>
void keys(Key& key, Typography& lettering) {
  key("name_parts", lettering.name_parts);
  key("leaders", lettering.leaders);
  key("numbers", lettering.numbers);
  key("legend", lettering.legend);
  key("show_legend", lettering.show_legend);
  key("size", lettering.size, font_points);
  key("font", lettering.font);
  key("color", lettering.color, zero_to_one);
  key("measures", lettering.measures);
  key("scale_bar", lettering.scale_bar);
  key("sides", lettering.sides);
  key("title", lettering.title);
  key("caption", lettering.caption);
}

template <class Key>
void keys(Key& key, Focus& focus) {
  key("parts", focus.parts);
  key("fade", focus.fade, zero_to_one);
}

template <class Key>
void keys(Key& key, SheetView& view) {
  key("view", view.view);
  key("title", view.title);
  key("camera", view.camera);
}

template <class Key>
void keys(Key& key, Sheet& sheet) {
  key("views", sheet.views);
  key("columns", sheet.columns, {1, max_sheet_views});
}

template <class Key>
void keys(Key& key, Scene& scene) {
  key("volumes", scene.volumes);
  key("camera", scene.camera);
  key("view", scene.view);
  key("size", scene.size, {1, largest_picture});
  key("style", scene.style);
  key("step", scene.step, {0.02, 8});
  key("shading", scene.shading);
  key("skip", scene.skip);
  key("adaptive", scene.adaptive);
  key("background", scene.background, zero_to_one);
  key("light", scene.light, millimetres);
  key("hatch", scene.hatch);
  key("contour", scene.contour);
  key("pen", scene.pen);
  key("print", scene.print);
  key("transparent", scene.transparent);
  key("seed", scene.seed);
  key("time", scene.time, {-1e6, 1e6});
  key("combine", scene.combine);
  key("slice", scene.slice);
  key("coloring", scene.coloring);
  key("explode", scene.explode, {0, 20});
  key("explode_keyframes", scene.explode_keyframes, {-1e6, 1e6});
  key("cuts", scene.cuts);
  key("section", scene.section);
  key("lettering", scene.lettering);
  key("focus", scene.focus);
  key("sheet", scene.sheet);
}

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class T>
concept Text = std::same_as<T, std::string> || std::same_as<T, std::filesystem::path>;
template <class T>
concept Sequence = std::ranges::range<T> && !Text<T>;

/// "camera" and "eye" make "camera.eye".
inline std::string key_path(const std::string& parent, std::string_view name) {
  return (parent.empty() ? parent : parent + ".") + std::string(name);
}

}  // namespace burin
