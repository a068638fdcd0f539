#include "tests/cuda/serial_placement.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <random>
#include <unordered_map>

namespace burin::test {
namespace {

/// Segments by the cell of their start.
class Ink {
 public:
  explicit Ink(float reach, const std::vector<Polyline>& lines = {}) : reach_(reach) {
    for (const Polyline& line : lines) add(line);
  }

  void add(const Polyline& line) {
    for (std::size_t i = 1; i < line.size(); ++i)
      cells_[cell(line[i - 1], 0)].push_back({line[i - 1], line[i], lines_});
    ++lines_;
  }

  [[nodiscard]] float distance(const Float2& p, int other_than = -1) const {
    float least = reach_;
    for (int i = 0; i < 9; ++i) {
      const auto found = cells_.find(cell(p, i % 3 - 1 + (i / 3 - 1) * row));
      if (found == cells_.end()) continue;
      for (const auto& [a, b, line] : found->second) {
        if (line != other_than)
          least = min(least, length(p - mix(a, b, saturate(dot(p - a, b - a) / dot(b - a, b - a)))));
      }
    }
    return least;
  }

 private:
  struct Segment {
    Float2 a, b;
    int line;
  };
  static constexpr int row = 10000;
  static constexpr float longest_segment = 3;
  [[nodiscard]] int cell(const Float2& p, int offset) const {
    return to_int(p.x / (reach_ + longest_segment)) + to_int(p.y / (reach_ + longest_segment)) * row + offset;
  }

  float reach_;
  int lines_ = 0;
  std::unordered_map<int, std::vector<Segment>> cells_;
};

void grow(Polyline& line, Float2 heading, const DirectionAt& field, const Ink& ink, float test, float step) {
  const auto follow = [&](const Float2& p) {
    const std::optional<Float2> d = field(p);
    if (d) heading = dot(*d, heading) < 0 ? -*d : *d;
    return d.has_value();
  };
  for (Float2 before = heading; follow(line.back() + heading * (step / 2)); before = heading) {
    const Float2 next = line.back() + heading * step;
    const auto too_near = [&](const Float2& own) { return length(own - next) < test; };
    const auto older = line.end() - min<std::ptrdiff_t>(std::ssize(line), 3 + to_int(test / step));
    if (!follow(next) || dot(before, heading) < 0.87F || ink.distance(next) < test ||
        std::any_of(line.begin(), older, too_near))
      return;
    line.push_back(next);
  }
}

}  // namespace

std::vector<Polyline> place_serially(const DirectionAt& field, const Int2& size, float spacing, float step,
                                     const Float2& first_seed) {
  std::deque<Polyline> lines;
  Ink ink(spacing);
  const auto try_seed = [&](const Float2& seed) {
    const std::optional<Float2> direction = field(seed);
    if (!direction || ink.distance(seed) < 0.97F * spacing) return;
    Polyline line{seed};
    grow(line, -*direction, field, ink, spacing / 2, step);
    std::ranges::reverse(line);
    grow(line, *direction, field, ink, spacing / 2, step);
    if (line.size() < 2) return;
    ink.add(line);
    lines.push_back(line);
  };
  std::mt19937 random(1);
  try_seed(first_seed);
  std::size_t next_in_queue = 0;
  for (int pixel = 0; pixel < size.x * size.y; ++pixel) {
    try_seed({to_float(pixel % size.x) + 0.5F, to_float(pixel / size.x) + 0.5F});
    for (; next_in_queue < lines.size(); ++next_in_queue) {
      const Polyline& line = lines[next_in_queue];
      // The paper leaves the order of a line's seeds open. Always starting from one end would crowd lines
      // that converge from there, and thin out those that diverge.
      std::vector<std::size_t> order(line.size() - 1);
      std::iota(order.begin(), order.end(), 1);
      std::ranges::shuffle(order, random);
      for (const std::size_t i : order) {
        for (const float side : {spacing, -spacing})
          try_seed(line[i] + perpendicular(normalize(line[i] - line[i - 1])) * side);
      }
    }
  }
  return {lines.begin(), lines.end()};
}

std::function<float(const Float2&)> distance_to(const std::vector<Polyline>& lines, float reach) {
  return [ink = Ink(reach, lines)](const Float2& point) { return ink.distance(point); };
}

double total_length(const std::vector<Polyline>& lines) {
  double total = 0;
  for (const Polyline& line : lines) {
    for (std::size_t i = 1; i < line.size(); ++i) total += length(line[i] - line[i - 1]);
  }
  return total;
}

double uncovered(const std::vector<Polyline>& lines, const DirectionAt& field, const Int2& size, float spacing) {
  const Ink ink(2 * spacing, lines);
  double wanted = 0;
  double far = 0;
  for (int pixel = 0; pixel < size.x * size.y; ++pixel) {
    const Float2 p{to_float(pixel % size.x) + 0.5F, to_float(pixel / size.x) + 0.5F};
    if (!field(p)) continue;
    ++wanted;
    far += ink.distance(p) > spacing ? 1 : 0;
  }
  return far / wanted;
}

float closest_approach(const std::vector<Polyline>& lines, float reach) {
  const Ink ink(reach, lines);
  float least = reach;
  for (int line = 0; line < std::ssize(lines); ++line) {
    for (const Float2& point : lines[line]) least = min(least, ink.distance(point, line));
  }
  return least;
}

}  // namespace burin::test
