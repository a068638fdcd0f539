// Paths and points among a scene's parts.
#pragma once

#include "host/parts/device_scene.h"
#include "host/surface/measure.h"

namespace burin {

/// The surface on which a path through points runs, or particles start. Among parts it is whichever is nearest to the
/// first: the scan's own, that of all opaque parts together, or that of a see-through part. It includes the cut faces
/// if a point lies on one.
[[nodiscard]] Isosurface surface_at(DeviceScene& content, const Scene& scene, int volume,
                                    const std::vector<Vector>& points);

/// Where points of the undeformed volume are drawn. Each moves with the part that it lies on.
[[nodiscard]] std::vector<Vector> map_points(const DeviceScene& content, const Scene& scene,
                                             const std::vector<Vector>& points, int volume);

/// A volume's own `measures`.
[[nodiscard]] std::vector<NamedMeasurement> take_measures(DeviceScene& content, const Scene& scene, int volume);

}  // namespace burin
