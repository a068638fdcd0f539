#pragma once

#include <burin/renderer.h>

namespace burin::viewer {

/// The values that slices show as black and as white.
using Contrast = std::array<double, 2>;

/// What tools, panels and drawers share besides the scene. It is not saved, and starts afresh with each file.
struct ToolState {
  Edit brush{EditType::paint};  ///< The next stroke, with no path yet.
  int detail_box = -1;          ///< The selection volume that the brush edits; -1 for the scan.
  double seed_radius = 3, pin_radius = 40, crop_depth = Edit().depth;
  PickRule pick_rule = PickRule::visible;
  std::vector<Vector> probe_line;         ///< The ends placed so far.
  std::optional<Vector> crosshair;        ///< Where the three slices meet, in the undeformed volume.
  std::optional<Contrast> contrast;       ///< Of the slices. By default the scan's whole range.
  std::string search;                     ///< In the outliner.
  std::vector<std::string> file_notices;  ///< What reading the scans had to say.
  bool playing = false;                   ///< The scene's time runs.

  int focused_canvas = 0;  ///< The one that had the mouse last. 0 is the picture.
  bool grabbed = false;    ///< A handle has taken the press of the left button.
  bool orbiting = false;   ///< That press turns the view.

  // Requests, which whoever meets them takes back.
  std::string reveal;  ///< A folded section of the properties.
  bool wants_text = false, wants_rename = false, wants_search = false, wants_scroll = false;
};

}  // namespace burin::viewer
