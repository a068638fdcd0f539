#include <fmt/format.h>

#include "app/viewer/tools/finding.h"
#include "app/viewer/tools/likeness.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class WandTool : public Tool {
  void options(App& app) override { chosen_part_controls(app, true); }

  void use(App& app, const Canvas& canvas) override {
    canvas.draw_cursor();
    if (!canvas.holds()) pressed_at_.reset();
    if (const std::optional<Spot> spot = canvas.clicked() ? canvas.spot(canvas.mouse()) : std::nullopt) {
      pressed_at_ = canvas.mouse();
      first_range_.reset();
      click(app, *spot);
    }
    if (Part* part = chosen_part(app); part != nullptr && pressed_at_ && first_range_) drag(app, canvas, part->recipe);
  }

  /// A surface gives all that it encloses. On a slice, a hollow gives all that is as dark, and material its like.
  void click(App& app, const Spot& spot) {
    if (Part* chosen = chosen_part(app); ImGui::GetIO().KeyShift && chosen != nullptr && chosen->recipe.keep) {
      chosen->recipe.keep->at.push_back(spot.snap.source);
      first_range_ = chosen->recipe.range;
      return;
    }
    if (const Part* under = made_part(app, spot.snap.part);
        under != nullptr && under->name != rest_name && !ImGui::GetIO().KeyCtrl) {
      app.select({"Parts", 0, under->name});
      first_range_ = under->recipe.range;
      return;
    }
    const auto add = [this, &app, spot](const Recipe& recipe) {
      add_part_at(app, recipe, spot);
      first_range_ = recipe.range;
    };
    const Keep here{.at = {spot.snap.source}};
    if (!spot.on_slice) return add({.range = range_of_surface(app), .keep = here});
    if (spot.snap.value < app.statistics().skin)
      return add({.range = {{app.scan().low, app.statistics().skin}}, .keep = here});
    find_structure(app, spot.snap, add);
  }

  /// Right raises the lower end, and up the upper one.
  void drag(App& app, const Canvas& canvas, Recipe& recipe) const {
    constexpr double slack = 4;  // Pixels, so that a click moves nothing.
    const Float2 from = pressed_at_.value();
    const std::array range = first_range_.value();
    const auto moved = [&](double end, double pixels) {
      const double beyond = pixels - clamp(pixels, -slack, slack);
      return beyond == 0
                 ? end
                 : tidy_value(end + beyond / 1000 * (app.statistics().high - app.statistics().low), app.statistics());
    };
    const double high = moved(range[1], from.y - canvas.mouse().y);
    recipe.range = {min(moved(range[0], canvas.mouse().x - from.x), high), high};
    // A narrower range lies within the rest, which would hide it.
    if (Part* rest = made_part(app, rest_name);
        rest != nullptr && !rest->opacity && recipe.range != range && !app.scene().slice)
      rest->opacity = enclosing_opacity;
    const ImVec2 mouse = ImGui::GetMousePos();
    mark_text({mouse.x + em(1.4F), mouse.y + em(1)}, fmt::format("{:.5g}", fmt::join(*recipe.range, " to ")));
  }

  // Of a drag. The range comes only when the part is found.
  std::optional<Float2> pressed_at_;
  std::optional<std::array<double, 2>> first_range_;
};

const Register<Tool, WandTool> wand_tool(
    {50, "Wand", Icon::wand, 'A',
     "Click a structure to make it a part; for inner ones, on a slice. Drag to change its range of values.",
     Orbits::beside_the_figure, true});

}  // namespace
}  // namespace burin::viewer
