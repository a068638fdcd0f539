#include "host/raycast/shadow_pass.h"

#include <algorithm>

#include "cuda/raycast/shadow.h"
#include "host/image/smoothing.h"

namespace burin {
namespace {

/// The same scene through an orthographic camera at the light, which holds all of the bodies that the picture does.
Scene seen_from_lamp(const Frame& frame, const std::vector<PlannedBody>& bodies) {
  const glm::dvec3 to_lamp = to_glm(transpose(frame.camera.to_view) * frame.light);
  const Float3 aside = abs(frame.light.z) < 0.99F ? cross(frame.light, Float3{0, 0, 1}) : Float3{0, 1, 0};
  Camera lamp{to_vector(to_lamp), {}, to_vector(transpose(frame.camera.to_view) * aside)};
  const glm::dmat3 axes = view_axes(lamp);
  std::vector<glm::dvec3> corners;
  for (const PlannedBody& body : bodies)
    std::ranges::copy(frame.content.volume_of(body).corners(), std::back_inserter(corners));
  Box all;
  for (const glm::dvec3& corner : corners) all.add(corner * axes);
  const Float2 depths = frame.depth_range(corners);
  Box shown;
  for (int i = 0; i < 8; ++i) {
    const Float2 corner{to_float(i % 2 * frame.size.x), to_float(i / 2 % 2 * frame.size.y)};
    shown.add(to_glm(frame.camera.world_point(corner, max(i < 4 ? depths.x : depths.y, 0.0F))) * axes);
  }
  const Box box{glm::max(all.low, shown.low), glm::min(all.high, shown.high)};
  const glm::dvec3 sides = glm::max(box.sides(), static_cast<double>(frame.pixel_mm));
  constexpr double max_side = 512;
  const double pixel = max(5.0 * frame.unit * frame.pixel_mm, max(sides.x, sides.y) / max_side);

  Scene scene = frame.scene;
  scene.size = {static_cast<int>(sides.x / pixel) + 8, static_cast<int>(sides.y / pixel) + 8};
  const glm::dvec3 eye = axes * glm::dvec3{box.middle().x, box.middle().y, all.low.z - 0.01 * all.sides().z - pixel};
  scene.camera = {to_vector(eye), to_vector(eye - to_lamp * all.sides().z), lamp.up, lamp.fov, pixel * scene.size[1]};
  scene.step = max(scene.step, 1.0);
  return scene;
}

}  // namespace

void ShadowPass::run(const Frame& frame, BodyCaster& caster, const std::vector<PlannedBody>& bodies,
                     const SurfaceCells& cells, float voxel_mm) {
  const Scene scene = seen_from_lamp(frame, bodies);
  const Frame lamp{frame.content, scene, frame.index};
  const PlanarImage planes = lamp_view_.resize(lamp.size, 5);
  caster.cast(lamp, bodies, {planes, planes.plane(1), planes.plane(4), {}});

  const float extent_mm = min(static_cast<float>(frame.volume.diagonal()), 2048 * frame.unit * frame.pixel_mm);
  CastShadows kernel{cells.camera,
                     cells.surface,
                     lamp.camera,
                     planes,
                     {},
                     1.2F * lamp.pixel_mm + 0.4F * voxel_mm,
                     0.45F * extent_mm,
                     shadow_.resize(cells.visibility.size, 2).plane(1)};
  for (int i = 0; i < CastShadows::taps; ++i) {  // A golden spiral.
    const float radius = 2.2F * std::sqrt((to_float(i) + 0.5F) / CastShadows::taps);
    kernel.offsets[i] = Float2{std::cos(2.4F * to_float(i)), std::sin(2.4F * to_float(i))} * radius;
  }
  launch(frame.device, over(shadow().size), kernel);
  smooth<1>(frame.device, {cells.camera, cells.surface.depth, cells.surface.body}, kernel.shadow, shadow(),
            4 * frame.unit / to_float(cells.side));
}

}  // namespace burin
