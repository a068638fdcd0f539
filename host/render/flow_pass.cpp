#include "host/render/flow_pass.h"

namespace burin {

void FlowPass::run(const Frame& frame, const SurfacePass& surface, const Planes& outline, float smoothing) {
  const float spacing = setting(frame.scene.hatch.spacing);
  const int side = clamp(to_int(std::round(0.9F * spacing)), 2, to_int(8 * frame.unit));
  const Int2 size{divide_up(frame.size.x, side), divide_up(frame.size.y, side)};
  const Planes planes = cells_.resize(size, 3 + AxisCells::tensor_planes);
  const AxisCells cells{side, planes, planes.plane(3), planes.plane(1)};
  const auto smooth = [&](float sigma) {
    smoother_.smooth(frame.camera, cells.depth, cells.tensor, AxisCells::tensor_planes, sigma * smoothing, side);
  };

  // Strokes can follow a bend whose radius is a few spacings, and a bend as wide as the scan is none.
  const float flat = 4 / static_cast<float>(frame.volume.diagonal());
  const float sharp = 1 / (spacing * frame.pixel_mm);
  launch(frame.device, over(size),
         SampleAxes{frame.volume.field(), frame.volume.coarse(), frame.camera, surface.images().depth, flat, sharp,
                    cells});
  smooth(18 * frame.unit);
  const Float3 guide = normalize(Float3{-0.55F, -0.75F, -0.4F});
  const Float2 agreement = Float2{0.3F, 0.7F} * clamp(smoothing, 0.01F, 1.0F);
  launch(frame.device, over(size), GuideAxes{cells, guide, agreement});
  smooth(20 * frame.unit);
  launch(frame.device, over(size), ProjectAxes{frame.camera, surface.images().normal, cells});
  smoother_.smooth(frame.camera, cells.depth, cells.heading, 2, 6 * frame.unit * smoothing, side);
  launch(frame.device, over(frame.size),
         MakeFlow{frame.camera, surface.images(), surface.openness(), outline, cells, {flow_.resize(frame.size)}});
}

}  // namespace burin
