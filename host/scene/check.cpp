#include "host/scene/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cuda/field/edited_field.h"
#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/scene/camera.h"
#include "host/scene/keys.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

void require(bool holds, const std::string& path, std::string_view rule) {
  if (!holds) throw Error(fmt::format("{}: {}", path, rule));
}

constexpr int max_edits = 100000, max_labels = 500;

std::string up_to(int most) { return fmt::format("there may be up to {}", most); }

template <class Point>
void check_curve(const std::vector<Point>& points, const std::string& path) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::string here = fmt::format("{}[{}]", path, i);
    require(i == 0 || points[i][0] >= points[i - 1][0], here, "the values must not fall from one point to the next");
    require(std::all_of(points[i].begin() + 1, points[i].end(), [](double x) { return x >= 0 && x <= 1; }), here,
            "the numbers after the value must be from 0 to 1");
  }
}

void check_keyframes(const std::vector<std::array<double, 2>>& keyframes, const std::string& path) {
  require(std::ranges::is_sorted(keyframes, {}, [](const auto& key) { return key[0]; }), path,
          "their times must not fall");
  require(std::ranges::all_of(keyframes, [](const auto& key) { return abs(key[1]) <= 10; }), path,
          "their amounts must be from -10 to 10");
}

// The rules that tie several numbers together.

template <class T>
void check_whole(const T& /*value*/, const std::string& /*path*/) {}

void check_whole(const Transfer& transfer, const std::string& path) {
  check_curve(transfer.opacity, key_path(path, "opacity"));
  check_curve(transfer.color, key_path(path, "color"));
}

void check_whole(const Surface& surface, const std::string& path) {
  require(has_strokes(surface.style.value_or(Style::ink)), key_path(path, "style"),
          "it must be ink, pencil, engraving, stipple or contour");
}

void check_whole(const Pen& pen, const std::string& path) {
  if (!pen.brush || extension_of(*pen.brush) == ".png") return;
  static_cast<void>(
      about(key_path(path, "brush"), [&] { return choose("brush", pen.brush->string(), brush_choices()); }));
}

void check_whole(const Warp& warp, const std::string& path) {
  require(length(to_glm(warp.axis)) > 0 && length(to_glm(warp.direction)) > 0, path,
          "its axis and its direction must not be zero");
  require(warp.pairs.size() <= max_landmarks, key_path(path, "pairs"), up_to(max_landmarks));
  about(path, [&] { check_tracks(warp); });
  require(warp.sources.empty() == warp.targets.empty(), path, "sources and targets go together");
  check_keyframes(warp.keyframes, key_path(path, "keyframes"));
}

void check_whole(const Slice& slice, const std::string& path) {
  require(length(to_glm(slice.normal)) > 0, key_path(path, "normal"), "it must not be zero");
}

void check_whole(const Cut& cut, const std::string& path) {
  require(cut.normal != Vector{}, key_path(path, "normal"), "it must not be zero");
  require(cut.axis != Vector{}, key_path(path, "axis"), "it must not be zero");
  require(!cut.direction || length(cross(to_glm(cut.axis), to_glm(*cut.direction))) > 0, key_path(path, "direction"),
          "it must not be zero, or lie along the axis");
  require(cut.type != CutType::box || all(notEqual(to_glm(cut.from), to_glm(cut.to))), path,
          "from and to must differ in x, y and z");
  require(cut.type != CutType::window || !cut.around.empty(), key_path(path, "around"), "it must name a part");
}

void check_whole(const Section& section, const std::string& path) {
  require(!section.range || section.range->at(0) != section.range->at(1), key_path(path, "range"),
          "its ends must differ");
}

void check_whole(const PartData& data, const std::string& path) {
  require(!data.path.empty(), key_path(path, "path"), "it must name a table");
  require(!data.range || data.range->at(0) < data.range->at(1), key_path(path, "range"), "the lower end comes first");
}

void check_text(const std::string& text, const std::string& path) {
  require(text.size() <= 2000, path, "it may have up to 2000 bytes");
}

