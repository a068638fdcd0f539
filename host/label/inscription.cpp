#include "host/label/inscription.h"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace burin {
namespace {

/// From the middle of a text to the top of its capitals.
float half_height(const Float2& size, float em) { return size.y / 2 - 0.16F * em; }

/// A text as a row of discs along its arc, which can be tried at many places.
class Footprint {
 public:
  Footprint(TextArc arc, const Float2& size, float em) : radius_(half_height(size, em) + 0.06F * em) {
    arc.middle = {};
    const float reach = max(size.x / 2 - 0.5F * radius_, 0.0F);
    const int steps = 1 + to_int(reach / (0.6F * radius_));
    const Float2 ahead = arc.heading(0);
    for (int i = steps; i >= 0; --i) {
      const Float2 disc = arc.at({reach * to_float(i) / to_float(steps), 0});
      discs_.insert(discs_.end(), {disc, disc - ahead * (2 * dot(disc, ahead))});  // An arc is its own mirror image.
    }
  }

  /// The same for its arc, turned by an angle.
  [[nodiscard]] Footprint turned(float angle) const {
    Footprint other = *this;
    const Float2 way = turn(Float2{1, 0}, angle);
    for (Float2& disc : other.discs_) disc = way * disc.x + perpendicular(way) * disc.y;
    return other;
  }

  /// The least clearance that is left around the text within a part; negative if it does not fit.
  [[nodiscard]] float slack(const PartMap& map, int owner, const Float2& middle) const {
    float least = 1e9F;
    for (const Float2& disc : discs_) {
      least = min(least, map.clearance(owner, middle + disc) - radius_);
      if (least < 0) break;
    }
    return least;
  }

 private:
  float radius_;
  std::vector<Float2> discs_;  ///< From the text's middle. The ends come first, since they fail most often.
};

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
    deepest_ = max(deepest_, map.clearance_of(cell));
  }
  const glm::dvec2 mean = sum / total;
  centroid_ = Float2{static_cast<float>(mean.x), static_cast<float>(mean.y)} * to_float(map.side);
  const Float3 spread =
      vec_cast<float>(squares / total - glm::dvec3{mean.x * mean.x, mean.x * mean.y, mean.y * mean.y});
  const Eigen2<float> axes = eigen(spread.x, spread.y, spread.z);
  if (axes.greater > square(2.3F) * axes.lesser) angle_ = std::atan2(axes.direction.y, axes.direction.x);
}

