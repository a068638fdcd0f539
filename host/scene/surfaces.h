// The isosurfaces of a volume (Gerl, "Volume Hatching for Illustrative Visualization", section 3.6).
#pragma once

#include <burin/scene.h>

#include "host/volume/statistics.h"

namespace burin {

/// The default colour that tells a scene's later volumes from the first.
[[nodiscard]] Color volume_tint(int volume);

/// A surface halfway up each peak of the opacity: the highest four, by value.
[[nodiscard]] std::vector<Surface> surfaces_at_peaks(const Transfer& transfer);

/// The isosurfaces that a drawing shows of a resolved volume, the innermost first.
[[nodiscard]] std::vector<Surface> listed_surfaces(const SceneVolume& volume);

[[nodiscard]] bool is_own_segmentation(const SceneVolume& volume);
/// Whether it finds parts in the scan.
[[nodiscard]] bool has_recipes(const SceneVolume& volume);
[[nodiscard]] inline bool has_parts(const SceneVolume& volume) { return volume.segmentation || has_recipes(volume); }
[[nodiscard]] bool has_part_surfaces(const SceneVolume& volume);
/// Whether the styles `volume` and `mip` draw its values. A label map's are only numbers for its parts.
[[nodiscard]] bool shows_voxels(const SceneVolume& volume);
/// Whether the other styles draw an isosurface of its values.
[[nodiscard]] bool shows_scan_surface(const SceneVolume& volume);

/// Whether any is turned on.
[[nodiscard]] bool has_cutaways(const SceneVolume& volume);

/// Whether numbers colour any parts.
[[nodiscard]] bool has_data(const Scene& scene);

/// Whether a pattern names one of a scan's surfaces: by its name, by its isovalue, or as "scan".
[[nodiscard]] bool is_named_by(const Surface& surface, const std::string& pattern);

/// A surface below the noise threshold is first seen at the threshold.
[[nodiscard]] inline double thresholded(const SceneVolume& volume, double iso) {
  return std::max(iso, volume.threshold.value_or(iso));
}

/// Sets the surface value and the transfer function. A scene's later volumes get colours of their own.
void resolve_values(SceneVolume& entry, const Statistics& statistics, int index = 0);

/// The value of the outermost surface that a volume shows in a style. Resolving the scene does not change it.
[[nodiscard]] double surface_value(const SceneVolume& entry, Style style, const Statistics& statistics);

/// The min value at which a resolved scene shows a surface.
[[nodiscard]] double outermost_iso(const Scene& scene);

}  // namespace burin
