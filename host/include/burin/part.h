// Named parts of a volume. docs/parts.md explains each key.
#pragma once

#include <burin/style.h>
#include <burin/warp.h>

namespace burin {

enum class SegmentationMode : std::uint8_t {
  surfaces,  ///< Each label has a smooth surface of its own.
  regions    ///< Labels colour the scan's surface.
};

/// A label map, on any grid. With neither a path nor voxels, it is the volume itself.
struct Segmentation {
  std::filesystem::path path;
  std::filesystem::path names;  ///< A table of names and colours. By default the file's own, or one beside it.
  SegmentationMode as = SegmentationMode::surfaces;
  std::optional<Volume> voxels;  ///< If set, the voxels are not read from `path`.
  bool operator==(const Segmentation&) const = default;
};

/// Changes the parts that it matches. What is unset stays as it was, and later entries win.
struct Part {
  std::vector<std::string> match;  ///< Names, in any letter case and with `*`, or label values.
  std::optional<bool> visible;
  std::optional<Color> color;
  std::optional<double> opacity;
  std::optional<Style> style;  ///< In a drawing.
  std::optional<bool> cut;     ///< False spares it from slices and windows.
  std::vector<Warp> deform;    ///< Warps of each such part alone. They act before the volume's.
  bool operator==(const Part&) const = default;
};

/// A part as a scene shows it.
struct PartInfo {
  std::string name;
  std::int64_t value = 0;  ///< Its label.
  Color color{};
  bool visible = true;
  double volume = 0;  ///< Of its voxels, in cubic millimetres.
  Vector center{};    ///< Their centroid, in the undeformed volume.
  double opacity = 1;
  bool operator==(const PartInfo&) const = default;
};

}  // namespace burin
