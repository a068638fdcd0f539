// Edits. They are placed in the undeformed volume, in millimetres. docs/editing.md says which members each type uses.
#pragma once

#include <burin/style.h>
#include <burin/volume.h>

#include <optional>
#include <string>

namespace burin {

enum class EditType : std::uint8_t { paint, reset, erase, restore, add, remove, smooth, tag, crop };

enum class PaintMode : std::uint8_t { replace, add, blend };

/// One stroke of a spherical brush, or a crop.
struct Edit {
  EditType type = EditType::erase;
  std::vector<Vector> path;
  double radius = 5;
  double hardness = 1;  ///< The fraction of the radius that has the full effect.
  double strength = 1;
  Color color{0.8, 0.2, 0.15};
  PaintMode mode = PaintMode::replace;
  std::optional<double> offset;  ///< What is added or removed, in the scan's units. By default half of its range.
  int tag = 1;                   ///< 0 takes tags off; for a crop it means the coloured region.
  double depth = 10;             ///< Of a crop.
  bool operator==(const Edit&) const = default;
};

/// How the voxels that have a tag are shown. What is unset is the volume's.
struct Tag {
  int id = 1;
  std::string name;
  std::optional<Color> color;
  Transfer transfer;
  std::optional<Style> style;  ///< In a drawing.
  bool operator==(const Tag&) const = default;
};

/// A box of the volume at a finer resolution. It starts from the edited volume.
struct Selection {
  Vector from{}, to{};  ///< Opposite corners.
  int scale = 4;        ///< 2, 4 or 8.
  std::vector<Edit> edits;
  Transfer transfer;
  bool operator==(const Selection&) const = default;
};

}  // namespace burin
