#include "host/label/part_map.h"

#include "cuda/runtime/launch.h"

namespace burin {

PixelBox PartMap::bounds() const {
  PixelBox box;
  for (int cell = 0; cell < std::ssize(owners); ++cell) {
    if (to_int(owners[cell]) != OwnerCells::paper) box.add(pixel_of(cell));
  }
  return box;
}

int first_owner(const SurfaceLayers& layers, int layer) {
  int owner = 0;
  for (int before = 0; before < layer; ++before) owner += static_cast<int>(layers[before].layer().parts.size());
  return owner;
}

PartMap PartMapper::map(const Frame& frame, const SurfaceLayers& layers, int only_layer, float reach,
                        const ColorView& picture) {
  const int side = cell_side(frame.size);
  PartMap map{frame.camera, side, {divide_up(frame.size.x, side), divide_up(frame.size.y, side)}};
  const PlanarImage planes = planes_.resize(map.size, 5);
  FindOwners kernel{.camera = frame.camera,
                    .picture = picture,
                    .background = pack_color(frame.background.color),
                    .first_owner = 0,
                    .is_first = true,
                    .cells = {side, planes, planes.plane(1), planes.plane(4)}};
  for (int layer = 0; layer < layers.size(); ++layer) {
    const SurfacePass& own = layers[layer];
    if ((only_layer < 0 || layer == only_layer) && !own.layer().bodies.empty()) {
      std::tie(kernel.depth, kernel.ids, kernel.presence) = std::tuple(own.images().depth, own.ids(), own.presence());
      std::tie(kernel.normal, kernel.tone, kernel.visibility) =
          std::tuple(own.images().normal, own.images().tone, own.visibility());
      kernel.first_owner = first_owner(layers, layer);
      launch(frame.device, over(map.size), kernel);
      kernel.is_first = false;
    }
  }
  if (kernel.is_first) launch(frame.device, over(map.size), kernel);
  const int radius = clamp(to_int(reach) / side + 2, 2, 64);
  launch(frame.device, over(map.size), MeasureClearance{planes, {}, radius, planes.plane(2)});
  launch(frame.device, over(map.size), MeasureClearance{planes, planes.plane(2), radius, planes.plane(3)});
  download(frame.device, planes, map.owners);
  download(frame.device, planes.plane(1), map.depths);
  download(frame.device, planes.plane(4), map.shades);
  download(frame.device, planes.plane(3), map.clearances);
  map.cells.resize(first_owner(layers, layers.size()));
  for (int cell = 0; cell < std::ssize(map.owners); ++cell) {
    if (map.owners[cell] >= 0) map.cells[to_int(map.owners[cell])].push_back(cell);
  }
  return map;
}

}  // namespace burin
