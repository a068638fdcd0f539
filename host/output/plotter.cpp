#include "host/output/plotter.h"

#include <algorithm>
#include <unordered_map>

#include "host/output/outline.h"

namespace burin {
namespace {

/// The points of the lines that a layer has so far, by place.
class Plotted {
 public:
  explicit Plotted(float cell) : cell_(cell) {}

  void add(const Stroke& line) {
    for (const auto& point : line)
      cells_[key(to_int(point[0] / cell_), to_int(point[1] / cell_))].push_back(place(point));
  }

  [[nodiscard]] bool any_within(const Float2& at, float radius) const {
    for (int y = to_int((at.y - radius) / cell_); y <= to_int((at.y + radius) / cell_); ++y) {
      for (int x = to_int((at.x - radius) / cell_); x <= to_int((at.x + radius) / cell_); ++x) {
        const auto cell = cells_.find(key(x, y));
        if (cell == cells_.end()) continue;
        if (std::ranges::any_of(cell->second, [&](const Float2& other) { return length(other - at) < radius; }))
          return true;
      }
    }
    return false;
  }

 private:
  static int key(int x, int y) { return y * (1 << 14) + x; }

  float cell_;
  std::unordered_map<int, std::vector<Float2>> cells_;
};

/// A stroke that has a fraction of the pen's ink is kept where the lines before it lie that much farther
/// apart. Strokes come in the order in which they grew from one another, so the gaps come out even.
std::vector<Stroke> centre_lines(const StrokeLayer& layer, float pen) {
  constexpr float faintest = 0.14F;
  const auto spacing = static_cast<float>(layer.spacing);
  Plotted plotted(2 * spacing + 1);
  std::vector<Stroke> lines;
  for (const Stroke& stroke : layer.strokes) {
    const auto opacity = static_cast<float>(opacity_of(layer, stroke));
    const bool is_dot = stroke.size() == 1;
    Stroke line;
    const auto has_room = [&](const std::array<float, 3>& point) {
      if (layer.kind == LayerKind::contour) return true;
      const float ink = point[2] * opacity / pen;
      const float apart = spacing * (is_dot ? 0.9F : line.empty() ? 0.72F : 0.5F) / max(ink, faintest);
      return ink > faintest * (line.empty() ? 1 : 0.7F) && (ink > 0.8F || !plotted.any_within(place(point), apart));
    };
    const auto lift = [&] {
      if (is_dot && !line.empty()) line.push_back({line[0][0] + 0.02F, line[0][1], pen});
      if (line.size() >= std::clamp<std::size_t>(stroke.size(), 2, 5)) plotted.add(lines.emplace_back(line));
      line.clear();
    };
    for (const auto& point : stroke) has_room(point) ? line.push_back({point[0], point[1], pen}) : lift();
    lift();
  }
  return lines;
}

bool is_seen(const Lettering& label, const std::array<float, 2>& point) {
  bool inside = label.seen.empty();
  for (const Ring& ring : label.seen) {
    for (auto before = ring.back(); const auto& after : ring) {
      const bool spans = (before[1] > point[1]) != (after[1] > point[1]);
      if (spans && point[0] < mix(before[0], after[0], (point[1] - before[1]) / (after[1] - before[1])))
        inside = !inside;
      before = after;
    }
  }
  return inside;
}

/// The letters' outlines, the leader and the other lines. A scale bar is outlined, and a colour bar has only its frame.
StrokeLayer outlined(const Lettering& label) {
  StrokeLayer layer{.kind = LayerKind::contour, .color = label.color};
  std::vector<Ring> lines = label.letters;
  lines.push_back(label.leader);
  lines.insert(lines.end(), label.lines.begin(), label.lines.end());
  if (label.swatches.size() == 1) lines.emplace_back(label.swatches[0].outline).push_back(label.swatches[0].outline[0]);
  for (const Ring& line : lines) {
    layer.strokes.emplace_back();
    for (const auto& point : line) {
      if (is_seen(label, point)) {
        layer.strokes.back().push_back({point[0], point[1], 1});
      } else {
        layer.strokes.emplace_back();
      }
    }
  }
  std::erase_if(layer.strokes, [](const Stroke& stroke) { return stroke.size() < 2; });
  return layer;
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

Drawing for_plotter(Drawing drawing, double pen_mm) {
  for (const Lettering& label : drawing.labels) drawing.layers.push_back(outlined(label));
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
