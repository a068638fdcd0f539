#include <fmt/format.h>

#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

/// Three digits of the scan's range.
double tidy_value(double value, const Statistics& statistics) {
  const double step = std::pow(10, std::floor(std::log10(max(statistics.high - statistics.low, 1e-20))) - 2);
  return std::round(value / step) / (1 / step);
}

/// The scan's values in a ball around a point, from `least` up, in order.
std::vector<float> values_around(const Field& field, const Float3& point, float radius, double least) {
  constexpr int side = 13;
  std::vector<float> values;
  for (int i = 0; i < side * side * side; ++i) {
    const Float3 way = vec_cast<float>(cell_at({side, side, side}, i)) * (2.0F / (side - 1)) - Float3{1, 1, 1};
    if (const float value = field.value(point + way * radius); length(way) <= 1 && value >= least)
      values.push_back(value);
  }
  std::ranges::sort(values);
  return values;
}

/// Material gives its like: the values around the point that look much the same on the slices. A few rounds move from
/// the point's own value to the middle of those, so that it matters little where an organ is clicked.
std::array<double, 2> range_of_material(App& app, const Field& field, const Snap& snap) {
  const double span = app.contrast()[1] - app.contrast()[0];
  const auto radius = static_cast<float>(0.08 * length(app.extent().sides()));
  std::vector<float> values = values_around(field, float3_of(snap.source), radius, app.statistics().skin);
  values.insert(std::ranges::upper_bound(values, snap.value), static_cast<float>(snap.value));
  double middle = static_cast<float>(snap.value);
  std::span<const float> alike;
  for (int round = 0; round < 3; ++round) {
    alike = {std::ranges::lower_bound(values, middle - 0.17 * span),
             std::ranges::upper_bound(values, middle + 0.17 * span)};
    middle = alike[alike.size() / 2];
  }
  const double low = alike[alike.size() * 7 / 100];
  const double high = alike[alike.size() * 93 / 100];
  const double margin = 0.12 * (high - low) + 0.005 * span;
  return {tidy_value(min(low, snap.value) - margin, app.statistics()),
          tidy_value(max(high, snap.value) + margin + 0.025 * span, app.statistics())};
}

/// The median distance from a point to where the values leave a range, up to `limit`.
float usual_reach(const Field& field, const Float3& point, const std::array<double, 2>& range, float limit) {
  std::vector<float> reaches;
  for (int i = 0; i < 27; ++i) {
    const Float3 way = normalize(vec_cast<float>(cell_at({3, 3, 3}, i) - Int3{1, 1, 1}));
    float reach = 0;
    const auto is_within = [&](float value) { return value >= range[0] && value <= range[1]; };
    while (reach < limit && is_within(field.value(point + way * reach))) reach += field.voxel_mm;
    reaches.push_back(reach);
  }
  std::ranges::sort(reaches);
  return reaches[reaches.size() / 2];
}

/// A surface gives all that it encloses. On a slice, a hollow gives all that is as dark. Material there is mostly
/// joined to its like elsewhere, so the bridges that are much thinner than it are broken.
Recipe recipe_around(App& app, const Spot& spot) {
  const Keep here{.at = {spot.snap.source}};
  if (!spot.on_slice) return {.range = range_of_surface(app), .keep = here};
  if (spot.snap.value < app.statistics().skin)
    return {.range = {{app.scan().low, app.statistics().skin}}, .keep = here};
  const Field field = field_of(app.scan(), app.scan().voxels);
  const std::array range = range_of_material(app, field, spot.snap);
  const float radius = usual_reach(field, float3_of(spot.snap.source), range, 7 * field.voxel_mm) / 2;
  return {.range = range,
          .open = radius >= 1.5F * field.voxel_mm ? std::optional<double>(radius) : std::nullopt,
          .keep = here};
}

class WandTool : public Tool {
  void options(App& app) override { chosen_part_controls(app, true); }

  void use(App& app, const Canvas& canvas) override {
    canvas.draw_cursor();
    if (!canvas.holds()) start_.reset();
    if (const std::optional<Spot> spot = canvas.clicked() ? canvas.spot(canvas.mouse()) : std::nullopt) {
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
      app.select({"Parts", 0, under->name});
      return *under;
    }
    return add_part(app, recipe_around(app, spot), spot.on_slice);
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
    {50, "Wand", Icon::wand, 'A',
     "Click a structure to make it a part; for inner ones, on a slice. Drag to change its range of values.",
     Orbits::beside_the_figure, true});

}  // namespace
}  // namespace burin::viewer
