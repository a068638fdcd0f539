#include "app/viewer/app.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/diagnostics/stage_pictures.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

struct Step {
  const char* name;
  const char* sentence;
};

constexpr std::array<Step, 8> steps{{
    {"1 Depth", "A ray from each pixel finds where the scan first reaches the isovalue. Nearer is lighter."},
    {"2 Normals", "The scan's gradient at each hit tells which way the surface faces."},
    {"3 Curvature", "Second derivatives tell how it bends: red is convex, blue is concave, and green is a saddle."},
    {"4 Raw directions", "Lines should follow the max curvature, but on round or flat parts that is mostly noise."},
    {"5 Smoothed", "Neighbours are averaged. Where they disagree, lines follow parallel slices instead."},
    {"6 Tone", "The direct light, dimmed in hollows, sets how much ink each place needs."},
    {"7 Streamlines", "Evenly spaced lines grow in rounds: each line seeds its neighbours. This round's are red."},
    {"8 Strokes", "Lines swell with the darkness and taper at their ends. Silhouettes and creases go on top."},
}};
constexpr std::size_t streamlines = 6;

struct Results {
  std::array<Picture, steps.size()> pictures;
  std::vector<PlacedLine> lines;
};

Results run_stages(Renderer& renderer, Scene scene) {
  const Style drawn = has_strokes(scene.style) ? scene.style : Style::ink;
  scene.print = {};
  scene.style = Style::curvature;
  const Picture curvature = renderer.draw(scene);
  scene.style = drawn;
  const auto paint = [&](const Scene& of, Intermediate which) {
    return paint_stage(renderer.intermediate(of, which), which);
  };
  Scene unsmoothed = scene;
  unsmoothed.hatch.smoothing = 0;
  const Picture raw_directions = paint(unsmoothed, Intermediate::directions);
  const Picture strokes = renderer.draw(scene);
  return {{paint(scene, Intermediate::depth),
           paint(scene, Intermediate::normal),
           curvature,
           raw_directions,
           paint(scene, Intermediate::directions),
           paint(scene, Intermediate::tone),
           {},
           strokes},
          RenderState::of(renderer).run(scene, [](Pipeline& pipeline, const Scene& /*resolved*/) {
            return read_streamlines(pipeline.illustration());
          })};
}

class PipelineDrawer : public Drawer {
  void options(App& /*app*/) override {
    if (!slider("Round", round_, {1, placement_rounds, "%d"}, "Replays the placement of the streamlines.")) return;
    chosen_ = streamlines;
    paint_round();
  }

  void draw(App& app) override {
    refresh(app);
    ImGui::TextWrapped("%s", steps.at(chosen_).sentence);
    const ImVec2 room = ImGui::GetContentRegionAvail();
    // Two rows, where that makes the pictures larger.
    const std::size_t rows = room.y / 2 - em(1.5F) > room.x / steps.size() ? 2 : 1;
    const ImVec2 cell{max(column_width(static_cast<int>(steps.size() / rows)), 1.0F),
                      max(room.y / static_cast<float>(rows) - em(1.7F), 1.0F)};
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (i % (steps.size() / rows) != 0) ImGui::SameLine();
      thumbnail(i, {cell.x, min(cell.y, 1.3F * cell.x)});
    }
    if (shown_ == app.scene() && chosen_ + 1 < steps.size()) app.shown_instead = &textures_.at(chosen_);
  }

  void thumbnail(std::size_t i, const ImVec2& cell) {
    Texture& texture = textures_.at(i);
    ImGui::BeginGroup();
    if (ImGui::InvisibleButton(steps.at(i).name, cell)) chosen_ = i;
    log_control(steps.at(i).name);
    tooltip(std::string(steps.at(i).name) + ". " + steps.at(i).sentence);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImVec2 low = ImGui::GetItemRectMin();
    list.AddRectFilled(low, ImGui::GetItemRectMax(), IM_COL32_WHITE);
    if (texture.size()[0] > 0) {
      const float scale = min(cell.x / to_float(texture.size()[0]), cell.y / to_float(texture.size()[1]));
      const ImVec2 margin{(cell.x - scale * to_float(texture.size()[0])) / 2,
                          (cell.y - scale * to_float(texture.size()[1])) / 2};
      list.AddImage(texture.id(cell.x), {low.x + margin.x, low.y + margin.y},
                    {low.x + cell.x - margin.x, low.y + cell.y - margin.y});
    }
    if (i == chosen_) list.AddRect(low, ImGui::GetItemRectMax(), ImGui::GetColorU32(accent_color), 0, 0, em(0.25F));
    ImGui::PushFont(small_font());
    short_text(steps.at(i).name, cell.x);
    ImGui::PopFont();
    ImGui::EndGroup();
  }

  void paint_round() {
    if (shown_) textures_[streamlines].upload(paint_lines(lines_, shown_->size, round_ - 1));
  }

  /// The stages are drawn once the picture itself is complete.
  void refresh(App& app) {
    if (asked_ == app.scene() || !app.frames.complete() || app.in_gesture() || app.worker.busy()) return;
    asked_ = app.scene();
    app.post([this, scene = app.scene()](Renderer& renderer) {
      return [this, scene, results = std::make_shared<Results>(run_stages(renderer, scene))] {
        for (std::size_t i = 0; i < steps.size(); ++i) textures_.at(i).upload(results->pictures.at(i));
        lines_ = std::move(results->lines);
        shown_ = scene;
        paint_round();
      };
    });
  }

  std::optional<Scene> asked_, shown_;
  std::array<Texture, steps.size()> textures_;
  std::vector<PlacedLine> lines_;
  std::size_t chosen_ = steps.size() - 1;
  int round_ = placement_rounds;
};

const Register<Drawer, PipelineDrawer> pipeline_drawer({30, "Pipeline", Icon::pipeline,
                                                        "How a scan becomes a drawing, stage by stage"});

}  // namespace
}  // namespace burin::viewer