bool meets_lettering(const TextArc& arc, const Float2& size, const FreeSpace& space) {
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

std::vector<Float2> PartArea::middles(const Float2& size, const std::optional<TextArc>& near) const {
  constexpr std::size_t max_middles = 48;
  // The deepest cell in each square of a lattice.
  std::map<std::pair<int, int>, int> deepest;
  const float pitch = 0.7F * em_;
  const float least = max(half_height(size, em_), 0.25F * deepest_);
  for (const int cell : map_->cells[owner_]) {
    if (map_->clearance_of(cell) < least) continue;
    const Float2 at = map_->pixel_of(cell);
    if (near && length(at - near->middle) > 2 * em_) continue;
    int& best = deepest.try_emplace({to_int(at.x / pitch), to_int(at.y / pitch)}, cell).first->second;
    if (map_->clearances[cell] > map_->clearances[best]) best = cell;
  }
  std::vector<Float2> points;
  points.reserve(deepest.size());
  for (const auto& [square, cell] : deepest) points.push_back(map_->pixel_of(cell));
  std::ranges::stable_sort(points, {}, [&](const Float2& at) {
    return 0.06F * length(at - centroid_) + 2 * em_ * shade_at(at) - min(map_->clearance(owner_, at), 2 * em_);
  });
  points.resize(min(points.size(), max_middles));
  return points;
}

std::vector<TextArc> PartArea::courses(const Float2& size) const {
  constexpr int angles = 18;
  std::vector<TextArc> arcs(1);
  const bool is_word = size.x > 2 * em_;  // A number stands upright.
  for (int i = 0; i < angles && is_word; ++i) {
    for (const float bend : {0.0F, -0.35F, 0.35F, -0.7F, 0.7F, -1.1F, 1.1F}) {
      // The arc's radius is at least four times the text's height.
      if (4 * size.y * abs(bend) < size.x)
        arcs.push_back(readable({{}, angle_ + pi * to_float(i) / angles, bend / size.x}));
    }
  }
  return arcs;
}

std::optional<TextArc> PartArea::fit(const Float2& size, const FreeSpace& space, const std::optional<TextArc>& near,
                                     bool pinned) const {
  const bool follows = near && !pinned;
  if (follows && Footprint(*near, size, em_).slack(*map_, owner_, near->middle) >= -0.1F * em_ &&
      !meets_lettering(*near, size, space))
    return near;
  if (deepest_ < half_height(size, em_)) return std::nullopt;
  // With room all round, a text is level.
  const float wanted = deepest_ > 0.5F * size.x + 0.6F * em_ ? 0 : angle_;
  const std::vector<Float2> points = near && pinned ? std::vector{near->middle} : middles(size, near);
  std::vector<std::pair<float, TextArc>> fitting;
  std::map<float, Footprint> level;  // For each curvature.
  for (const TextArc& course : points.empty() ? std::vector<TextArc>{} : courses(size)) {
    const Footprint footprint = level.try_emplace(course.curvature, TextArc{{}, 0, course.curvature}, size, em_)
                                    .first->second.turned(course.angle);
    const std::array<Float2, 3> probes{course.at({-0.3F * size.x, 0}), {}, course.at({0.3F * size.x, 0})};
    const float course_cost = 1.2F * abs(std::sin(course.angle - wanted)) + 0.5F * abs(course.curvature) * size.x;
    for (const Float2& middle : points) {
      const float room = footprint.slack(*map_, owner_, middle);
      if (room < 0) continue;
      float cost = course_cost + 0.04F * length(middle - centroid_) / em_ - 1.5F * sqrt(min(room / em_, 1.0F));
      if (follows) cost += length(middle - near->middle) / em_ + 3 * abs(course.angle - near->angle);
      for (const Float2& probe : probes) cost += 0.5F * shade_at(middle + probe);
      fitting.emplace_back(cost, TextArc{middle, course.angle, course.curvature});
    }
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
  struct Spot {
    Float2 at;
    float clearance;
  };
  std::vector<Spot> inside;
  for (const int cell : map_->cells[owner_]) {
    const Float2 at = map_->pixel_of(cell);
    if (space.stops_leaders(at)) continue;
    inside.push_back({at, map_->clearance_of(cell)});
    deepest = max(deepest, inside.back().clearance);
  }
  const float enough = min(0.75F * deepest, 1.1F * em_);
  std::erase_if(inside, [&](const Spot& spot) { return spot.clearance < enough; });
  if (inside.empty()) return {map_->pixel_of(map_->cells[owner_][0])};
  const auto best = [&](const auto& merit) {
    return std::ranges::max(inside, {}, [&](const Spot& spot) { return merit(spot.at, spot.clearance); }).at;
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
    // A shift along the text changes the slant of its letters, which shows sooner.
    const float shift = abs(dot(moved, arc.heading(in_pixels.spacing.x * to_float(node.x))));
    if (std::abs(node.y) <= 2) farthest = max(farthest, max(length(moved), 3 * shift));
  }
  // On a rough or steep surface that would make the name hard to read, so it is damped.
  const float damping = min(0.1F * em / farthest, 1.0F);
  Lettering lettering = lettering_of(shape, arc.middle, em);
  std::vector<std::vector<Float2>> rings = shape.outlines(0.5F);
  lettering.letters.resize(rings.size());
  device.execute([&] {
    tbb::parallel_for(std::size_t{0}, rings.size(), [&](std::size_t i) {
      for (Float2& point : rings[i]) {
        const Float3 moved = grid.at(point * em);
        point = arc.at(point * em) + Float2{moved.x, moved.y} * damping;
      }
      lettering.letters[i] = ring_of(rings[i]);
    });
  });
  return lettering;
}

}  // namespace burin
