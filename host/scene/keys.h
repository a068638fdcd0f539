// The keys of a scene file, each named once. The reader, the writer and the checker all walk these
// tables: `key(name, member)` or `key(name, member, range)`.
#pragma once

#include <burin/scene.h>

#include "host/base/words.h"

namespace burin {

inline constexpr int scene_version = 1;
inline constexpr int largest_picture = 8192;

/// The valid numbers, ends included. It applies to each number of an array.
struct Range {
  double low = -1e30, high = 1e30;
  bool in_pixels = false;  ///< A length that goes with the picture's size.
};

inline constexpr int most_surfaces = 4, most_volumes = 4, most_warps = 16;
inline constexpr Range some_pixels{0, 100, true};
inline constexpr Range share{0, 1};
inline constexpr Range millimetres{-1e7, 1e7};

/// In the order of the enumerators.
inline Words names_of(Style /*any*/) {
  return {"volume", "surface", "mip", "curvature", "ink", "pencil", "engraving", "stipple", "contour"};
}

inline Words names_of(WarpType /*any*/) {
  return {"shift", "sine", "twist", "bend", "fisheye", "split", "leafer", "peel", "tps", "bspline", "field"};
}
inline Words names_of(Space /*any*/) { return {"lps", "ras"}; }
inline Words names_of(Combine /*any*/) { return {"mix", "sum", "difference"}; }

[[nodiscard]] constexpr bool has_landmarks(WarpType type) { return type == WarpType::tps || type == WarpType::bspline; }
[[nodiscard]] constexpr bool has_strokes(Style style) { return style >= Style::ink; }
[[nodiscard]] constexpr bool has_surface(Style style) { return style != Style::volume && style != Style::mip; }

template <class Enum>
std::string name_of(Enum value) {
  return std::string(names_of(value).at(static_cast<std::size_t>(value)));
}

template <class Key>
void keys(Key& key, Transfer& transfer) {
  key("opacity", transfer.opacity);
  key("color", transfer.color);
}

template <class Key>
void keys(Key& key, Surface& surface) {
  key.required("iso", surface.iso);
  key("color", surface.color, share);
  key("opacity", surface.opacity, share);
  key("style", surface.style);
}

template <class Key>
void keys(Key& key, Landmark& pair) {
  key.required("source", pair.source, millimetres);
  key.required("target", pair.target, millimetres);
  key("label", pair.label);
}

/// A warp has only the keys that its type uses.
template <class Key>
void keys(Key& key, Warp& warp) {
  using enum WarpType;
  key.required("type", warp.type);
  const auto is = [&](auto... types) { return ((warp.type == types) || ...); };
  constexpr Range some_mm{1e-3, 1e5};
  if (is(shift)) key("offset", warp.offset, millimetres);
  if (is(sine, twist, bend, fisheye, split, leafer, peel)) key("center", warp.center, millimetres);
  if (is(sine, twist, bend, leafer, peel)) key("axis", warp.axis, millimetres);
  if (is(sine, bend, split, leafer, peel)) key("direction", warp.direction, millimetres);
  if (is(sine)) key("amplitude", warp.amplitude, {-1e4, 1e4});
  if (is(sine)) key("wavelength", warp.wavelength, some_mm);
  if (is(twist, bend, leafer, peel)) key("angle", warp.angle, is(twist, bend) ? Range{-1440, 1440} : Range{0, 180});
  if (is(twist, bend)) key("length", warp.length, some_mm);
  if (is(fisheye, peel)) key("radius", warp.radius, some_mm);
  if (is(fisheye)) key("magnification", warp.magnification, {0.5, 20});
  if (is(fisheye)) key("period", warp.period, {0, 1e4});
  if (is(split)) key("gap", warp.gap, {0, 1e4});
  if (is(tps, bspline)) key("pairs", warp.pairs);
  if (is(tps, bspline)) key("sources", warp.sources);
  if (is(tps, bspline)) key("targets", warp.targets);
  if (is(field)) key.required("path", warp.path);
  if (is(field)) key("space", warp.space);
  if (is(tps, bspline, field)) key("grid", warp.grid, {4, 256});
  if (is(tps, bspline, field)) key("forward", warp.forward);
  key("keyframes", warp.keyframes, {-1e6, 1e6});
}

template <class Key>
void keys(Key& key, Slice& slice) {
  key("point", slice.point, millimetres);
  key("normal", slice.normal, millimetres);
  key("show", slice.show);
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
  key("threshold", hatch.threshold, share);
  key("dark_threshold", hatch.dark_threshold, share);
  key("cross_threshold", hatch.cross_threshold, share);
  key("dark_spacing", hatch.dark_spacing, {0.25, 4});
  key("swell", hatch.swell, share);
  key("length", hatch.length, {0, 200});
  key("jitter", hatch.jitter, {0, 4});
  key("dots", hatch.dots);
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
}

template <class Key>
void keys(Key& key, Pen& pen) {
  key("color", pen.color, share);
  key("brush", pen.brush);
  key("opacity", pen.opacity, {0.05, 1});
  key("grain", pen.grain, share);
  key("wash", pen.wash, share);
  key("wash_color", pen.wash_color, share);
}

template <class Key>
void keys(Key& key, Print& print) {
  key("width", print.width, {1, 5000});
  key("dpi", print.dpi, {1, 9600});
  key("plotter", print.plotter, {0.01, 10});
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
  key("background", scene.background, share);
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
