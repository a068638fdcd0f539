// What the tools that find parts share.
#pragma once

#include "app/viewer/canvas.h"

namespace burin::viewer {

/// The active volume's entry that makes a part of this name, or the pieces of which it is one. Null if there is none.
[[nodiscard]] Part* made_part(App& app, const std::string& name);
[[nodiscard]] inline Part* chosen_part(App& app) { return made_part(app, app.selected.part); }

/// The part that stands for what is left of the scan's own surface.
inline const std::string rest_name = "rest";

/// Adds a part with a free name and colour, and selects it. With the first one, the scan's surface becomes a part too,
/// so that it gives up the voxels of the others.
Part& add_part(App& app, Recipe recipe);
/// The same for one that was pointed at. It is opaque, and if it lies inside, what would hide it turns see-through.
Part& add_part_at(App& app, Recipe recipe, const Spot& spot);

/// Gives a tag a colour, if it has no entry yet.
void show_tag(App& app, int id);

/// All that refers to the part follows.
void rename_part(App& app, Part& part, const std::string& name);
void delete_part(App& app, const std::string& name);

/// Among a tool's options: which part it works on, and a button to start the next.
void chosen_part_controls(App& app, bool works_on_slices);

/// From the scan's surface up to its highest value.
[[nodiscard]] std::array<double, 2> range_of_surface(App& app);

}  // namespace burin::viewer
