#include "host/label/free_space.h"

namespace burin {
namespace {

template <class Test>
std::vector<int> summed_areas(const Int2& size, const Test& counts) {
  std::vector<int> sums(static_cast<std::size_t>(size.x + 1) * (size.y + 1));
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0, row = 0; x < size.x; ++x) {
      row += counts(y * size.x + x) ? 1 : 0;
      sums[(y + 1) * (size.x + 1) + x + 1] = sums[y * (size.x + 1) + x + 1] + row;
    }
  }
  return sums;
}

}  // namespace

FreeSpace::FreeSpace(const PartMap& map, const PixelBox& page)
    : map_(&map),
      page_(page),
      marks_(map.owners.size()),
      drawn_sums_(summed_areas(map.size, [&](int cell) { return to_int(map.owners[cell]) != OwnerCells::paper; })) {}

void FreeSpace::mark(const PixelBox& box, std::uint8_t kind) {
  const int first = map_->cell_at(box.low);
  const int last = map_->cell_at(box.high);
  const int across = map_->size.x;
  for (int y = first / across; y <= last / across; ++y) {
    for (int x = first % across; x <= last % across; ++x) marks_[y * across + x] = max(marks_[y * across + x], kind);
  }
}

void FreeSpace::mark_along(const Ring& path, std::uint8_t kind) {
  const auto side = to_float(map_->side);
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Float2 from{path[i - 1][0], path[i - 1][1]};
    const Float2 to{path[i][0], path[i][1]};
    const int steps = 1 + to_int(min(length(to - from) / side, 1e4F));
    for (int k = 0; k <= steps; ++k)
      mark(PixelBox::about(mix(from, to, to_float(k) / to_float(steps)), {2 * side, 2 * side}), kind);
  }
}

void FreeSpace::add_text(const PixelBox& box) { mark(box, text); }

void FreeSpace::add(const Lettering& lettering) {
  const Float2 margin = Float2{1, 1} * max(0.2F * lettering.height, step());
  if (lettering.image || !lettering.rows.empty()) mark(text_box(lettering).grown(margin), text);
  for (const Ring& ring : lettering.rows.empty() ? lettering.letters : std::vector<Ring>{}) {
    PixelBox box;
    box.add(ring);
    mark(box.grown(margin), text);
  }
  for (const Swatch& swatch : lettering.swatches) {
    PixelBox box;
    box.add(swatch.outline);
    mark(box.grown(margin), text);
  }
  for (const Ring& path : lettering.lines) mark_along(path, line);
  mark_along(lettering.leader, text);
}

void FreeSpace::settle() {
  mark_sums_ = summed_areas(map_->size, [&](int cell) { return marks_[cell] != 0; });
}

int FreeSpace::count(const std::vector<int>& sums, const PixelBox& box) const {
  const auto cell = [&](float x, int cells) {
    return to_int(clamp(x / to_float(map_->side), 0.0F, to_float(cells - 1)));
  };
  const Int2 low{cell(box.low.x, map_->size.x), cell(box.low.y, map_->size.y)};
  const Int2 high{cell(box.high.x, map_->size.x) + 1, cell(box.high.y, map_->size.y) + 1};
  const auto sum = [&](int x, int y) { return sums[y * (map_->size.x + 1) + x]; };
  return sum(high.x, high.y) - sum(low.x, high.y) - sum(high.x, low.y) + sum(low.x, low.y);
}

bool FreeSpace::is_free(const PixelBox& box, bool over_drawing) const {
  return page_.holds(box.low) && page_.holds(box.high) && (over_drawing || !is_drawn(box)) &&
         count(mark_sums_, box) == 0;
}

}  // namespace burin
