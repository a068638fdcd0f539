#include "app/viewer/canvas.h"

namespace burin::viewer {
namespace {

void centre_on(App& app, const Float2& pixel) {
  app.pick(pixel, app.active(), [&app](const Vector& hit) {
    Camera& camera = app.scene().camera.value();
    const glm::dvec3 forward = view_axes(camera)[2];
    camera.eye = to_vector(to_glm(hit) - forward * dot(to_glm(hit) - to_glm(camera.eye), forward));
    camera.target = hit;
  });
}

class OrbitTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    if (const auto moved = canvas.drag(ImGuiMouseButton_Left))
      (ImGui::GetIO().KeyShift ? pan_by : orbit_by)(app.scene(), *moved);
    if (canvas.hovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) centre_on(app, canvas.mouse());
  }
};

const Register<Tool, OrbitTool> orbit_tool({0, "Orbit",
                                            "Drag to turn the volume, or with Shift to pan. Double-click to centre",
                                            'O'});

}  // namespace
}  // namespace burin::viewer
