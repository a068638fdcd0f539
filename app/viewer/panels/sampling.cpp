#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

class SamplingPanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    if (scene.slice) plane_ = scene.slice;
    if (!plane_) plane_ = Slice{scene.camera.value().target};
    Slice& plane = *plane_;

    heading("Slice");
    bool clips = scene.slice.has_value();
    checkbox("Clip", clips, "Removes what lies in front of the plane, and shows the slice there.");
    const glm::dvec3 normal = normalize_or_zero(to_glm(plane.normal));
    const double target = dot(to_glm(scene.camera.value().target), normal);
    const double reach = 0.7 * pixel_at_target(*scene.camera, {1, 1});
    if (double height = dot(to_glm(plane.point), normal);
        slider("Position", height, {target - reach, target + reach, "%.1f mm"}, "Along the plane's normal.")) {
      plane.point = to_vector(to_glm(plane.point) + normal * (height - dot(to_glm(plane.point), normal)));
    }
    for (const auto& [name, way] : {std::pair("Axial", glm::dvec3{0, 0, 1}),
                                    {"Coronal", {0, 1, 0}},
                                    {"Sagittal", {-1, 0, 0}},
                                    {"Facing", -view_axes(*scene.camera)[2]}}) {
      if (toggle(name, dot(way, normal) > 0.9999, "Turns the plane. For any slant, orbit and press Facing.",
                 column_width(4)))
        plane.normal = to_vector(way);
      ImGui::SameLine();
    }
    ImGui::NewLine();
    scene.slice = clips ? plane_ : std::nullopt;
    refresh(app);
    if (picture_.size()[0] > 0) ImGui::Image(picture_.id(column_width(1)), {column_width(1), column_width(1)});

    heading("Line probe");
    if (app.tool_state.probe_line.size() < 2 || values_.empty()) {
      note("Click two points with the Probe tool.");
    } else {
      const auto [low, high] = std::ranges::minmax(values_);
      const std::string caption =
          fmt::format("{:.4g} to {:.4g}, over {:.1f} mm", low, high,
                      length(to_glm(app.tool_state.probe_line[1]) - to_glm(app.tool_state.probe_line[0])));
      ImGui::PlotLines("##values", values_.data(), static_cast<int>(values_.size()), 0, caption.c_str(), low,
                       high + 0.3F * (high - low), {column_width(1), em(6)});
    }
    choice("Pick at", app.tool_state.pick_rule,
           {{"what is shown", PickRule::visible},
            {"the first opacity", PickRule::first},
            {"the first strong gradient", PickRule::gradient},
            {"full opacity", PickRule::opacity}},
           "Where along the ray the tools land.");
  }

  void refresh(App& app) {
    const std::tuple input(app.volume(), app.scene().time, plane_, app.tool_state.probe_line);
    if (asked_ == input || waiting_) return;
    asked_ = input;
    waiting_ = true;
    const auto job = [this, scene = app.scene(), plane = plane_.value(), ends = app.tool_state.probe_line,
                      index = app.active()](Renderer& renderer) {
      const Picture picture = renderer.slice(scene, plane, 384, index);
      return [this, picture,
              values =
                  ends.size() == 2 ? renderer.probe_line(scene, ends[0], ends[1], 300, index) : std::vector<float>{}] {
        picture_.upload(picture);
        values_ = values;
        waiting_ = false;
      };
    };
    app.worker.post(job, [this](const std::string& /*shown in the status line*/) { waiting_ = false; });
  }

  std::optional<Slice> plane_;
  std::optional<std::tuple<SceneVolume, double, std::optional<Slice>, std::vector<Vector>>> asked_;
  bool waiting_ = false;
  Texture picture_;
  std::vector<float> values_;
};

const Register<Panel, SamplingPanel> sampling_panel({45, "Slice", "A plane and a line through the deformed volume"});

}  // namespace
}  // namespace burin::viewer