void check_whole(const PartLabel& label, const std::string& path) { check_text(label.text, key_path(path, "text")); }

void check_whole(const Typography& lettering, const std::string& path) {
  require(!lettering.font.empty(), key_path(path, "font"), "it must be serif-italic, serif, sans or a font's file");
  check_text(lettering.title, key_path(path, "title"));
  check_text(lettering.caption, key_path(path, "caption"));
}

void check_whole(const SheetView& view, const std::string& path) {
  static_cast<void>(about(path, [&] { return parse_view(view.view); }));
  check_text(view.title, key_path(path, "title"));
}

void check_whole(const Lasso& lasso, const std::string& path) {
  require(lasso.outline.size() >= 3 && lasso.outline.size() <= 2000, key_path(path, "outline"),
          "it needs from 3 to 2000 points");
  require(lasso.eye || lasso.direction, path, "a lasso needs the eye or the direction of its view");
  require(lasso.direction != Vector{}, key_path(path, "direction"), "it must not be zero");
}

void check_whole(const Edit& edit, const std::string& path) {
  if (edit.type == EditType::lasso) return check_whole(edit.lasso, path);
  require(edit.type == EditType::crop || !edit.path.empty(), key_path(path, "path"), "it needs at least one point");
  require(edit.path.size() <= max_edits, key_path(path, "path"), up_to(max_edits));
}

void check_whole(const Tag& tag, const std::string& path) { check_whole(Surface{.style = tag.style}, path); }

void check_whole(const PartRegion& region, const std::string& path) {
  require(region != PartRegion{}, path, "it needs a part, a tag, a box or a lasso");
}

void check_whole(const Keep& keep, const std::string& path) {
  require(keep != Keep{}, path, R"(it needs "largest" or at least one point)");
}

void check_whole(const SeedStroke& stroke, const std::string& path) {
  require(!stroke.path.empty() && stroke.path.size() <= max_edits, key_path(path, "path"),
          "it needs from 1 to 100000 points");
}

void check_recipe(const Recipe& recipe, const std::string& path) {
  require(recipe.range || !recipe.within.empty() || !recipe.seeds.empty(), path,
          "a new part needs a range, seeds, or something to lie within; use match to change a part that exists");
  require(!recipe.range || recipe.range->at(0) <= recipe.range->at(1), key_path(path, "range"),
          "the lower end comes first");
  require(recipe.split != true || recipe.seeds.empty(), path, "a part that has seeds cannot be split");
}

void check_recipes(const std::vector<Part>& parts, const std::string& path) {
  std::set<std::string> names;
  for (const Part& part : parts) {
    if (!part.name.empty() && !names.insert(lower_case(part.name)).second)
      throw Error(fmt::format(R"({}: two entries make a part called "{}")", path, part.name));
  }
  require(std::ranges::count_if(parts, [](const Part& part) { return !part.recipe.seeds.empty(); }) <= max_seeded_parts,
          path, fmt::format("up to {} parts may have seeds", max_seeded_parts));
}

void check_whole(const Part& part, const std::string& path) {
  check_whole(Surface{.style = part.style}, path);
  require(part.match.empty() != part.name.empty(), path,
          "it needs either match, to change parts, or name, to make one");
  require(!part.name.empty() || part.recipe == Recipe{}, path,
          "only an entry with a name can find voxels; to start from a part, make a new one within it");
  if (!part.name.empty()) check_recipe(part.recipe, path);
  require(part.deform.size() <= max_warps / 2, key_path(path, "deform"), up_to(max_warps / 2));
}

void check_whole(const Selection& selection, const std::string& path) {
  require(selection.scale == 2 || selection.scale == 4 || selection.scale == 8, key_path(path, "scale"),
          "it must be 2, 4 or 8");
  require(selection.edits.size() <= max_edits, key_path(path, "edits"), up_to(max_edits));
}

void check_whole(const Label& label, const std::string& path) {
  require(!label.text.empty() || !label.image.empty(), path, "it needs a text or an image");
  check_text(label.text, key_path(path, "text"));
  require(label.toward != label.at, key_path(path, "toward"), "it must differ from at");
}

