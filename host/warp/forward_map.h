#pragma once

#include <vector>

#include "cuda/field/warped_field.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "cuda/warp/forward.h"

namespace burin {

/// Where points of the undeformed volume are drawn.
[[nodiscard]] inline std::vector<MappedPosition> forward_map(Device& device, const WarpedField& field,
                                                             const std::vector<Float3>& sources) {
  std::vector<MappedPosition> points(sources.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {sources[i], true};
  if (field.chain.count == 0) return points;
  Affine<float> unit_to_box = inverse(field.box.to_voxel);
  const Float3 sides = vec_cast<float>(field.box.voxels.size);
  for (Float3* row : {&unit_to_box.linear.x, &unit_to_box.linear.y, &unit_to_box.linear.z})
    *row = {row->x * sides.x, row->y * sides.y, row->z * sides.z};
  Buffer<MappedPosition> moved(device);
  moved.upload(points);
  launch(device, {static_cast<int>(points.size())}, ForwardMap{field.chain, unit_to_box, field.voxel_mm, moved.data()});
  return moved.download();
}

}  // namespace burin
