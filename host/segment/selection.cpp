#include "host/segment/selection.h"

#include "cuda/runtime/launch.h"
#include "cuda/segment/select.h"
#include "host/edit/placed_lasso.h"

namespace burin {
namespace {

template <class Solid>
void add_solid(const VoxelMask& mask, const AffineMap& to_world, const Solid& solid, VoxelBox reach) {
  reach = reach.within(VoxelBox::of(mask.view().size));
  if (reach.empty()) return;
  const VoxelBox words = reach.divided({32, 1, 1});
  launch(mask.device(), {static_cast<int>(words.count())},
         SelectSolid<Solid>{solid,
                            narrow(to_world),
                            static_cast<float>(length(to_world.linear[0])),
                            {32 * words.first.x, words.first.y, words.first.z},
                            words.size(),
                            mask.view()});
}

}  // namespace

VoxelMask select_range(Device& device, const VoxelView& voxels, const Float2& range) {
  VoxelMask mask(device, voxels.size);
  launch(device, {mask.view().word_count()}, SelectRange{voxels, range, mask.view()});
  return mask;
}

VoxelMask select_tag(Device& device, const Int3& size, const int* tags, int tag) {
  VoxelMask mask(device, size);
  if (tags != nullptr) launch(device, {mask.view().word_count()}, SelectTag{tags, tag, mask.view()});
  return mask;
}

void add_box(const VoxelMask& mask, const AffineMap& to_world, const std::array<Vector, 2>& corners) {
  const Float3 a = float3_of(corners[0]);
  const Float3 b = float3_of(corners[1]);
  add_solid(mask, to_world, BoxSolid{min_each(a, b), max_each(a, b)}, VoxelBox::of(mask.view().size));
}

void add_lasso(const VoxelMask& mask, const AffineMap& to_world, const Lasso& lasso) {
  const PlacedLasso placed(mask.device(), lasso);
  add_solid(mask, to_world, placed.solid(), VoxelBox::of(mask.view().size));
}

void add_stroke(const VoxelMask& mask, const AffineMap& to_world, const SeedStroke& stroke) {
  std::vector<Float3> points;
  VoxelBox reach;
  for (const Vector& point : stroke.path) {
    points.push_back(float3_of(point));
    reach.add(VoxelBox::around(to_world, to_glm(point), stroke.radius));
  }
  Buffer<Float3> path(mask.device());
  path.upload(points);
  add_solid(mask, to_world,
            StrokeSolid{path.data(), static_cast<int>(points.size()), static_cast<float>(stroke.radius)}, reach);
}

}  // namespace burin
