#include "host/hatch/direction_pass.h"

#include <utility>

#include "host/image/smoothing.h"

namespace burin {
namespace {

bool runs_along(const PlannedLayer& layer) { return !layer.parts.empty() && layer.parts[0].along; }

/// In CT, bone is denser than a vessel with contrast. A level under 200 HU is for bone so faint that no value tells
/// them apart, and then all counts as bone.
float bone_value(const Frame& frame, const PlannedLayer& layer) {
  if (frame.scene.hatch.direction != HatchDirection::automatic || layer.bodies.empty() || layer.bodies[0].segment >= 0)
    return no_depth;
  const std::optional<CtScale>& ct = frame.volume.statistics().ct;
  const double iso = layer.bodies[0].iso;
  if (!ct || iso <= ct->water) return no_depth;
  if (iso < ct->from_hounsfield(200)) return static_cast<float>(ct->water);
  return static_cast<float>(min(mix(ct->water, iso, 1.25), ct->from_hounsfield(450)));
}

}  // namespace

void DirectionPass::run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges,
                        const PlanarImage& darkness, Shot shot) {
  const float smoothing = setting(frame.scene.hatch.smoothing);
  const float spacing = setting(frame.scene.hatch.spacing);
  const int side = clamp(to_int(std::round(0.9F * spacing)), max(to_int(4 * frame.unit), 2), to_int(8 * frame.unit));
  const Int2 size{divide_up(frame.size.x, side), divide_up(frame.size.y, side)};
  constexpr int tensor_planes = OrientationTensors::tensor_planes;
  const PlanarImage planes = cells_.resize(size, 4 + 2 * tensor_planes);
  OrientationTensors cells{side, planes, planes.plane(4), planes.plane(1),
                           surface.images().body.data != nullptr ? planes.plane(3) : PlanarImage{}};
  PlanarImage spare = planes.plane(4 + tensor_planes);
  const SmoothedSurface along{frame.camera, cells.depth, cells.body, side};
  const auto smooth_tensors = [&](float sigma) {
    smooth<tensor_planes>(frame.device, along, cells.tensor, spare, sigma * smoothing);
    std::swap(cells.tensor, spare);
  };

  // Strokes can follow a bend whose radius is a few spacings, and a bend as wide as the scan is none.
  const float flat = 4 / static_cast<float>(frame.volume.diagonal());
  const float sharp = 1.7F / (spacing * frame.pixel_mm);
  launch(frame.device, over(size),
         SampleOrientation{surface.bodies_with_coarse(frame), frame.camera, surface.images(), flat, sharp,
                           surface.ids(), runs_along(surface.layer()), bone_value(frame, surface.layer()), cells});
  // The filter stays within a part, so there it can be wide enough to undo the whorls on each bulge.
  const bool of_parts = !surface.layer().bodies.empty() && surface.layer().bodies.back().segment >= 0;
  smooth_tensors((of_parts ? 42.0F : 27.0F) * frame.unit);
  if (shot == Shot::still) world_guide_ = transpose(frame.camera.to_view) * normalize(Float3{-0.55F, -0.75F, -0.4F});
  const Float2 coherence_range = Float2{0.36F, 0.64F} * clamp(smoothing, 0.01F, 1.0F);
  launch(frame.device, over(size), GuideOrientation{cells, frame.camera.to_view * world_guide_, coherence_range});
  smooth_tensors((of_parts ? 34.0F : 20.0F) * frame.unit);
  launch(frame.device, over(size), ProjectOrientation{frame.camera, surface.images().normal, cells});
  smooth<2>(frame.device, along, cells.heading, spare, 6 * frame.unit * smoothing);
  cells.heading = spare;
  launch(frame.device, over(frame.size),
         PackDirections{frame.camera,
                        surface.images(),
                        darkness,
                        edges.silhouette,
                        edges.rim,
                        cells,
                        {directions_.resize(frame.size)}});
}

}  // namespace burin
