#include "host/base/maps.h"

#include <algorithm>
#include <array>

namespace burin {

void blur_map(std::span<float> map, const Int2& size, int passes) {
  std::vector<float> across(map.size());
  for (int pass = 0; pass < passes; ++pass) {
    for (int first = 0; first < size.x * size.y; first += size.x) {
      for (int x = 0; x < size.x; ++x)
        across[first + x] =
            0.5F * map[first + x] + 0.25F * (map[first + max(x - 1, 0)] + map[first + min(x + 1, size.x - 1)]);
    }
    for (int y = 0; y < size.y; ++y) {
      const int above = max(y - 1, 0) * size.x;
      const int below = min(y + 1, size.y - 1) * size.x;
      for (int x = 0; x < size.x; ++x)
        map[y * size.x + x] = 0.5F * across[y * size.x + x] + 0.25F * (across[above + x] + across[below + x]);
    }
  }
}

// Two sweeps hand on the nearest cell so far, as in Danielsson, "Euclidean Distance Mapping".
std::vector<int> nearest_marked(const std::vector<bool>& marked, const Int2& size) {
  constexpr Int2 none{1 << 14, 1 << 14};
  std::vector<Int2> ways(marked.size());
  for (std::size_t i = 0; i < ways.size(); ++i) ways[i] = marked[i] ? Int2{} : none;
  const auto offer = [&](int x, int y, const Int2& step) {
    if (x + step.x < 0 || y + step.y < 0 || x + step.x >= size.x || y + step.y >= size.y) return;
    const Int2 way = ways[(y + step.y) * size.x + x + step.x] + step;
    if (Int2& own = ways[y * size.x + x]; dot(way, way) < dot(own, own)) own = way;
  };
  for (const int down : {1, -1}) {
    for (int y = down > 0 ? 0 : size.y - 1; y >= 0 && y < size.y; y += down) {
      for (int x = 0; x < size.x; ++x) {
        for (const Int2& step : std::array<Int2, 4>{{{-1, 0}, {-1, -down}, {0, -down}, {1, -down}}}) offer(x, y, step);
      }
      for (int x = size.x - 1; x >= 0; --x) offer(x, y, {1, 0});
    }
  }
  std::vector<int> nearest(ways.size());
  for (int i = 0; i < std::ssize(ways); ++i) nearest[i] = i + ways[i].y * size.x + ways[i].x;
  return nearest;
}

}  // namespace burin
