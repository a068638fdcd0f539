#include "host/scene/look.h"

#include <algorithm>
#include <any>
#include <cmath>
#include <map>

#include "host/scene/print.h"
#include "host/scene/scene_json.h"
#include "host/scene/surfaces.h"

namespace burin {

/// The files of data/styles, built in.
std::string_view style_preset(std::string_view name);

namespace {

/// Calls `visit(key, range)` with each optional key of the look, always in the same order.
template <class Visit>
void for_each_key(Scene& scene, const Visit& visit) {
  auto key = [&](const char* /*name*/, auto& value, Range range = {}) { visit(value, range); };
  keys(key, scene.hatch);
  keys(key, scene.contour);
  keys(key, scene.pen);
  key("background", scene.background);
}

/// Hatching finer than `min_spacing` turns to grey, so scaling stops there.
void scale_lengths(Scene& scene, double factor, double min_spacing) {
  const std::optional<double> spacing = scene.hatch.spacing;
  for_each_key(scene, [&]<class T>(std::optional<T>& key, const Range& range) {
    if constexpr (std::is_same_v<T, double>) {
      if (key && range.in_pixels && factor != 1)
        key = std::clamp(std::round(100 * *key * factor) / 100, range.low, range.high);
    }
  });
  if (spacing) scene.hatch.spacing = std::max(scene.hatch.spacing.value(), std::min(*spacing, min_spacing));
}

const Scene& preset_of(Style style) {
  static const std::map<Style, Scene> presets = [] {
    std::map<Style, Scene> all;
    for (const Style each : enumerators<Style>()) {
      const std::string_view text = style_preset(std::string(name_of(each)) + ".json");
      all[each] = text.empty() ? Scene{} : scene_from_json(text);
    }
    return all;
  }();
  return presets.at(style);
}

}  // namespace

double detail_unit(const std::array<int, 2>& size) { return std::max(std::min(size[0], size[1]) / 1024.0, 0.6); }

void fill_look(Scene& scene, Scene preset) {
  scale_lengths(preset, detail_unit(scene.size), 3);
  std::vector<std::any> values;
  for_each_key(preset, [&](auto& key, const Range& /*any*/) { values.emplace_back(&key); });
  auto next = values.begin();
  for_each_key(scene, [&]<class T>(T& key, const Range& /*any*/) {
    if (const T* value = std::any_cast<T*>(*next++); !key) key = *value;
  });
}

Scene resolve_look(Scene scene) {
  if (has_strokes(scene.style)) {
    // A colour that stands for a number must be the colour bar's.
    if (has_data(scene)) fill_look(scene, Scene{.pen = {.fill = 1}});
    // Dense hatching would bury the parts' colours.
    const auto shows_parts = [](const SceneVolume& volume) { return volume.visible && has_parts(volume); };
    if (std::ranges::any_of(scene.volumes, shows_parts) && scene.coloring == Coloring::fill) {
      static const Scene plate = scene_from_json(style_preset("parts.json"));
      fill_look(scene, scene.style == Style::ink ? plate : Scene{.hatch = {.darkness = 0.5}});
    }
    fill_look(scene, preset_of(scene.style));
    fill_look(scene, preset_of(Style::ink));  // It has every key.
  }
  if (!scene.background) scene.background = has_surface(scene.style) ? Color{1, 1, 1} : Color{0, 0, 0};
  return scene;
}

Scene coarsen(Scene with_look, double fineness) {
  std::array<int, 2> size = with_look.size;
  for (int& side : size) side = std::max(static_cast<int>(std::lround(side * fineness)), 1);
  if (size != with_look.size) with_look.lettering.size = lettering_points(with_look);
  resample(with_look, size);
  scale_lengths(with_look, fineness, 2);
  return with_look;
}

}  // namespace burin
