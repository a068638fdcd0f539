#include <fmt/format.h>

#include "app/viewer/finding.h"
#include "app/viewer/marks.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

/// Three digits of the scan's range.
double tidy_value(double value, const Statistics& statistics) {
  const double step = std::pow(10, std::floor(std::log10(max(statistics.high - statistics.low, 1e-20))) - 2);
  return std::round(value / step) / (1 / step);
}

/// A surface gives all that it encloses. On a slice, a hollow gives all that is as dark, and material its like.
std::array<double, 2> range_around(App& app, const Spot& spot) {
  const std::array surface = range_of_surface(app);
  if (!spot.on_slice) return surface;
  if (spot.snap.value < surface[0]) return {app.volume().voxels.value().range()[0], surface[0]};
  const double tolerance = 0.12 * (app.statistics().high - app.statistics().low);
  return {tidy_value(spot.snap.value - tolerance, app.statistics()),
          tidy_value(spot.snap.value + tolerance, app.statistics())};
}

class WandTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    app.cursor.follow(app);
    app.cursor.draw(canvas);
    draw_chosen_part(app, "drag on it for its range");
    if (!canvas.holds(ImGuiMouseButton_Left)) start_.reset();
    if (const std::optional<Spot> spot = canvas.clicked() ? spot_at(app, canvas.mouse()) : std::nullopt) {
      const Part& part = click(app, *spot);
      if (part.recipe.range) start_ = {canvas.mouse(), *part.recipe.range};
    }
    if (Part* part = chosen_part(app); part != nullptr && start_) drag(app, canvas, part->recipe);
  }

  static Part& click(App& app, const Spot& spot) {
    if (Part* chosen = chosen_part(app); ImGui::GetIO().KeyShift && chosen != nullptr && chosen->recipe.keep) {
      chosen->recipe.keep->at.push_back(spot.snap.source);
      return *chosen;
    }
    if (Part* under = made_part(app, spot.snap.part);
        under != nullptr && under->name != rest_name && !ImGui::GetIO().KeyCtrl) {
      app.tool_state.chosen_part = under->name;
      return *under;
    }
    return add_part(app, {.range = range_around(app, spot), .keep = Keep{.at = {spot.snap.source}}}, spot.on_slice);
  }

  /// Right raises the lower end, and up the upper one.
  void drag(App& app, const Canvas& canvas, Recipe& recipe) const {
    constexpr double slack = 4;  // Pixels, so that a click moves nothing.
    const auto [from, range] = start_.value();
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

  std::optional<std::pair<Float2, std::array<double, 2>>> start_;  ///< Of a drag: the mouse and the range.
};

const Register<Tool, WandTool> wand_tool(
    {42, "Wand",
     "Click a structure to make it a part. Drag sideways for its lowest value, and up or down for its highest. "
     "Shift+click adds a piece to the chosen part, and Ctrl+click makes a new part on an old one",
     'A', "Find"});

}  // namespace
}  // namespace burin::viewer
