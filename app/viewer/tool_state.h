#pragma once

#include <burin/renderer.h>

#include <variant>

namespace burin::viewer {

enum class LassoOnPart : std::uint8_t { assign, take_away };

/// The options and the current items that tools share with their panels. It is not saved, and has no undo.
struct ToolState {
  Edit brush{EditType::paint};  ///< The next stroke, with no path yet.
  bool brush_is_free = false;   ///< It moves in 3D, and does not snap to the surface.
  int chosen_selection = -1;    ///< The selection volume that the brush edits; -1 for the scan.
  int chosen_label = 0, chosen_window = 0;
  PickRule pick_rule = PickRule::visible;
  PathKind path_kind = PathKind::straight;  ///< Of the next measure.
  std::vector<Vector> probe_line;           ///< The ends placed so far.
  std::string chosen_part;                  ///< The name of the recipe that tools work on. Empty for a new one.
  double seed_radius = 3;
  std::variant<LassoAction, LassoOnPart> lasso_use = LassoAction::erase;
  std::optional<double> lasso_depth;
};

}  // namespace burin::viewer
