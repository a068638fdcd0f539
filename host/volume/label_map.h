// A segmentation as run-length encoded sets of voxels.
#pragma once

#include <burin/style.h>
#include <burin/volume.h>

#include <optional>
#include <string>
#include <vector>

#include "host/base/vectors.h"

namespace burin {

inline constexpr int max_parts = 4096;

/// Voxels along x.
struct LabelRun {
  std::uint16_t x, y, z, length;
  bool operator==(const LabelRun&) const = default;
};

struct LabelSegment {
  std::string name;  ///< UTF-8.
  std::int64_t value = 0;
  std::optional<Color> color;  ///< Only if someone chose it.
  std::vector<LabelRun> runs;  ///< Sorted by z, y and x.
};

/// The value 0 is the background, and negative values are labels.
struct LabelMap {
  Int3 size;
  AffineMap to_world;
  /// Those that have a voxel, by layer and then by value. Segments of different layers may overlap or share a value.
  std::vector<LabelSegment> segments;
};

/// Whether a user would call it a segmentation. It looks at a sample of the voxels.
[[nodiscard]] bool is_label_map(const Volume& volume);

}  // namespace burin
