#include "host/render/ray_lattice.h"

#include "cuda/runtime/launch.h"
#include "cuda/warp/trace_chords.h"
#include "host/base/vectors.h"

namespace burin {

Span<float> reach_of(const Field& grid, const Projection& camera) {
  const Affine<float> to_world = inverse(grid.to_voxel);
  Span<float> reach{no_depth, 0};
  for (int i = 0; i < 8; ++i) {
    const Int3 corner{i % 2 * grid.voxels.size.x, i / 2 % 2 * grid.voxels.size.y, i / 4 * grid.voxels.size.z};
    const Float3 arm = to_world(vec_cast<float>(corner)) - camera.eye;
    reach = {clamp(dot(arm, camera.to_view.z), 0.0F, reach.enter), max(reach.leave, length(arm))};
  }
  return reach;
}

void RayLattice::trace(RaySetup<WarpedField>& rays, const Int2& size) {
  constexpr float most_ends = 4e6F;     // 48 MB.
  constexpr float widest_cell = 0.75F;  // In chords, at the volume's far side.
  if (!rays.field.interpolated || !rays.field.is_sampled_by_chords(rays.step_mm)) return;
  const Span<float> reach = reach_of(rays.field.grid(), rays.camera);
  const float chord = chord_samples * rays.step_mm;
  const float cell_pixels = widest_cell * chord / rays.camera.pixel_mm(reach.leave);
  if (cell_pixels < HeadStart::side || reach.leave > most_ends * chord) return;

  const int spacing = to_int(min(cell_pixels, 64.0F)) / HeadStart::side * HeadStart::side;
  const Int2 nodes{divide_up(size.x, spacing) + 1, divide_up(size.y, spacing) + 1};
  const int first_end = max(to_int(reach.enter / chord) - 1, 0);
  const int ends = to_int(reach.leave / chord) + 3 - first_end;
  const float all_ends = to_float(nodes.x) * to_float(nodes.y) * to_float(max(ends, packet_padding.x));
  // Without a lattice, a pixel of an opaque picture costs about four evaluations.
  if (all_ends > min(most_ends, 2 * to_float(size.x) * to_float(size.y))) return;

  rays.lattice = {ends_.resize({ends, nodes.x * nodes.y}, 3), spacing, nodes.x, first_end};
  launch(*device_, over(rays.lattice.ends.size), TraceChords{rays.field, rays.camera, rays.step_mm, rays.lattice});
}

}  // namespace burin
