// The steps that make a part from the scan, in the order of docs/finding.md.
#pragma once

#include <burin/part.h>

#include "host/base/progress.h"
#include "host/field/device_volume.h"
#include "host/parts/part_voxels.h"

namespace burin {

/// What recipes work on.
struct RecipeContext {
  Device* device;
  Field scan;
  VoxelGrid grid;
  const int* tags;  ///< On the device; null if no voxel has a tag.
  Notify notice;    ///< It names the part, as does the next.
  Notify reject;    ///< For a mistake. If it does not throw, the point or the part in question is left out.
  Task task;
};

/// The parts that each region of a recipe names: first those of `within`, and then those of `without`.
using NamedParts = std::vector<std::vector<SharedVoxels>>;

/// Runs all steps but the seeds. It gives one part, several if it splits, and none if the result is empty.
[[nodiscard]] std::vector<SharedVoxels> run_recipe(const Recipe& recipe, const NamedParts& named,
                                                   const RecipeContext& context);

/// The voxel of a mask that is nearest to a point, if one lies within `radius` millimetres.
[[nodiscard]] std::optional<Int3> nearest_voxel(const HostMask& mask, const VoxelGrid& grid, const Vector& point,
                                                double radius);

/// Says why a point finds no voxel of a part.
[[nodiscard]] std::string describe_miss(const Vector& point, const std::optional<ValueRange>& range,
                                        const RecipeContext& context);

}  // namespace burin
