#include "host/output/plotter.h"

#include <algorithm>

#include "cuda/runtime/hash.h"
#include "host/output/outline.h"

namespace burin {
namespace {

Float2 place(const std::array<float, 3>& point) { return {point[0], point[1]}; }

std::vector<Stroke> centre_lines(const StrokeLayer& layer, float pen) {
  std::vector<Stroke> lines;
  for (std::uint32_t number = 0; const Stroke& stroke : layer.strokes) {
    const auto opacity = static_cast<float>(opacity_of(layer, stroke));
    const float least = layer.kind == LayerKind::contour ? 0 : pen * mix(0.1F, 0.9F, to_unit(hash(++number)));
    Stroke line;
    const auto lift = [&] {
      if (line.size() == 1 && stroke.size() == 1)
        line.push_back({line[0][0] + 0.02F, line[0][1], pen});  // A dot is a very short line.
      if (line.size() > 2 || (line.size() == 2 && stroke.size() <= 2)) lines.push_back(line);
      line.clear();
    };
    for (const auto& [x, y, width] : stroke) {
      if (width * opacity >= least * (line.empty() ? 1 : 0.8F)) {
        line.push_back({x, y, pen});
      } else {
        lift();
      }
    }
    lift();
  }
  return lines;
}

/// The ends of the strokes that are not yet drawn, in a grid. End 2i starts stroke i.
class Ends {
 public:
  Ends(const std::vector<Stroke>& strokes, const std::array<int, 2>& size)
      : strokes_(strokes),
        side_(2 * std::sqrt(to_float(size[0]) * to_float(size[1]) / static_cast<float>(strokes.size() + 1))),
        size_{to_int(to_float(size[0]) / side_) + 1, to_int(to_float(size[1]) / side_) + 1},
        cells_(static_cast<std::size_t>(size_.x) * size_.y) {
    for (int end = 0; end < 2 * std::ssize(strokes); ++end) cell(at(end)).push_back(end);
  }

  [[nodiscard]] Float2 at(int end) const {
    return place(end % 2 == 0 ? strokes_[end / 2].front() : strokes_[end / 2].back());
  }

  /// Searches in growing rings, and removes both ends of the stroke that it finds.
  int take_nearest(const Float2& pen) {
    const Int2 middle = cell_of(pen);
    int best = -1;
    float least = 1e30F;
    for (int ring = 0; to_float(ring - 1) * side_ < least; ++ring) {
      for (int y = max(middle.y - ring, 0); y <= min(middle.y + ring, size_.y - 1); ++y) {
        for (int x = middle.x - ring; x <= middle.x + ring; x += std::abs(y - middle.y) == ring ? 1 : 2 * ring) {
          if (x < 0 || x >= size_.x) continue;
          for (const int end : cells_[y * size_.x + x]) {
            if (length(at(end) - pen) < least) std::tie(best, least) = std::pair(end, length(at(end) - pen));
          }
        }
      }
    }
    for (const int end : {best, best ^ 1}) std::erase(cell(at(end)), end);
    return best;
  }

 private:
  [[nodiscard]] Int2 cell_of(const Float2& p) const {
    return {clamp(to_int(p.x / side_), 0, size_.x - 1), clamp(to_int(p.y / side_), 0, size_.y - 1)};
  }
  std::vector<int>& cell(const Float2& p) { return cells_[cell_of(p).y * size_.x + cell_of(p).x]; }

  const std::vector<Stroke>& strokes_;
  float side_;
  Int2 size_;
  std::vector<std::vector<int>> cells_;
};

}  // namespace

Drawing for_plotter(const Drawing& drawing, double pen_mm) {
  Drawing plot{.size = drawing.size, .width_mm = drawing.width_mm};
  std::vector<Color> pens;
  for (const StrokeLayer& layer : drawing.layers) {
    if (std::ranges::find(pens, layer.color) == pens.end()) pens.push_back(layer.color);
  }
  Float2 pen_at;
  for (int pen = 0; pen < std::ssize(pens); ++pen) {
    for (const StrokeLayer& layer : drawing.layers) {
      if (layer.color != pens[pen]) continue;
      const std::vector<Stroke> lines =
          centre_lines(layer, static_cast<float>(pen_mm * drawing.size[0] / drawing.width_mm));
      StrokeLayer& ordered = plot.layers.emplace_back(StrokeLayer{layer.kind, layer.spacing, {}, {}, pen, layer.color});
      for (Ends ends(lines, drawing.size); ordered.strokes.size() < lines.size();
           pen_at = place(ordered.strokes.back().back())) {
        const int end = ends.take_nearest(pen_at);
        ordered.strokes.push_back(lines[end / 2]);
        if (end % 2 == 1) std::ranges::reverse(ordered.strokes.back());
      }
    }
  }
  return plot;
}

}  // namespace burin
