#include "host/edit/placed_lasso.h"

#include <algorithm>

namespace burin {

PlacedLasso::PlacedLasso(Device& device, const Lasso& lasso) : on_device_(device) {
  glm::dvec3 middle{};
  for (const Vector& point : lasso.outline) middle += to_glm(point) / static_cast<double>(lasso.outline.size());
  const glm::dvec3 from = lasso.eye ? to_glm(*lasso.eye) : middle;
  const glm::dvec3 forward = normalize_or_zero(lasso.direction ? to_glm(*lasso.direction) : middle - from);
  const glm::dvec3 right =
      normalize_or_zero(cross(forward, abs(forward.z) < 0.9 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0)));
  const glm::dmat3 rows = glm::transpose(glm::dmat3(right, cross(forward, right), forward));

  // The plane goes through the nearest point.
  double nearest = 1e300;
  for (const Vector& point : lasso.outline) nearest = min(nearest, dot(to_glm(point) - from, forward));
  if (lasso.eye && nearest <= 1e-6) throw Error("a lasso's outline must lie in front of its eye");
  const AffineMap to_plane{rows, -(rows * (from + forward * nearest))};
  const double spread = lasso.eye ? 1 / nearest : 0;
  double steepest = 0;
  for (const Vector& point : lasso.outline) {
    const glm::dvec3 local = to_plane(to_glm(point));
    const glm::dvec2 at = glm::dvec2(local) / (1 + local.z * spread);
    points_.push_back({static_cast<float>(at.x), static_cast<float>(at.y)});
    steepest = max(steepest, glm::length(at) * spread);
  }
  on_device_.upload(points_);
  solid_ = {narrow(to_plane),
            on_device_.data(),
            static_cast<int>(points_.size()),
            static_cast<float>(spread),
            static_cast<float>(1 / std::hypot(1, steepest)),
            static_cast<float>(lasso.depth.value_or(1e30))};
}

Bricking PlacedLasso::bricks(float side, double beyond, const AffineMap& to_world, const Int3& size) const {
  LassoSolid on_host = solid_;
  on_host.points = points_.data();
  const double reach = brick_radius(to_world) + beyond;
  Bricking sorted;
  for (int z = 0; z < size.z; z += brick_side) {
    for (int y = 0; y < size.y; y += brick_side) {
      for (int x = 0; x < size.x; x += brick_side) {
        const double depth =
            side * on_host.outside(vec_cast<float>(to_world(glm::dvec3(x, y, z) + (brick_side - 1) / 2.0)));
        if (depth < -reach) continue;
        const Int3 corner{x, y, z};
        sorted.bricks.push_back({corner, 0, depth > reach ? 0 : 1});
        sorted.box.add(VoxelBox{corner, corner + Int3{1, 1, 1} * (brick_side - 1)}.within(VoxelBox::of(size)));
      }
    }
  }
  return sorted;
}

}  // namespace burin
