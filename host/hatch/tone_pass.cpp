#include "host/hatch/tone_pass.h"

#include "cuda/hatch/tone.h"
#include "host/contour/contour_pass.h"

namespace burin {

PlanarImage TonePass::run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges) {
  const Hatch& hatch = frame.scene.hatch;
  const GBuffer images = surface.images();
  const PlanarImage darkness = planes_.resize(frame.size, 2);
  const Float3 reflected = normalize(Float3{-frame.light.x, -frame.light.y, 0.12F});
  launch(frame.device, over(frame.size),
         LightDrawing{images, surface.visibility(), hatch.shadows > 0 ? surface.shadow(frame) : PlanarImage{},
                      setting(hatch.shadows), reflected, setting(hatch.relief), darkness});
  // Where voxels are large in the picture, the finest changes of tone are their noise.
  const float voxel = surface.voxel_mm() / frame.pixel_mm / frame.unit;
  const float contrast = 1 + setting(hatch.relief) * mix(0.9F, 0.25F, smoothstep(5.0F, 12.0F, voxel));
  if (hatch.relief > 0)
    smoother_.smooth(frame.camera, images.depth, images.body, darkness.plane(1), 1,
                     clamp(3 * voxel, 15.0F, 36.0F) * frame.unit);
  launch(frame.device, over(frame.size),
         AdjustTone{images.depth, edges, depth_cue(frame), setting(hatch.relief), contrast,
                    hatch.dots.value() ? 0.18F : 0, darkness});
  return darkness;
}

}  // namespace burin
