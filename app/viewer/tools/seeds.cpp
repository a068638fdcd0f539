#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

void draw_seeds(const Canvas& canvas, const SeedStroke& stroke, const Color& color) {
  // A dark core in a light rim shows on any tissue, and on the part itself.
  const Float3 tone = float3_of(color) * 0.6F;
  const std::array<std::pair<ImU32, float>, 2> coats{
      {{IM_COL32_WHITE, em(0.12F)}, {ImGui::GetColorU32({tone.x, tone.y, tone.z, 1}), 0}}};
  for (const auto& [ink, rim] : coats) {
    std::optional<ImVec2> before;
    for (const Vector& point : stroke.path) {
      const std::optional<ImVec2> at = canvas.hides(point, stroke.radius) ? std::nullopt : canvas.to_screen(point);
      const float radius = canvas.on_screen(stroke.radius, point) + rim;
      if (at) ImGui::GetWindowDrawList()->AddCircleFilled(*at, radius, ink);
      if (at && before) ImGui::GetWindowDrawList()->AddLine(*before, *at, ink, 2 * radius);
      before = at;
    }
  }
}

/// A new part shares out what the other seeded parts do, or else the thing that its first stroke lies on. On a
/// slice that is all but the air.
Recipe recipe_for(App& app, const Spot& spot) {
  for (const Part& part : app.volume().parts) {
    if (part.recipe.seeds.empty()) continue;
    Recipe same = part.recipe;
    same.seeds.clear();
    return same;
  }
  if (!spot.on_slice && !spot.snap.part.empty() && spot.snap.part != rest_name)
    return {.within = {{.part = {spot.snap.part}}}};
  if (!spot.on_slice) return {.range = range_of_surface(app)};
  const double skin = app.statistics().skin;
  if (spot.snap.value < skin) return {};
  return {.range = std::array{skin, max(skin, app.volume().voxels.value().range()[1])}};
}

class SeedsTool : public Tool {
  void options(App& app) override {
    const double voxel = app.scan().voxel_mm();
    slider("Radius", app.tool_state.seed_radius, {0.5 * voxel, 20 * voxel, "%.3g mm", true},
           "Of the next stroke of seeds.");
    chosen_part_controls(app, true);
  }

  /// Seeds lie in the undeformed volume. They would hide the figure, so other tools show only the selected part's.
  void show(App& app, const Canvas& canvas, bool /*live*/) override {
    if (!canvas.is_slice() && (!app.volume().deform.empty() || app.scene().explode != 0)) return;
    for (const Part& part : app.volume().parts) {
      if (app.tool != "Seeds" && &part != chosen_part(app)) continue;
      for (const SeedStroke& stroke : part.recipe.seeds)
        draw_seeds(canvas, stroke, part.color.value_or(Color{1, 0.7, 0.3}));
    }
  }

  void use(App& app, const Canvas& canvas) override {
    app.tool_state.seed_radius = clamp(app.tool_state.seed_radius * canvas.take_scaling(), 0.01, 1000.0);
    const Part* chosen = chosen_part(app);
    for (const SeedStroke& stroke : shown_)
      draw_seeds(canvas, stroke, (chosen != nullptr ? chosen->color : std::nullopt).value_or(Color{1, 0.7, 0.3}));
    canvas.draw_cursor(app.tool_state.seed_radius);
    canvas.holds() ? paint(app, canvas) : lift(app);
  }

  void paint(App& app, const Canvas& canvas) {
    const double radius = app.tool_state.seed_radius;
    const Float2 from = mouse_.value_or(canvas.mouse());
    mouse_ = canvas.mouse();
    const int steps = to_int(clamp(length(*mouse_ - from), 1.0F, 1e4F));
    for (int i = 1; i <= steps; ++i) {
      const std::optional<Spot> spot = canvas.spot(mix(from, *mouse_, to_float(i) / to_float(steps)));
      if (!spot) continue;
      const double apart =
          strokes_.empty() ? 1e30 : length(to_glm(spot->snap.source) - to_glm(strokes_.back().path.back()));
      if (apart < 0.7 * radius) continue;
      if (strokes_.empty()) first_ = *spot;
      // A stroke breaks where the surface does.
      if (apart > 2 * radius + 4 * canvas.pixel_mm(spot->snap.position)) {
        strokes_.push_back({{}, radius});
        shown_.push_back({{}, radius});
      }
      strokes_.back().path.push_back(spot->snap.source);
      shown_.back().path.push_back(spot->snap.position);
    }
  }

  /// The solve waits for the end of the stroke.
  void lift(App& app) {
    mouse_.reset();
    shown_.clear();
    if (strokes_.empty()) return;
    Part* part = chosen_part(app);
    if (part == nullptr || part->recipe.seeds.empty()) part = &add_part(app, recipe_for(app, first_), first_.on_slice);
    part->recipe.seeds.insert(part->recipe.seeds.end(), strokes_.begin(), strokes_.end());
    strokes_.clear();
    // Seeds in the air bring that into what is shared out.
    if (!first_.on_slice || !part->recipe.range || first_.snap.value >= (*part->recipe.range)[0]) return;
    for (Part& other : app.volume().parts) {
      if (!other.recipe.seeds.empty()) other.recipe.range.reset();
    }
  }

  std::optional<Float2> mouse_;
  Spot first_;
  std::vector<SeedStroke> strokes_, shown_;  ///< Under way: in the undeformed volume, and where they are seen.
};

const Register<Tool, SeedsTool> seeds_tool({60, "Seeds", Icon::seeds, 'S',
                                            "Paint inside a structure. Press Enter, and paint what surrounds it. Each "
                                            "voxel joins the seeds that it is most like.",
                                            Orbits::never, true});

}  // namespace
}  // namespace burin::viewer
