#pragma once

#include <burin/drawing.h>

#include <algorithm>
#include <span>

namespace burin {

/// What a vector file keeps together: a surface or a part.
struct DrawingGroup {
  int surface = 0;
  std::string name;  ///< Empty unless it is a part.
  std::span<const Fill> fills;
  std::span<const StrokeLayer> layers;
};

/// In the order in which they are painted.
inline std::vector<DrawingGroup> groups_of(const Drawing& drawing) {
  std::span<const Fill> fills = drawing.fills;
  std::span<const StrokeLayer> layers = drawing.layers;
  std::vector<DrawingGroup> groups;
  while (!fills.empty() || !layers.empty()) {
    const bool fill_first = layers.empty() || (!fills.empty() && fills[0].surface <= layers[0].surface);
    const int surface = fill_first ? fills[0].surface : layers[0].surface;
    const std::string name = fill_first ? fills[0].part : layers[0].part;
    const auto take = [&](auto& rest) {
      const auto own = rest.first(
          std::ranges::find_if(rest, [&](const auto& item) { return item.surface != surface; }) - rest.begin());
      rest = rest.subspan(own.size());
      return own;
    };
    groups.push_back({surface, name, take(fills), take(layers)});
  }
  return groups;
}

}  // namespace burin