void check_whole(const Reading& reading, const std::string& path) {
  require(reading.flip.find_first_not_of("xyz") == std::string::npos, key_path(path, "flip"),
          "it may have the letters x, y and z");
}

void check_whole(const SceneVolume& volume, const std::string& path) {
  static_assert(tag_ids.high == max_tags);
  require(volume.edits.size() <= max_edits, key_path(path, "edits"), up_to(max_edits));
  require(volume.selections.size() <= max_selections, key_path(path, "selections"), up_to(max_selections));
  require(volume.cutaways.size() <= max_windows, key_path(path, "cutaways"), up_to(max_windows));
  require(volume.labels.size() <= max_labels, key_path(path, "labels"), up_to(max_labels));
  for (const Tag& tag : volume.tags) {
    require(std::ranges::count(volume.tags, tag.id, &Tag::id) == 1, key_path(path, "tags"),
            fmt::format("two have the id {}", tag.id));
  }
  check_recipes(volume.parts, key_path(path, "parts"));
  require(volume.deform.size() <= max_warps, key_path(path, "deform"), "there may be up to 16 warps");
  require(volume.surfaces.size() <= max_surfaces, key_path(path, "surfaces"), "there may be from 0 to 4");
  require(volume.slabs == 1 || (volume.surfaces.empty() && !volume.peaks), key_path(path, "slabs"),
          "slabs cannot be combined with surfaces or peaks");
  require(volume.voxels || !volume.path.empty(), key_path(path, "path"), "it must name a volume");
}

void check_whole(const Camera& camera, const std::string& path) {
  const glm::dvec3 forward = to_glm(camera.target) - to_glm(camera.eye);
  require(length(forward) > 1e-9, path, "the eye and the target must differ");
  require(length(cross(normalize_or_zero(forward), normalize_or_zero(to_glm(camera.up)))) > 1e-6, key_path(path, "up"),
          "it must not be zero, or lie along the line of sight");
}

void check_whole(const Scene& scene, const std::string& /*path*/) {
  require(!scene.volumes.empty() && scene.volumes.size() <= max_volumes, "volumes", "a scene has from 1 to 4 volumes");
  require(length(to_glm(scene.light)) > 0, "light", "it must not be zero");
  check_keyframes(scene.explode_keyframes, "explode_keyframes");
  require(scene.cuts.size() <= max_cuts, "cuts", up_to(max_cuts));
  require(scene.sheet.views.size() <= max_sheet_views, "sheet.views", up_to(max_sheet_views));
  static_cast<void>(parse_view(scene.view));
}

struct KeyChecker {
  std::string path;

  template <class T>
  void operator()(std::string_view name, T& value, Range range = {}) const {
    check(value, range, [&] { return key_path(path, name); });
  }

  template <class T>
  void required(std::string_view name, T& value, Range range = {}) const {
    (*this)(name, value, range);
  }

  /// Every frame is checked, so a number's path is spelt out only when it is needed.
  template <class T, class Path>
  static void check(T& value, Range range, const Path& path) {
    if constexpr (is_optional<T>) {
      if (value) check(*value, range, path);
    } else if constexpr (std::is_enum_v<T>) {
      require(name_of(value) != nullptr, path(), "it is none of the choices");
    } else if constexpr (std::is_arithmetic_v<T>) {
      if (value >= range.low && value <= range.high) return;
      throw Error(
          fmt::format("{}: {} is out of range; it must be from {} to {}", path(), value, range.low, range.high));
    } else if constexpr (Sequence<T>) {
      for (std::size_t i = 0; i < value.size(); ++i)
        check(value[i], range, [&] { return fmt::format("{}[{}]", path(), i); });
    } else if constexpr (!Text<T>) {
      KeyChecker inner{path()};
      keys(inner, value);
      check_whole(value, inner.path);
    }
  }
};

}  // namespace

void check_scene(const Scene& scene) {
  Scene copy = scene;
  KeyChecker::check(copy, {}, [] { return std::string(); });
}

}  // namespace burin
