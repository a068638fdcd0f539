#include "host/hatch/geometry_pass.h"

#include <limits>

#include "cuda/runtime/launch.h"

namespace burin {

SurfaceGeometry GeometryPass::run(const Frame& frame, const SurfacePass& surface) {
  std::vector<int> numbers;
  for (const PlannedPart& part : surface.layer().parts) {
    const auto& [volume, segment, tag, isosurface] = part.source;
    const std::int64_t value = segment >= 0 ? frame.content.parts().at(volume).at(segment).info.value : max(tag, 0);
    numbers.push_back(
        static_cast<int>(clamp<std::int64_t>(value, std::numeric_limits<int>::min(), std::numeric_limits<int>::max())));
  }
  numbers.push_back(0);  // A layer may have no part.
  numbers_.upload(numbers);
  const PlanarImage planes = planes_.resize(frame.size, SurfaceGeometry::planes);
  const SurfaceGeometry geometry{planes, planes.plane(2), planes.plane(8), parts_.resize(frame.size)};
  launch(frame.device, over(frame.size),
         DescribeSurface{surface.bodies_with_coarse(frame), frame.camera, surface.images(), surface.ids(),
                         numbers_.data(), geometry});
  return geometry;
}

}  // namespace burin
