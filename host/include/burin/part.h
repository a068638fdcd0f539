// Named parts of a volume. docs/parts.md and docs/finding.md explain each key.
#pragma once

#include <burin/edit.h>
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

/// The voxels that all of its members allow.
struct PartRegion {
  std::vector<std::string> part;  ///< Patterns, as in Part::match.
  std::optional<int> tag;
  std::optional<std::array<Vector, 2>> box;  ///< Opposite corners.
  std::optional<Lasso> lasso;
  bool operator==(const PartRegion&) const = default;
};

/// Which connected pieces stay.
struct Keep {
  bool largest = false;
  std::vector<Vector> at;  ///< Those at these points.
  bool operator==(const Keep&) const = default;
};

/// A ball, or what one sweeps along a path.
struct SeedStroke {
  std::vector<Vector> path;
  double radius = 3;
  bool operator==(const SeedStroke&) const = default;
};

/// How a part is found in the scan. The steps act in this order, and lengths are in millimetres.
struct Recipe {
  std::optional<std::array<double, 2>> range;  ///< Of values, with both ends.
  std::vector<PartRegion> within, without;     ///< Any of them.
  std::optional<double> open, shrink;
  std::optional<Keep> keep;
  std::optional<double> min_volume;  ///< Of a piece, in cubic millimetres.
  std::optional<double> grow, close;
  std::optional<bool> fill;        ///< Fills its holes.
  std::optional<bool> split;       ///< Makes a part of each piece.
  std::vector<SeedStroke> seeds;   ///< The parts that have some share out their voxels by the random walker.
  std::optional<double> contrast;  ///< The step in value that starts to hold a walk back. By default from the scan.
  bool operator==(const Recipe&) const = default;
};

/// Changes the parts that it matches, or makes one with a name and a recipe. What is unset stays as it was, and later
/// entries win.
struct Part {
  std::vector<std::string> match;  ///< Names, in any letter case and with `*`, or label values.
  std::optional<bool> visible;
  std::optional<Color> color;
  std::optional<double> opacity;
  std::optional<Style> style;  ///< In a drawing.
  std::optional<bool> cut;     ///< False spares it from all cuts and windows.
  std::vector<Warp> deform;    ///< Warps of each such part alone. They act before the volume's.
  std::string name;
  Recipe recipe;
  std::optional<PartLabel> label;
  std::optional<HatchDirection> direction;  ///< Of its hatching.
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
  std::optional<double> mean;  ///< Of the scan's values in it. None if it lies outside the scan.
  bool operator==(const PartInfo&) const = default;
};

}  // namespace burin
