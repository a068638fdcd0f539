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

std::vector<StrokeLayer> split_layer(const StrokeLayer& layer, std::size_t count,
                                     const std::function<int(const Float2&)>& index_at) {
  std::vector<StrokeLayer> pieces(count, {layer.kind, layer.spacing, {}, {}, layer.surface, layer.color});
  for (std::size_t i = 0; i < layer.strokes.size(); ++i) {
    const Stroke& stroke = layer.strokes[i];
    int current = -1;
    for (const auto& point : stroke) {
      if (current >= 0) pieces[current].strokes.back().push_back(point);
      const int index = index_at(place(point));
      if (index < 0 || index == current || (current >= 0 && &point == &stroke.back())) continue;
      pieces[index].strokes.emplace_back(current < 0 ? stroke.data() : &point, &point + 1);
      if (!layer.opacities.empty()) pieces[index].opacities.push_back(layer.opacities[i]);
      current = index;
    }
  }
  return pieces;
}

std::vector<StrokeLayer> split_by_ink(const StrokeLayer& layer, const std::function<Float3(const Float2&)>& ink_at) {
  const std::vector<Float3> palette = palette_of(layer, ink_at);
  std::vector<StrokeLayer> pieces = split_layer(layer, palette.size(), [&](const Float2& at) {
    const Float3 ink = ink_at(at);
    return static_cast<int>(
        std::ranges::min_element(palette, {}, [&](const Float3& color) { return length(color - ink); }) -
        palette.begin());
  });
  for (std::size_t i = 1; i < pieces.size(); ++i) pieces[i].color = to_vector(palette[i]);
  return pieces;
}

}  // namespace burin
