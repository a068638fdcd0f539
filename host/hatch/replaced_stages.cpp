#include "host/hatch/replaced_stages.h"

#include <tbb/parallel_for.h>

#include "cuda/runtime/launch.h"

namespace burin {

void for_each_row(int rows, const std::function<void(int row)>& job) { tbb::parallel_for(0, rows, job); }

PlanarImage ReplacedStages::unpack(const DirectionField& directions) {
  launch(seeds_.device(), over(directions.pixels.size),
         ExchangeDirections{directions, planes_.resize(directions.pixels.size, 3), true});
  return planes_.view();
}

void ReplacedStages::change_directions(const GBuffer& surface, const DirectionField& directions) {
  if (!stages_->flow) return;
  Device& device = seeds_.device();
  const PlanarImage own = unpack(directions);
  FlowImages images{own.size.x,          own.size.y, own.stride,        own.plane_stride, surface.depth.data,
                    surface.normal.data, own.data,   own.plane(2).data, device.backend()};
#ifdef BURIN_WITH_CUDA
  if (device.backend() == Backend::cuda) images.stream = stream_of(device);
#endif
  stages_->flow(images);
  launch(device, over(own.size), ExchangeDirections{directions, own, false});
}

void ReplacedStages::ask_for_seeds(const DirectionField& directions,
                                   const std::function<std::vector<StrokeLayer>()>& layers) {
  if (!stages_->seeds) return;
  const FloatImage darkness{
      {directions.pixels.size.x, directions.pixels.size.y}, 1, download(seeds_.device(), unpack(directions).plane(2))};
  std::vector<Seed> all;
  for (int index = 0; const StrokeLayer& layer : layers()) {
    if (layer.kind != LayerKind::hatch && layer.kind != LayerKind::cross) break;
    for (const auto& [x, y] : stages_->seeds(darkness, layer)) all.push_back({{x, y}, index, -1});
    ++index;
  }
  seeds_.upload(all);
}

}  // namespace burin
