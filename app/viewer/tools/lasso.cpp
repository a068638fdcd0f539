#include "cuda/edit/lasso.h"
#include <algorithm>
#include <map>
#include <variant>

#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/timeline.h"

namespace burin::viewer {
namespace {

enum class LassoOnPart : std::uint8_t { assign, take_away };

/// The nearest point that shows within an outline, and the part that shows most there.
std::optional<Snap> survey_outline(const App& app, const std::vector<Float2>& outline) {
  constexpr int stride = 2;
  const LassoSolid flat{{{{1, 0, 0}, {0, 1, 0}, {}}, {}}, outline.data(), static_cast<int>(outline.size()), 0, 1, 1e9F};
  const DepthImage& image = app.cursor.image();
  std::optional<Snap> nearest;
  float least = no_depth;
  std::map<std::string, int> pixels;
  for (int y = 0; y < image.size[1]; y += stride) {
    for (int x = 0; x < image.size[0]; x += stride) {
      const std::optional<Snap> snap = app.cursor.at({to_float(x), to_float(y)});
      if (!snap || flat.outside({to_float(x), to_float(y), 0}) > 0) continue;
      ++pixels[snap->part];
      if (const float depth = image.depths[y * image.size[0] + x]; depth < least)
        std::tie(nearest, least) = std::pair(snap, depth);
    }
  }
  if (nearest) nearest->part = std::ranges::max_element(pixels, {}, &std::pair<const std::string, int>::second)->first;
  return nearest;
}

/// Adds to the chosen part if a lasso made that, and otherwise makes one from what shows.
void assign(App& app, const Lasso& lasso, const std::string& shown_part) {
  Part* chosen = chosen_part(app);
  if (chosen != nullptr && !chosen->recipe.within.empty() && chosen->recipe.within.back().lasso) {
    chosen->recipe.within.push_back({.part = chosen->recipe.within.back().part, .lasso = lasso});
  } else if (shown_part.empty()) {
    add_part(app, {.range = range_of_surface(app), .within = {{.lasso = lasso}}});
  } else {
    add_part(app, {.within = {{.part = {shown_part}, .lasso = lasso}}});
  }
}

class LassoTool : public Tool {
  void options(App& app) override {
    choice("It", use_,
           {{"erases the inside", LassoAction::erase},
            {"erases the outside", LassoAction::keep},
            {"adds to a part", LassoOnPart::assign},
            {"takes from a part", LassoOnPart::take_away},
            {"tags", LassoAction::tag}},
           "What the next outline does.");
    if (amount("Depth", depth_, {0, 200 * app.scan().voxel_mm(), depth_ ? "%.1f mm" : "right through"},
               "From the nearest surface within the outline. It changes a lasso just drawn.")) {
      if (Lasso* lasso = last_lasso(app)) lasso->depth = depth_;
    }
    if (std::holds_alternative<LassoOnPart>(use_)) chosen_part_controls(app, false);
  }

  /// The last lasso, if it is the latest work of its kind.
  Lasso* last_lasso(App& app) const {
    if (std::holds_alternative<LassoAction>(use_))
      return !app.edits().empty() && app.edits().back().type == EditType::lasso ? &app.edits().back().lasso : nullptr;
    Part* part = chosen_part(app);
    if (part == nullptr) return nullptr;
    std::vector<PartRegion>& regions =
        std::get<LassoOnPart>(use_) == LassoOnPart::assign ? part->recipe.within : part->recipe.without;
    return !regions.empty() && regions.back().lasso ? &*regions.back().lasso : nullptr;
  }

  void use(App& app, const Canvas& canvas) override {
    if (canvas.clicked()) outline_ = {canvas.mouse()};
    if (escape_pressed()) outline_.clear();
    if (outline_.empty()) return;
    if (!canvas.holds()) return finish(app, std::exchange(outline_, {}));
    if (length(canvas.mouse() - outline_.back()) >= 4 && outline_.size() < 2000) outline_.push_back(canvas.mouse());
    std::vector<ImVec2> line;
    for (std::size_t i = 0; i <= outline_.size(); ++i) line.push_back(canvas.to_screen(outline_[i % outline_.size()]));
    mark_line(line);
  }

  void finish(App& app, const std::vector<Float2>& outline) const {
    if (outline.size() < 3) return;
    bool deformed = app.scene().explode != 0;
    for_each_warp(app.volume(), [&](const Warp& /*warp*/) { deformed = true; });
    if (deformed) return app.say("A lasso lies in the undeformed volume: draw it before the warps and the explosion");
    const std::optional<Snap> nearest = survey_outline(app, outline);
    if (!nearest) return app.say("Nothing shows within the lasso");

    const Camera& view = app.scene().camera.value();
    const Projection camera = project(view, app.scene().size);
    const float depth = dot(camera.to_view.z, float3_of(nearest->position) - camera.eye);
    Lasso lasso{{}, view.height ? std::nullopt : std::optional(view.eye), to_vector(camera.to_view.z), depth_};
    for (const Float2& pixel : outline) lasso.outline.push_back(to_vector(camera.world_point(pixel, depth)));
    if (const auto* action = std::get_if<LassoAction>(&use_)) {
      app.edits().push_back(
          {.type = EditType::lasso, .tag = app.tool_state.brush.tag, .lasso = lasso, .action = *action});
      if (*action == LassoAction::tag) show_tag(app, app.tool_state.brush.tag);
    } else if (std::get<LassoOnPart>(use_) == LassoOnPart::assign) {
      assign(app, lasso, nearest->part == rest_name ? "" : nearest->part);
    } else if (Part* part = made_part(app, nearest->part)) {
      app.select({"Parts", 0, part->name});
      part->recipe.without.push_back({.lasso = lasso});
    } else {
      app.say("No part that was found in the scan shows within the lasso");
    }
  }

  std::variant<LassoAction, LassoOnPart> use_ = LassoAction::erase;
  std::optional<double> depth_;
  std::vector<Float2> outline_;  ///< In the scene's pixels.
};

const Register<Tool, LassoTool> lasso_tool({40, "Lasso", Icon::lasso, 'X',
                                            "Drag an outline around what is to go, to stay, or to become a part.",
                                            Orbits::never});

}  // namespace
}  // namespace burin::viewer
