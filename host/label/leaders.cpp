#include "host/label/leaders.h"

#include <algorithm>

namespace burin {
namespace {

/// The places nearest to the rising `wanted` that are `pitch` apart and within bounds, by pooling neighbours that
/// collide.
std::vector<float> spread_out(const std::vector<float>& wanted, float pitch, float low, float high) {
  std::vector<std::pair<float, int>> pools;  // A sum, and a count.
  const auto mean = [](const std::pair<float, int>& pool) { return pool.first / to_float(pool.second); };
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    pools.emplace_back(wanted[i] - pitch * static_cast<float>(i), 1);
    for (; pools.size() > 1 && mean(pools.end()[-2]) > mean(pools.back()); pools.pop_back()) {
      pools.end()[-2] = {pools.end()[-2].first + pools.back().first, pools.end()[-2].second + pools.back().second};
    }
  }
  std::vector<float> places;
  for (const auto& pool : pools) {
    const float first = clamp(mean(pool), low, high - pitch * static_cast<float>(wanted.size() - 1));
    for (int i = 0; i < pool.second; ++i) places.push_back(first + pitch * static_cast<float>(places.size()));
  }
  return places;
}

/// `side` is -1 on the left and 1 on the right, and `edge` is where the drawing ends there.
void lay_out_column(std::vector<Callout*> column, const Int2& picture, float side, float edge) {
  if (column.empty()) return;
  std::ranges::sort(column, {}, [](const Callout* callout) { return callout->anchor.y; });
  Float2 largest;
  std::vector<float> wanted;
  for (const Callout* callout : column) {
    largest = {max(largest.x, callout->size.x), max(largest.y, callout->size.y)};
    wanted.push_back(callout->anchor.y);
  }
  const Float2 room{to_float(picture.x), to_float(picture.y)};
  const float scale =
      min(min(0.45F * room.x / largest.x, room.y / (1.15F * largest.y * static_cast<float>(column.size()))), 1.0F);
  const float pitch = 1.15F * scale * largest.y;
  const float gap =
      0.25F * scale * std::ranges::min(column, {}, [](const Callout* callout) { return callout->size.y; })->size.y;
  const float inset = scale * largest.x + 2 * gap;
  const float inner = side < 0 ? max(edge - 2 * gap, inset) : min(edge + 2 * gap, room.x - inset);
  const std::vector<float> rows = spread_out(wanted, pitch, pitch / 2, room.y - pitch / 2);

  // Two lines that cross are shorter when they change places, so this ends with none.
  const auto reach = [&](std::size_t callout, std::size_t row) {
    return length(column[callout]->anchor - Float2{inner, rows[row]});
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = 0; i < column.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (reach(i, j) + reach(j, i) > reach(i, i) + reach(j, j) - 2e-3F) continue;
        std::swap(column[i], column[j]);
        changed = true;
      }
    }
  }
  for (std::size_t i = 0; i < column.size(); ++i) {
    Callout& callout = *column[i];
    callout = {callout.anchor,
               callout.size,
               {inner + side * (gap + scale * callout.size.x / 2), rows[i]},
               {inner, rows[i]},
               scale};
  }
}

}  // namespace

void lay_out(std::vector<Callout>& callouts, const Int2& picture, const Float2& extent) {
  std::vector<Callout*> left;
  std::vector<Callout*> right;
  for (Callout& callout : callouts)
    (callout.anchor.x < 0.5F * (extent.x + extent.y) ? left : right).push_back(&callout);
  lay_out_column(left, picture, -1, extent.x);
  lay_out_column(right, picture, 1, extent.y);
}

}  // namespace burin
