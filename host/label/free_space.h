#pragma once

#include "host/label/level_text.h"
#include "host/label/part_map.h"

namespace burin {

/// What takes up a picture: the drawing, and the lettering that is settled. Places are in pixels.
class FreeSpace {
 public:
  /// Text must stay within `page`.
  FreeSpace(const PartMap& map, const PixelBox& page);

  /// Its letters, swatches and lines, with a margin.
  void add(const Lettering& lettering);
  void add_text(const PixelBox& box);
  /// Counts the cells, for is_free(). Call it after the last add().
  void settle();

  [[nodiscard]] const PixelBox& page() const { return page_; }
  /// Whether a box lies on the page and holds no lettering; and unless `over_drawing`, none of the drawing.
  [[nodiscard]] bool is_free(const PixelBox& box, bool over_drawing = false) const;
  [[nodiscard]] bool is_drawn(const PixelBox& box) const { return count(drawn_sums_, box) > 0; }
  [[nodiscard]] bool is_paper(const Float2& at) const {
    return to_int(map_->owners[map_->cell_at(at)]) == OwnerCells::paper;
  }
  [[nodiscard]] bool is_lettered(const Float2& at) const { return marks_[map_->cell_at(at)] != 0; }
  /// Whether a leader may not pass there. It may cross a measure's line.
  [[nodiscard]] bool stops_leaders(const Float2& at) const { return marks_[map_->cell_at(at)] == text; }
  /// Short enough that no step passes over a mark.
  [[nodiscard]] float step() const { return 2 * to_float(map_->side); }

 private:
  static constexpr std::uint8_t line = 1, text = 2;
  void mark(const PixelBox& box, std::uint8_t kind);
  void mark_along(const Ring& path, std::uint8_t kind);
  [[nodiscard]] int count(const std::vector<int>& sums, const PixelBox& box) const;

  const PartMap* map_;
  PixelBox page_;
  std::vector<std::uint8_t> marks_;
  std::vector<int> drawn_sums_, mark_sums_;  ///< Summed-area tables.
};

}  // namespace burin
