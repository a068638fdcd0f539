// What a panel offers to the menus, the tools and the other panels.
#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

// Each of these selects what it adds.
[[nodiscard]] bool can_add_cut(App& app, CutType type);
/// It opens toward the eye.
void add_cut(App& app, CutType type);
void add_warp(App& app, WarpType type);
void add_range_part(App& app);
void add_surface(App& app);
void add_detail_box(App& app);

/// With their defaults filled in.
[[nodiscard]] std::vector<Cut> resolved_cuts(App& app);
/// A button for each type.
void add_cut_buttons(App& app);

/// Naming them also fits the view, to make room for the names.
void name_all_parts(App& app, bool named);
/// Which parts are named, and how.
void naming_switches(App& app);
/// It lets all names place themselves again.
void rearrange_button(App& app);

/// Whether one of the active volume's warps has pins that shear all of it.
[[nodiscard]] bool shears(App& app, int warp);
/// It makes the pins of such a warp move only what is near them.
void mend_shear_button(App& app, int warp);
/// Their reach: what is near them, or everything.
void set_pins_local(App& app, Warp& warp, bool local);

/// The size in pixels and on paper.
void paper_controls(App& app);
/// See-through surfaces that Burin chooses.
void slab_controls(App& app);
void export_measures(App& app);
void recipe_controls(App& app, Part& part);
/// Moving it sets a keyframe at the present time.
void amount_slider(const char* name, std::vector<std::array<double, 2>>& keyframes, double time);
/// A depth, and the button that erases to it.
void erase_under_paint_controls(App& app);

// The sections under Advanced. They get the scene with its defaults filled in.
void hatching_controls(App& app, const Scene& resolved);
void contour_controls(App& app, const Scene& resolved);
void pen_controls(App& app, const Scene& resolved);

/// Edits a transfer function over the histogram: the active volume's, or that of one of its tags or detail boxes.
class TransferEditor {
 public:
  void draw(App& app, Transfer& target);

 private:
  int opacity_point_ = 0, color_point_ = 0;
};

/// What is wrong with a text that the renderer calls by a name that starts with `prefix`.
[[nodiscard]] std::string lettering_warning(const App& app, const std::string& prefix);

}  // namespace burin::viewer
