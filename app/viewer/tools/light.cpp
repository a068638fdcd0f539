#include "app/viewer/canvas.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

/// The light is a point on a dome over the picture.
class LightTool : public Tool {
  void options(App& app) override {
    if (button("Usual light", "From the upper left")) app.scene().light = Scene().light;
    if (has_strokes(app.scene().style))
      slider("Shadows", app.scene().hatch.shadows, app.resolved().hatch.shadows, {0, 1, "× %.2f"},
             "The strength of cast shadows.");
  }

  void use(App& app, const Canvas& canvas) override {
    Scene& scene = app.scene();
    const Float2 middle{0.5F * to_float(scene.size[0]), 0.5F * to_float(scene.size[1])};
    const float radius = 0.9F * min(middle.x, middle.y);
    if (canvas.holds()) {
      Float2 on_dome = (canvas.mouse() - middle) * (1 / radius);
      if (length(on_dome) > 1) on_dome = normalize(on_dome);
      const auto rounded = [](double x) { return std::round(1000 * x) / 1000; };
      scene.light = {rounded(on_dome.x), rounded(-on_dome.y), rounded(sqrt(saturate(1 - dot(on_dome, on_dome))))};
    }
    const Float3 light = normalize(float3_of(scene.light));
    const ImVec2 lamp = canvas.to_screen(middle + Float2{light.x, -light.y} * radius);
    const ImU32 color = ImGui::GetColorU32(accent_color);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddCircle(canvas.to_screen(middle), radius * canvas.zoom(), color, 96, em(0.08F));
    list.AddLine(canvas.to_screen(middle), lamp, color, em(0.12F));
    list.AddCircleFilled(lamp, em(0.75F), color);
    list.AddCircleFilled(lamp, em(0.5F), IM_COL32(255, 245, 200, 255));
  }
};

const Register<Tool, LightTool> light_tool({120, "Light", Icon::light, 'L', "Drag the lamp over the figure.",
                                            Orbits::never});

}  // namespace
}  // namespace burin::viewer
