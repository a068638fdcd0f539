#include <algorithm>
#include <utility>

#include "app/viewer/tools/finding.h"
#include "app/viewer/tools/likeness.h"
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

bool has_seeds(const Part& part) { return !part.recipe.seeds.empty(); }

bool is_air(App& app, const Spot& spot) { return spot.on_slice && spot.snap.value < app.statistics().skin; }

/// Air around the body, and not a hollow in it: at least half of the ways along the axes meet nothing.
bool is_background(App& app, const Spot& spot) {
  const Field field = field_of(app.scan(), app.scan().voxels);
  int open_ways = 0;
  for (int way = 0; way < 6 && is_air(app, spot); ++way) {
    Float3 at = float3_of(spot.snap.source);
    const auto is_in_scan = [&] { return field.margin(field.to_voxel(at)) >= 0; };
    while (is_in_scan() && field.value(at) < app.statistics().skin)
      at[way / 2] += way % 2 == 0 ? field.voxel_mm : -field.voxel_mm;
    open_ways += is_in_scan() ? 0 : 1;
  }
  return open_ways >= 3;
}

Recipe all_but_air(App& app) {
  const double skin = app.statistics().skin;
  return {.range = std::array{skin, max(skin, app.volume().voxels.value().range()[1])}};
}

/// A new part shares out the seeded part that its first stroke lies on, or else the thing that this lies on.
Recipe recipe_for(App& app, const Spot& spot) {
  if (is_air(app, spot)) return {};
  const Part* under = made_part(app, spot.snap.part);
  for (const Part& part : app.volume().parts) {
    if (!has_seeds(part) || (part.recipe.keep && &part != under)) continue;
    Recipe same = part.recipe;
    same.seeds.clear();
    return same;
  }
  if (spot.on_slice) return all_but_air(app);
  if (!spot.snap.part.empty() && spot.snap.part != rest_name) return {.within = {{.part = {spot.snap.part}}}};
  return {.range = range_of_surface(app)};
}

/// Seeds in the air bring that into what is shared out, but not for a part that keeps to one structure.
void share_out_air(App& app) {
  for (Part& part : app.volume().parts) {
    if (has_seeds(part) && !part.recipe.keep) part.recipe.range.reset();
  }
}

/// A stroke beyond the structure that its part keeps to brings in the structure there.
void add_seeds(App& app, Part& part, const Spot& spot, const std::vector<SeedStroke>& strokes) {
  Recipe& recipe = part.recipe;
  recipe.seeds.insert(recipe.seeds.end(), strokes.begin(), strokes.end());
  if (recipe.keep && spot.on_slice && !is_air(app, spot) && recipe.range && spot.snap.part != part.name) {
    const auto [low, high] = *recipe.range;
    recipe.range = {min(low, spot.snap.value), max(high, spot.snap.value)};
    recipe.keep->at.push_back(spot.snap.source);
  }
  if (is_air(app, spot)) share_out_air(app);
}

/// One stroke says too little for a random walk. So the first part on a slice keeps to the structure that it lies on.
void start_seeded_part(App& app, const Spot& spot, const std::vector<SeedStroke>& strokes) {
  const bool is_first = std::ranges::none_of(app.volume().parts, has_seeds);
  const auto add = [&app, spot, strokes](Recipe recipe) -> Part& {
    recipe.seeds = strokes;
    return add_part_at(app, std::move(recipe), spot);
  };
  if (is_first && spot.on_slice && !is_air(app, spot)) {
    return find_structure(app, spot.snap, [&app, spot, strokes, add](const Recipe& found) {
      // The search for an earlier stroke may have made the part meanwhile.
      if (Part* made = chosen_part(app); made != nullptr && has_seeds(*made))
        return add_seeds(app, *made, spot, strokes);
      add(found);
    });
  }
  Recipe recipe = recipe_for(app, spot);
  const bool surrounds = !recipe.keep && std::ranges::any_of(app.volume().parts, [](const Part& part) {
    return has_seeds(part) && part.recipe.keep;
  });
  Part& part = add(std::move(recipe));
  if (surrounds && !app.scene().slice) part.opacity = enclosing_opacity;
  if (is_air(app, spot)) share_out_air(app);
  if (!is_background(app, spot)) return;
  part.visible = false;
  app.say("This part takes the air around the body, so it is hidden");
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
    const std::vector<SeedStroke> strokes = std::exchange(strokes_, {});
    Part* part = chosen_part(app);
    part != nullptr&& has_seeds(*part) ? add_seeds(app, *part, first_, strokes)
                                       : start_seeded_part(app, first_, strokes);
  }

  std::optional<Float2> mouse_;
  Spot first_;
  std::vector<SeedStroke> strokes_, shown_;  ///< Under way: in the undeformed volume, and where they are seen.
};

const Register<Tool, SeedsTool> seeds_tool(
    {60, "Seeds", Icon::seeds, 'S',
     "Paint inside a structure. If it takes too much, press Enter, and paint what does not belong to it.",
     Orbits::never, true});

}  // namespace
}  // namespace burin::viewer
