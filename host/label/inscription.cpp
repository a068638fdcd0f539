#include "host/label/inscription.h"

#include <algorithm>

namespace burin {
namespace {

/// From the middle of a text to the top of its capitals.
float half_height(const Float2& size, float em) { return size.y / 2 - 0.16F * em; }

/// Turns an arc around if it would read from right to left.
TextArc readable(TextArc arc) {
  arc.angle = std::remainder(arc.angle, 2 * pi);
  if (abs(arc.angle) <= 0.5F * pi + 1e-3F) return arc;
  return {arc.middle, arc.angle - std::copysign(pi, arc.angle), -arc.curvature};
}

}  // namespace

Float2 TextArc::at(const Float2& place) const {
  const float half_turn = 0.5F * curvature * place.x;
  const float chord = abs(half_turn) < 1e-4F ? place.x : place.x * std::sin(half_turn) / half_turn;
  return middle + heading(0.5F * place.x) * chord - perpendicular(heading(place.x)) * place.y;
}

PartArea::PartArea(const PartMap& map, int owner, float em) : map_(&map), owner_(owner), em_(em) {
  // Moments, weighted so that thin strands count for little.
  double total = 0;
  glm::dvec2 sum{0};
  glm::dvec3 squares{0};
  for (const int cell : map.cells.at(owner)) {
    const glm::dvec2 at{cell % map.size.x, cell / map.size.x};
    const double weight = map.clearances[cell];
    total += weight;
    sum += at * weight;
    squares += glm::dvec3{at.x * at.x, at.x * at.y, at.y * at.y} * weight;
    deepest_ = max(deepest_, map.clearances[cell]);
  }
  deepest_ = (deepest_ - 0.5F) * to_float(map.side);
  const glm::dvec2 mean = sum / total;
  centroid_ = Float2{static_cast<float>(mean.x), static_cast<float>(mean.y)} * to_float(map.side);
  const Float3 spread =
      vec_cast<float>(squares / total - glm::dvec3{mean.x * mean.x, mean.x * mean.y, mean.y * mean.y});
  const Eigen2<float> axes = eigen(spread.x, spread.y, spread.z);
  if (axes.greater > square(2.3F) * axes.lesser) angle_ = std::atan2(axes.direction.y, axes.direction.x);
}

float PartArea::slack(const TextArc& arc, const Float2& size) const {
  const float radius = half_height(size, em_) + 0.06F * em_;
  const float reach = max(size.x / 2 - 0.5F * radius, 0.0F);
  const int steps = 1 + to_int(reach / (0.6F * radius));
  float least = 1e9F;
  for (int i = steps; i >= 0 && least >= 0; --i) {
    for (const float sign : {-1.0F, 1.0F})
      least = min(least, map_->clearance(owner_, arc.at({sign * reach * to_float(i) / to_float(steps), 0})) - radius);
  }
  return least;
}

bool PartArea::meets_lettering(const TextArc& arc, const Float2& size, const FreeSpace& space) const {
  const Int2 steps{1 + to_int(size.x / space.step()), 1 + to_int(size.y / space.step())};
  for (int y = 0; y <= steps.y; ++y) {
    for (int x = 0; x <= steps.x; ++x) {
      if (space.is_lettered(arc.at(
              {(to_float(x) / to_float(steps.x) - 0.5F) * size.x, (to_float(y) / to_float(steps.y) - 0.5F) * size.y})))
        return true;
    }
  }
  return false;
}

std::vector<TextArc> PartArea::candidates(const Float2& size, const std::optional<TextArc>& near, bool pinned) const {
  constexpr int angles = 18;
  constexpr std::size_t max_middles = 48;
  std::vector<Float2> middles;
  if (pinned) middles.push_back(near.value().middle);
  // The deepest cell in each square of a lattice.
  std::map<std::pair<int, int>, int> deepest;
  const float pitch = 0.7F * em_;
  for (const int cell : pinned ? std::vector<int>{} : map_->cells[owner_]) {
    const Float2 at = map_->pixel_of(cell);
    if (clearance_of(cell) < max(half_height(size, em_), 0.25F * deepest_) ||
        (near && length(at - near->middle) > 2 * em_))
      continue;
    int& best = deepest.try_emplace({to_int(at.x / pitch), to_int(at.y / pitch)}, cell).first->second;
    if (map_->clearances[cell] > map_->clearances[best]) best = cell;
  }
  for (const auto& [square, cell] : deepest) middles.push_back(map_->pixel_of(cell));
  std::ranges::stable_sort(middles, {}, [&](const Float2& at) {
    return 0.06F * length(at - centroid_) + 2 * em_ * shade_at(at) - min(map_->clearance(owner_, at), 2 * em_);
  });
  middles.resize(min(middles.size(), max_middles));

  std::vector<TextArc> arcs;
  const bool is_word = size.x > 2 * em_;  // A number stands upright.
  for (const Float2& middle : middles) {
    arcs.push_back({middle});
    for (int i = 0; i < angles && is_word; ++i) {
      for (const float bend : {0.0F, -0.35F, 0.35F, -0.7F, 0.7F, -1.1F, 1.1F}) {
        // The arc's radius is at least four times the text's height.
        if (4 * size.y * abs(bend) < size.x)
          arcs.push_back(readable({middle, angle_ + pi * to_float(i) / angles, bend / size.x}));
      }
    }
  }
  return arcs;
}

std::optional<TextArc> PartArea::fit(const Float2& size, const FreeSpace& space, const std::optional<TextArc>& near,
                                     bool pinned) const {
  if (near && !pinned && slack(*near, size) >= -0.1F * em_ && !meets_lettering(*near, size, space)) return near;
  if (deepest_ < half_height(size, em_)) return std::nullopt;
  // With room all round, a text is level.
  const float wanted = deepest_ > 0.5F * size.x + 0.6F * em_ ? 0 : angle_;
  std::vector<std::pair<float, TextArc>> fitting;
  for (const TextArc& arc : candidates(size, near, pinned)) {
    const float room = slack(arc, size);
    if (room < 0) continue;
    const float change =
        near && !pinned ? length(arc.middle - near->middle) / em_ + 3 * abs(arc.angle - near->angle) : 0;
    float shade = 0;
    for (const float along : {-0.3F, 0.0F, 0.3F}) shade += 0.5F * shade_at(arc.at({along * size.x, 0}));
    fitting.emplace_back(1.2F * abs(std::sin(arc.angle - wanted)) + 0.5F * abs(arc.curvature) * size.x +
                             0.04F * length(arc.middle - centroid_) / em_ - 1.5F * sqrt(min(room / em_, 1.0F)) +
                             change + shade,
                         arc);
  }
  std::ranges::stable_sort(fitting, {}, [](const auto& fit) { return fit.first; });
  for (const auto& [cost, arc] : fitting) {
    if (!meets_lettering(arc, size, space)) return arc;
  }
  return std::nullopt;
}

std::vector<Float2> PartArea::anchors(const FreeSpace& space, const std::optional<Float2>& last) const {
  constexpr int sectors = 8;
  float deepest = 0;
  std::vector<int> inside;
  for (const int cell : map_->cells[owner_]) {
    if (space.stops_leaders(map_->pixel_of(cell))) continue;
    inside.push_back(cell);
    deepest = max(deepest, clearance_of(cell));
  }
  const float enough = min(0.75F * deepest, 1.1F * em_);
  std::erase_if(inside, [&](int cell) { return clearance_of(cell) < enough; });
  if (inside.empty()) return {map_->pixel_of(map_->cells[owner_][0])};
  const auto best = [&](const auto& merit) {
    return map_->pixel_of(
        std::ranges::max(inside, {}, [&](int cell) { return merit(map_->pixel_of(cell), clearance_of(cell)); }));
  };
  std::vector<Float2> points;
  if (!last) {
    points.push_back(best([&](const Float2& at, float clearance) {
      return clearance - 0.05F * length(at - centroid_) - 0.5F * em_ * shade_at(at);
    }));
  } else if (map_->clearance(owner_, *last) >= max(0.5F * enough, 1.2F * to_float(map_->side)) &&
             !space.stops_leaders(*last)) {
    points.push_back(*last);
  } else {
    points.push_back(best([&](const Float2& at, float /*clearance*/) { return -length(at - *last); }));
  }
  for (int i = 0; i < sectors; ++i) {
    const Float2 way = turn(Float2{1, 0}, 2 * pi * to_float(i) / sectors);
    points.push_back(best([&](const Float2& at, float clearance) { return dot(at, way) + 0.9F * clearance; }));
  }
  return points;
}

Lettering inscribe(Device& device, const Isosurface& surface, const PartMap& map, const TextShape& shape,
                   const TextArc& arc, float em) {
  const Float2 size = shape.size * em;
  const Float2 reach{max(size.x / 2 - 0.3F * em, 0.1F * em), half_height(size, em)};
  // The B-spline needs nodes to spare. The spine's go straight on beyond the text, where the part may end.
  const int inner = 1 + to_int(reach.x / (1.5F * em));
  const NodeLayout in_pixels{{inner + 2, 3}, {reach.x / to_float(inner), reach.y / 2}};
  std::vector<SurfaceParticle> spine;
  float rib_mm = 0;
  for (int u = -in_pixels.half.x; u <= in_pixels.half.x; ++u) {
    const float along = in_pixels.spacing.x * to_float(clamp(u, -inner, inner));
    const auto at = [&](float x, float y) { return map.world_at(arc.at({along + x * em, y * em})); };
    const Float3 ahead = at(0.25F, 0) - at(-0.25F, 0);
    const Float3 up = at(0, 0.25F) - at(0, -0.25F);
    spine.push_back({at(0, 0), normalize(cross(ahead, up)), normalize(ahead)});
    rib_mm += min(length(up), 10 * length(ahead)) / (0.5F * em) * in_pixels.spacing.y / to_float(in_pixels.size().x);
  }
  ParticleGrid grid = span_ribs(device, surface, spine, {in_pixels.half, {1, rib_mm}});

  // The grid then holds how far the surface moves each node from its place on a flat page.
  const auto seen = [&](const Float3& world) {
    return map.camera.pixel_of(map.camera.to_view * (world - map.camera.eye));
  };
  grid.layout = in_pixels;
  float farthest = 1e-6F;
  for (int i = 0; i < std::ssize(grid.nodes); ++i) {
    const Int2 node = Int2{i % in_pixels.size().x, i / in_pixels.size().x} - in_pixels.half;
    const Float2 flat =
        arc.at({in_pixels.spacing.x * to_float(clamp(node.x, -inner, inner)), in_pixels.spacing.y * to_float(node.y)});
    Float2 moved = seen(grid.nodes[i].at) - flat;
    if (!(length(moved) < 1e6F)) moved = {};
    grid.nodes[i].at = {moved.x, moved.y, 0};
    if (std::abs(node.y) <= 2) farthest = max(farthest, length(moved));
  }
  // On a rough or steep surface that would make the name hard to read, so it is damped.
  const float damping = min(0.1F * em / farthest, 1.0F);
  Lettering lettering = lettering_of(shape, arc.middle, em);
  for (std::vector<Float2>& ring : shape.outlines(0.5F)) {
    for (Float2& point : ring) {
      const Float3 moved = grid.at(point * em);
      point = arc.at(point * em) + Float2{moved.x, moved.y} * damping;
    }
    lettering.letters.push_back(ring_of(ring));
  }
  return lettering;
}

}  // namespace burin
