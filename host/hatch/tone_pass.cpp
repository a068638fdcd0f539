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
  if (hatch.relief > 0)
    smoother_.smooth(frame.camera, images.depth, images.body, darkness.plane(1), 1, 15 * frame.unit);
  launch(frame.device, over(frame.size),
         ShapeTone{images.depth, edges, depth_cue(frame), setting(hatch.relief), hatch.dots.value() ? 0.18F : 0,
                   darkness});
  return darkness;
}

}  // namespace burin
