#include "host/warp/placed_cuts.h"

#include <algorithm>
#include <atomic>

#include "host/base/maps.h"
#include "host/scene/camera.h"

namespace burin {
namespace {

Float2 slant_of(const Cut& cut) {
  const double half = radians(cut.angle.value()) / 2;
  return {static_cast<float>(std::cos(half)), static_cast<float>(std::sin(half))};
}

/// A cone toward the eye, from the target's outline on a floor behind all that is seen of it.
CutRegion fit_window(const Cut& cut, const Camera& camera, const WindowTarget& target, double scene_mm,
                     Buffer<float>& rim) {
  constexpr int side = 192;
  Box box;
  for (const Float3& point : target.points) box.add(to_glm(point));
  const glm::dmat3 axes = view_axes(camera);
  const glm::dvec3 to_eye = camera.height ? -axes[2] : to_glm(camera.eye) - box.middle();
  CutRegion region{.kind = CutKind::window, .frame = frame_of(box.middle(), axes[0], to_eye, false), .side = side};
  region.slant = slant_of(cut);
  const double flare = scene_mm * min(region.slant.y / region.slant.x, 1.0F);
  region.nodes_per_mm =
      static_cast<float>((side - 9) / (length(box.sides()) + 2 * (cut.margin + target.gap_mm + flare)));

  constexpr float unseen = -1e30F;
  std::vector<float> heights(std::size_t{side} * side, unseen);
  for (const Float3& point : target.points) {
    const Float3 q = region.frame(point);
    const auto node = [&](float mm) { return clamp(to_int(mm * region.nodes_per_mm + 0.5F * side), 0, side - 1); };
    float& height = heights[node(q.y) * side + node(q.x)];
    height = max(height, q.z);
  }
  std::vector<bool> covered(heights.size());
  float floor = -unseen;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    covered[i] = heights[i] > unseen;
    if (covered[i]) floor = min(floor, heights[i]);
  }
  region.frame.offset.z -= floor - target.gap_mm;

  std::vector<float> distances;
  for (const int nearest : nearest_marked(covered, {side, side})) {
    const int own = static_cast<int>(distances.size());
    distances.push_back(std::hypot(to_float(own % side - nearest % side), to_float(own / side - nearest / side)));
  }
  // Blurring rounds the rim. It also draws it in, so it is pushed back out until it holds every point.
  blur_map(distances, {side, side}, 24);
  float outermost = 0;
  for (std::size_t i = 0; i < distances.size(); ++i) outermost = max(outermost, covered[i] ? distances[i] : 0);
  for (float& distance : distances)
    distance = (distance - outermost) / region.nodes_per_mm - static_cast<float>(cut.margin) - 0.5F * target.gap_mm;
  rim.upload(distances);
  region.rim = rim.data();
  return region;
}

CutRegion region_of(const Cut& cut) {
  const float sign = cut.invert ? -1 : 1;
  switch (cut.type) {
    case CutType::plane:
      return {CutKind::plane, frame_of(to_glm(cut.point.value()), {1, 0, 0}, to_glm(cut.normal.value()), false)};
    case CutType::box:
      return {CutKind::box, frame_of((to_glm(cut.from) + to_glm(cut.to)) / 2.0, {1, 0, 0}, {0, 0, 1}, false), sign,
              vec_cast<float>(glm::abs(to_glm(cut.to) - to_glm(cut.from)) / 2.0)};
    case CutType::wedge:
      return {CutKind::wedge,
              frame_of(to_glm(cut.point.value()), to_glm(cut.direction.value()), to_glm(cut.axis), false),
              sign,
              {},
              slant_of(cut)};
    case CutType::window: break;
  }
  throw Error("this type of cut has no formula");
}

}  // namespace

void PlacedCuts::update(const Scene& scene, const Box& extent,
                        const std::function<const WindowTarget&(int cut)>& target_of) {
  static std::atomic<std::uint64_t> serials = 0;
  std::vector<Cut> cuts = resolve_cuts(scene, extent.middle());
  if (scene.slice) cuts.push_back({.point = scene.slice->point, .normal = scene.slice->normal});
  // Finding a target may ask which cuts act, and there are none yet.
  cuts_.clear();
  for (int i = 0; i < std::ssize(cuts); ++i) {
    Entry& own = i < std::ssize(entries_) ? entries_[i] : entries_.emplace_back(Entry{{}, {}, Buffer<float>(*device_)});
    if (cuts[i].type != CutType::window) {
      own.input.update({cuts[i], std::nullopt, 0}, [&] { own.placed = {region_of(cuts[i]), ++serials}; });
      continue;
    }
    const WindowTarget& target = target_of(i);
    const Camera camera = camera_or_view(scene);
    own.input.update({cuts[i], camera, target.revision}, [&] {
      own.placed.reset();
      if (target.points.empty()) return;
      own.placed = {fit_window(cuts[i], camera, target, length(extent.sides()), own.rim), ++serials};
    });
  }
  cuts_ = std::move(cuts);
}

std::vector<PlacedCut> PlacedCuts::acting_on(const IsNamed& is_named) const {
  std::vector<PlacedCut> acting;
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    if (entries_[i].placed && acts_on(cuts_[i], is_named)) acting.push_back(*entries_[i].placed);
  }
  return acting;
}

}  // namespace burin
