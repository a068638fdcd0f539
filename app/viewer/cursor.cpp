#include "app/viewer/cursor.h"

#include <fmt/format.h>

#include "app/viewer/canvas.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {

void Cursor::follow(App& app, bool needed, bool over_windows) {
  const Scene& scene = app.scene();
  fits_ = image().size == scene.size && image().camera == scene.camera;
  if (!needed || app.in_gesture() || !app.frames.complete()) return;
  Scene asked = scene;
  if (over_windows) asked.volumes[app.active()].cutaways.clear();
  depths_.follow(app.worker, {without_annotations(asked), app.active()},
                 [asked, index = app.active()](Renderer& renderer) { return renderer.depth(asked, index); });
}

std::optional<Snap> Cursor::at(const Float2& pixel) const {
  if (!fits_ || min(pixel.x, pixel.y) < 0 || max(pixel.x, pixel.y) > 1e5F) return std::nullopt;
  return image().at(to_int(pixel.x), to_int(pixel.y));
}

bool Cursor::hides(const Vector& world, double slack) const {
  if (!fits_) return false;
  const Projection camera = project(image().camera, image().size);
  const Float3 seen = camera.to_view * (float3_of(world) - camera.eye);
  const std::optional<Snap> there = seen.z > 0 ? at(camera.pixel_of(seen)) : std::nullopt;
  return there &&
         dot(camera.to_view.z, float3_of(world) - float3_of(there->position)) > slack + 4 * camera.pixel_mm(seen.z);
}

void Cursor::draw(const Canvas& canvas, double radius) const {
  const std::optional<Snap> centre =
      canvas.hovered() || canvas.holds(ImGuiMouseButton_Left) ? at(canvas.mouse()) : std::nullopt;
  if (!centre) return;
  const double pixel_mm = canvas.pixel_mm(centre->position);
  if (radius == 0) radius = em(0.8F) / canvas.zoom() * pixel_mm;

  constexpr int spokes = 64;
  const auto spoke = [](int i) { return turn(Float2{1, 0}, 2 * pi * to_float(i) / spokes); };
  std::array<float, spokes> lengths{};
  for (int i = 0; i < spokes; ++i) {
    auto step = static_cast<float>(radius / pixel_mm);
    for (int halving = 0; halving < 9; ++halving) {
      step /= 2;
      const std::optional<Snap> there = at(canvas.mouse() + spoke(i) * (lengths.at(i) + step));
      if (there && length(to_glm(there->position) - to_glm(centre->position)) < radius) lengths.at(i) += step;
    }
  }
  std::vector<ImVec2> ring;
  for (int i = 0; i <= spokes; ++i) {
    float sum = 0;  // Over its neighbours, since depths are known only at whole pixels.
    for (int k = -2; k <= 2; ++k) sum += lengths.at((i + k + spokes) % spokes);
    ring.push_back(canvas.to_screen(canvas.mouse() + spoke(i) * (sum / 5)));
  }
  mark_line(ring);
  const ImVec2 corner = ImGui::GetWindowPos();
  mark_text({corner.x + em(0.8F), corner.y + em(0.6F)},
            canvas.app().describe(centre->position, centre->value, centre->part));
}

}  // namespace burin::viewer
