#include "host/hatch/tone_pass.h"

#include "cuda/hatch/tone.h"
#include "host/contour/contour_pass.h"
#include "host/image/smoothing.h"

namespace burin {

PlanarImage TonePass::run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges) {
  const Hatch& hatch = frame.scene.hatch;
  const SurfaceCells& cells = surface.cells();
  const DrawingLight light{hatch.shadows > 0 ? surface.shadow(frame) : PlanarImage{}, setting(hatch.shadows),
                           normalize(Float3{-frame.light.x, -frame.light.y, 0.12F}), setting(hatch.relief)};
  const PlanarImage blurred = blurred_.resize(cells.visibility.size, 2);
  launch(frame.device, over(blurred.size), LightCells{cells, light, blurred.plane(1)});
  // Where voxels are large in the picture, the finest changes of tone are their noise.
  const float voxel = surface.voxel_mm() / frame.pixel_mm / frame.unit;
  const float contrast = 1 + light.relief * mix(0.9F, 0.25F, smoothstep(5.0F, 12.0F, voxel));
  smooth<1>(frame.device, {cells.camera, cells.surface.depth, cells.surface.body}, blurred.plane(1), blurred,
            light.relief > 0 ? clamp(3 * voxel, 15.0F, 36.0F) * frame.unit / to_float(cells.side) : 0);
  const PlanarImage darkness = darkness_.resize(frame.size);
  launch(frame.device, over(frame.size),
         AdjustTone{frame.camera, surface.images(), surface.visibility(), cells, light, blurred, edges,
                    depth_cue(frame), contrast, hatch.dots.value() ? 0.18F : 0, darkness});
  return darkness;
}

}  // namespace burin
