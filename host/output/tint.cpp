#include "host/output/tint.h"

#include <algorithm>
#include <map>

#include "cuda/runtime/image_view.h"
#include "host/base/vectors.h"
#include "host/output/outline.h"

namespace burin {
namespace {

std::vector<Float3> palette_of(const StrokeLayer& layer, const std::function<Float3(const Float2&)>& ink_at) {
  constexpr std::size_t max_colors = 24;
  std::map<int, int> uses;
  for (const Stroke& stroke : layer.strokes) {
    for (const auto& point : stroke) ++uses[pack_color(ink_at(place(point)))];
  }
  std::vector<std::pair<int, int>> ranked(uses.begin(), uses.end());
  std::ranges::sort(ranked, std::greater(), [](const auto& use) { return std::pair(use.second, use.first); });
  std::vector<Float3> palette{float3_of(layer.color)};
  for (const auto& [word, count] : ranked) {
    const Float3 color = unpack_color<float>(word);
    const bool is_new =
        std::ranges::all_of(palette, [&](const Float3& known) { return length(known - color) > 0.15F; });
    if (is_new && palette.size() < max_colors) palette.push_back(color);
  }
  return palette;
}

}  // namespace

std::vector<StrokeLayer> split_by_ink(const StrokeLayer& layer, const std::function<Float3(const Float2&)>& ink_at) {
  const std::vector<Float3> palette = palette_of(layer, ink_at);
  std::vector<StrokeLayer> parts(palette.size(), {layer.kind, layer.spacing, {}, {}, layer.surface, layer.color});
  for (std::size_t i = 1; i < parts.size(); ++i) parts[i].color = to_vector(palette[i]);
  const auto part_at = [&](const std::array<float, 3>& point) {
    const Float3 ink = ink_at(place(point));
    return &parts[std::ranges::min_element(palette, {}, [&](const Float3& color) { return length(color - ink); }) -
                  palette.begin()];
  };
  for (std::size_t i = 0; i < layer.strokes.size(); ++i) {
    const Stroke& stroke = layer.strokes[i];
    StrokeLayer* current = nullptr;
    for (const auto& point : stroke) {
      if (current != nullptr) current->strokes.back().push_back(point);
      StrokeLayer* part = part_at(point);
      if (part == current || (current != nullptr && &point == &stroke.back())) continue;
      current = part;
      current->strokes.push_back({point});
      if (!layer.opacities.empty()) current->opacities.push_back(layer.opacities[i]);
    }
  }
  return parts;
}

}  // namespace burin
