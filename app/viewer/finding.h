// What the tools that find parts share.
#pragma once

#include "app/viewer/canvas.h"

namespace burin::viewer {

/// The active volume's entry that makes a part of this name, or the pieces of which it is one. Null if there is none.
[[nodiscard]] Part* made_part(App& app, const std::string& name);
[[nodiscard]] inline Part* chosen_part(App& app) { return made_part(app, app.tool_state.chosen_part); }

/// The part that stands for what is left of the scan's own surface.
inline const std::string rest_name = "rest";

/// Adds a part with a free name and colour, and chooses it. With the first one, the scan's surface becomes a part too,
/// so that it gives up the voxels of the others.
/// One that is made on the slice stays opaque, so that its cut face shows.
Part& add_part(App& app, Recipe recipe, bool on_slice = false);

/// Says on the picture which part a tool works on.
void draw_chosen_part(App& app, const char* hint);

/// From the scan's surface up to its highest value.
[[nodiscard]] std::array<double, 2> range_of_surface(App& app);

/// A point of the scan under the mouse.
struct Spot {
  Snap snap;
  bool on_slice = false;  ///< There the value may be any, and otherwise it is that of a surface.
};

/// On the scene's slice where that faces the eye, also in a hollow, and otherwise on a surface.
[[nodiscard]] std::optional<Spot> spot_at(App& app, const Float2& pixel);

}  // namespace burin::viewer
