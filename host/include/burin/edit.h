// Edits. They are placed in the undeformed volume, in millimetres. docs/editing.md says which members each type uses.
#pragma once

#include <burin/plate.h>
#include <burin/style.h>
#include <burin/volume.h>

#include <optional>
#include <string>

namespace burin {

enum class EditType : std::uint8_t { paint, reset, erase, restore, add, remove, smooth, tag, crop, lasso };

enum class PaintMode : std::uint8_t { replace, add, blend };

/// An outline, and all that lies behind and before it in a view. It needs an eye, a direction or both.
struct Lasso {
  std::vector<Vector> outline;
  std::optional<Vector> eye;        ///< Of a perspective view.
  std::optional<Vector> direction;  ///< Of the view. By default from the eye to the outline's middle.
  std::optional<double> depth;  ///< How far it reaches behind the outline's nearest point. By default right through.
  bool operator==(const Lasso&) const = default;
};

enum class LassoAction : std::uint8_t {
  erase,  ///< What lies inside.
  keep,   ///< Erases what lies outside.
  tag
};

/// One stroke of a spherical brush, a crop or a lasso.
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
  Lasso lasso;
  LassoAction action = LassoAction::erase;
  bool operator==(const Edit&) const = default;
};

/// How the voxels that have a tag are shown. What is unset is the volume's.
struct Tag {
  int id = 1;
  std::string name;
  std::optional<Color> color;
  Transfer transfer;
  std::optional<Style> style;  ///< In a drawing.
  std::optional<PartLabel> label;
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
