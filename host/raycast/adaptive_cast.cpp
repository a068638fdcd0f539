#include "host/raycast/adaptive_cast.h"

#include "cuda/runtime/launch.h"
#include "host/raycast/warp_cache_pass.h"

namespace burin {
namespace {

/// At the volume's far side. With fewer, a voxel could lie between the lattice's rays.
constexpr float min_voxel_pixels = 2.5F;

// A cell is rough if a second difference exceeds one of these. The error of a kink is about an eighth of it.
constexpr float max_color_bend = 16;     ///< In levels of 255.
constexpr float max_depth_bend = 0.15F;  ///< In voxels.
constexpr float max_normal_bend = 0.1F;

Int2 lattice_size(const Frame& frame) { return {divide_up(frame.size.x, 2), divide_up(frame.size.y, 2)}; }

template <class Images>
void cast(const AdaptiveCast::Launches<Images>& launches, const RayLattice& lattice, const Images& out) {
  for (const auto& one : launches) one(lattice, out);
}

template <class Images, class Interpolate>
void cast_and_refine(const Frame& frame, const AdaptiveCast::Launches<Images>& launches, const Interpolate& kernel) {
  cast(launches, {.spacing = 2}, kernel.lattice);
  launch(frame.device, over(kernel.rough.size), kernel);
  cast(launches, {.rough = kernel.rough}, kernel.out);
}

}  // namespace

bool AdaptiveCast::suits(const Frame& frame, const DeviceVolume& volume) {
  const WarpedField& field = volume.warped();
  if (!frame.scene.adaptive || field.has_cuts || (field.reshaped && !volume.has_edited_bins())) return false;
  return field.voxel_mm >= min_voxel_pixels * frame.camera.pixel_mm(depth_range(field.grid(), frame.camera).leave);
}

void AdaptiveCast::run(const Frame& frame, const Launches<CompositedImages>& launches, bool adapts,
                       const CompositedImages& out) {
  if (!adapts) return cast(launches, {}, out);
  const Int2 size = lattice_size(frame);
  const float step_mm = static_cast<float>(frame.scene.step) * frame.volume.warped().voxel_mm;
  cast_and_refine(frame, launches,
                  InterpolateColors{{colors_.resize(size), planes_.resize(size)},
                                    out,
                                    rough_.resize(size),
                                    (depth_steps + 0.5F) * step_mm,
                                    max_color_bend});
}

void AdaptiveCast::run(const Frame& frame, const Launches<GBuffer>& launches, bool adapts, float voxel_mm,
                       const GBuffer& out) {
  if (!adapts) return cast(launches, {}, out);
  const Int2 size = lattice_size(frame);
  const PlanarImage planes = planes_.resize(size, 5);
  const GBuffer lattice{planes, planes.plane(1), planes.plane(4), {}};
  cast_and_refine(
      frame, launches,
      InterpolateSurface{lattice, out, rough_.resize(size), frame.light, max_depth_bend * voxel_mm, max_normal_bend});
}

}  // namespace burin
