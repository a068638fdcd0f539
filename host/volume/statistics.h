// What a volume's values say about how to show it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/volume/volume_data.h"

namespace burin {

/// The values of air and of soft tissue, in a CT scan in any units.
struct CtScale {
  double air = -1000, water = 0;

  /// Whether its units are Hounsfield's, with any offset. Otherwise the two peaks may be of other materials.
  [[nodiscard]] bool is_calibrated() const { return water - air > 900 && water - air < 1150; }
  [[nodiscard]] double from_hounsfield(double units) const { return water + units / 1000 * (water - air); }
};

struct Statistics {
  static constexpr int bins = 256;
  double low = 0, high = 1;       ///< The range without its few most extreme voxels.
  std::vector<double> histogram;  ///< Each bin's fraction of the voxels, from `low` to `high`.
  double iso = 0;                 ///< The value of the most telling surface.
  bool hounsfield = false;        ///< The values look like those of a CT scan.
  bool labels = false;            ///< It is a mask or a label map.
  std::optional<CtScale> ct;
  double skin = 0;             ///< The value of the outermost surface.
  std::optional<double> bone;  ///< In CT.
  double inner = 0;            ///< That of a surface within `iso`.
  /// The value around a masked scan, if it lies among those inside. All the above then count it as the min value.
  std::optional<double> outside;
};

[[nodiscard]] Statistics compute_statistics(const VolumeData& volume);

/// The values that a cut through what a surface encloses shows as darkest and as lightest.
[[nodiscard]] std::array<double, 2> section_range(const Statistics& statistics, double iso);

}  // namespace burin
