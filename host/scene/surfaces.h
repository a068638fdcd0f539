// Volumetric hatching (section 3.6 of the hatching paper): which surfaces a drawing has, and how each looks.
#pragma once

#include <burin/scene.h>

#include "host/volume/statistics.h"

namespace burin {

struct PlannedSurface {
  Scene scene;  ///< With its volume alone, its value as that volume's `iso`, and its look.
  int slab = 0, slabs = 1;
  int pen = 0;               ///< Pen 0 lies on top.
  int volume = 0;            ///< Which of the whole scene's it is of.
  std::uint32_t tags = ~0U;  ///< A bit for each tag that it hatches. Bit 0 is for none.
};

/// The default colour that tells a scene's later volumes from the first.
[[nodiscard]] Color volume_tint(int volume);

/// A surface halfway up each peak of the opacity: the highest four, by value.
[[nodiscard]] std::vector<Surface> surfaces_at_peaks(const Transfer& transfer);

/// The surfaces of a resolved scene that has strokes, the innermost or farthest first.
[[nodiscard]] std::vector<PlannedSurface> plan_surfaces(const Scene& scene);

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
