// The sampling tools: probes, lines, slices, and the deformed volume on a grid.
#pragma once

#include <burin/renderer.h>

#include "host/base/vectors.h"
#include "host/field/device_volume.h"

namespace burin {

[[nodiscard]] Probe probe_at(Device& device, const WarpedField& field, const Vector& world);

/// `component` is as in SampleGrid.
[[nodiscard]] std::vector<float> sample_grid(Device& device, const WarpedField& field, const AffineMap& to_world,
                                             const Int3& size, int component = -1);

[[nodiscard]] std::vector<float> sample_line(Device& device, const WarpedField& field, const glm::dvec3& from,
                                             const glm::dvec3& to, int count);

/// In grey, seen from the side of the plane's normal, and wide enough for the whole volume.
[[nodiscard]] Picture slice_picture(Device& device, DeviceVolume& volume, const Slice& slice, int side);

/// Adds whole voxels to a grid, or drops some, so that it just holds the deformed volume.
void grow_to_fit(VolumeHeader& header, DeviceVolume& volume);

}  // namespace burin
