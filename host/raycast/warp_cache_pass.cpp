#include "host/raycast/warp_cache_pass.h"

#include "cuda/raycast/fill_warp_cache.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"

namespace burin {

Span<float> depth_range(const Field& grid, const Projection& camera) {
  const Affine<float> to_world = inverse(grid.to_voxel);
  Span<float> range{no_depth, 0};
  for (int i = 0; i < 8; ++i) {
    const Int3 corner{i % 2 * grid.voxels.size.x, i / 2 % 2 * grid.voxels.size.y, i / 4 * grid.voxels.size.z};
    const Float3 arm = to_world(vec_cast<float>(corner)) - camera.eye;
    range = {clamp(dot(arm, camera.to_view.z), 0.0F, range.enter), max(range.leave, length(arm))};
  }
  return range;
}

void WarpCachePass::trace(RaySetup<WarpedField>& rays, const Int2& size) {
  constexpr float max_ends = 4e6F;      // 48 MB.
  constexpr float widest_cell = 0.75F;  // In segments, at the volume's far side.
  if (!rays.field.interpolated || !rays.field.is_piecewise_linear(rays.step_mm)) return;
  const Span<float> range = depth_range(rays.field.grid(), rays.camera);
  const float segment = segment_samples * rays.step_mm;
  const float cell_pixels = widest_cell * segment / rays.camera.pixel_mm(range.leave);
  const int beam = rays.ray_start.side();
  if (cell_pixels < to_float(beam) || range.leave > max_ends * segment) return;

  const int spacing = to_int(min(cell_pixels, 64.0F)) / beam * beam;
  const Int2 nodes{divide_up(size.x, spacing) + 1, divide_up(size.y, spacing) + 1};
  const int first_end = max(to_int(range.enter / segment) - 1, 0);
  const int ends = to_int(range.leave / segment) + 3 - first_end;
  const float all_ends = to_float(nodes.x) * to_float(nodes.y) * to_float(max(ends, packet_padding.x));
  // Without a cache, a pixel of an opaque picture costs about four evaluations.
  if (all_ends > min(max_ends, 2 * to_float(size.x) * to_float(size.y))) return;

  rays.cache = {ends_.resize({ends, nodes.x * nodes.y}, 3), spacing, nodes.x, first_end};
  launch(*device_, over(rays.cache.ends.size), FillWarpCache{rays.field, rays.camera, rays.step_mm, rays.cache});
}

}  // namespace burin
