#include "host/output/rings.h"

#include <map>
#include <utility>

#include "host/output/outline.h"

namespace burin {

void PixelPatch::blur() {
  for (const int step : {1, size.x}) {
    const std::vector<float> before = std::exchange(values, std::vector<float>(values.size()));
    for (int y = 1; y + 1 < size.y; ++y) {
      for (int i = y * size.x + 1; i < (y + 1) * size.x - 1; ++i)
        values[i] = 0.5F * before[i] + 0.25F * (before[i - step] + before[i + step]);
    }
  }
}

std::vector<Ring> trace_outlines(const PixelPatch& patch, float level, float tolerance) {
  // Edge 2i runs right from pixel i, and edge 2i + 1 down.
  const int width = patch.size.x;
  std::map<int, int> next_edge;
  for (int i = 0; i < width * (patch.size.y - 1) - 1; ++i) {
    const std::array corners{i, i + 1, i + width + 1, i + width};
    const auto inside = [&](int k) { return patch.values[corners[k % 4]] > level; };
    if (inside(0) == inside(1) && inside(1) == inside(2) && inside(2) == inside(3)) continue;
    const std::array edges{2 * i, 2 * (i + 1) + 1, 2 * (i + width), 2 * i + 1};
    for (int k = 0; k < 4; ++k) {
      if (!inside(k) || inside(k + 1)) continue;
      int before = k + 3;
      while (inside(before)) --before;
      next_edge[edges.at(k)] = edges.at(before % 4);
    }
  }
  std::vector<Ring> rings;
  while (!next_edge.empty()) {
    Stroke line;
    for (auto link = next_edge.begin(); link != next_edge.end();) {
      const auto [edge, next] = *link;
      const int from = edge / 2;
      const Int2 way{1 - edge % 2, edge % 2};
      const float t = (level - patch.values[from]) / (patch.values[from + way.x + way.y * width] - patch.values[from]);
      line.push_back({to_float(patch.first.x + from % width) + 0.5F + t * to_float(way.x),
                      to_float(patch.first.y + from / width) + 0.5F + t * to_float(way.y), 0});
      next_edge.erase(link);
      link = next_edge.find(next);
    }
    Ring ring;
    for (const auto& [x, y, unused] : simplify(line, tolerance)) ring.push_back({x, y});
    if (ring.size() > 2) rings.push_back(std::move(ring));
  }
  return rings;
}

}  // namespace burin
