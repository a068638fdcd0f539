#include "host/hatch/direction_pass.h"

namespace burin {

void DirectionPass::run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges, Shot shot) {
  const float smoothing = setting(frame.scene.hatch.smoothing);
  const float spacing = setting(frame.scene.hatch.spacing);
  const int side = clamp(to_int(std::round(0.9F * spacing)), max(to_int(4 * frame.unit), 2), to_int(8 * frame.unit));
  const Int2 size{divide_up(frame.size.x, side), divide_up(frame.size.y, side)};
  const PlanarImage planes = cells_.resize(size, 4 + OrientationTensors::tensor_planes);
  const OrientationTensors cells{side, planes, planes.plane(4), planes.plane(1),
                                 surface.images().body.data != nullptr ? planes.plane(3) : PlanarImage{}};
  const auto smooth = [&](float sigma) {
    smoother_.smooth(frame.camera, cells.depth, cells.body, cells.tensor, OrientationTensors::tensor_planes,
                     sigma * smoothing, side);
  };

  // Strokes can follow a bend whose radius is a few spacings, and a bend as wide as the scan is none.
  const float flat = 4 / static_cast<float>(frame.volume.diagonal());
  const float sharp = 1 / (spacing * frame.pixel_mm);
  launch(frame.device, over(size),
         SampleOrientation{surface.bodies_with_coarse(frame), frame.camera, surface.images(), flat, sharp, cells});
  smooth(18 * frame.unit);
  if (shot == Shot::still) world_guide_ = transpose(frame.camera.to_view) * normalize(Float3{-0.55F, -0.75F, -0.4F});
  const Float2 coherence_range = Float2{0.3F, 0.7F} * clamp(smoothing, 0.01F, 1.0F);
  launch(frame.device, over(size), GuideOrientation{cells, frame.camera.to_view * world_guide_, coherence_range});
  smooth(20 * frame.unit);
  launch(frame.device, over(size), ProjectOrientation{frame.camera, surface.images().normal, cells});
  smoother_.smooth(frame.camera, cells.depth, cells.body, cells.heading, 2, 6 * frame.unit * smoothing, side);
  launch(frame.device, over(frame.size),
         PackDirections{frame.camera,
                        surface.images(),
                        surface.visibility(),
                        edges.silhouette,
                        edges.crease,
                        frame.scene.hatch.dots.value() ? 0.18F : 0,
                        cells,
                        {directions_.resize(frame.size)}});
}

}  // namespace burin
