#include "app/viewer/flow.h"

#include "app/viewer/canvas.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

constexpr int flow_steps = 48;

/// They start evenly over the picture, heading to the right.
std::vector<ParticleTrail> trails_in_view(Renderer& renderer, const Scene& scene, int volume, Steering steering) {
  const DepthImage depths = renderer.depth(scene, volume);
  std::vector<Particle> particles;
  for (int i = 0; i < 2500; ++i) {
    const auto spread = [&](double stride, int side) { return static_cast<int>(std::fmod(i * stride, 1.0) * side); };
    if (const auto snap = depths.at(spread(0.7548777, depths.size[0]), spread(0.5698403, depths.size[1])))
      particles.push_back({snap->position, to_vector(view_axes(depths.camera)[0])});
  }
  const double voxels_in_view =
      pixel_at_target(depths.camera, {1, 1}) / device_volume(renderer, scene, volume).field().voxel_mm;
  return renderer.trace_particles(scene, particles,
                                  {flow_steps, clamp(voxels_in_view / 300, 0.05, 1.5), steering, {}, volume});
}

}  // namespace

void ParticleFlow::draw(App& app, const Canvas& canvas) {
  if (!steering) return;
  if (app.in_gesture() || !app.frames.complete()) return;
  trails_.follow(app.worker, {without_annotations(app.scene()), app.active(), *steering},
                 [scene = app.scene(), index = app.active(), how = *steering](Renderer& renderer) {
                   return trails_in_view(renderer, scene, index, how);
                 });
  constexpr int tail = 10;
  for (int phase = static_cast<int>(20 * ImGui::GetTime()); const ParticleTrail& trail : trails_.value) {
    const int head = (phase += 17) % (flow_steps + tail);
    for (int i = max(head - tail, 0); i < min(head, static_cast<int>(trail.points.size()) - 1); ++i) {
      const std::vector<ImVec2> ends = canvas.to_screen(std::vector{trail.points[i], trail.points[i + 1]});
      if (ends.size() == 2 && !app.cursor.hides(trail.points[i], 0))
        ImGui::GetWindowDrawList()->AddLine(ends[0], ends[1],
                                            IM_COL32(20, 110, 235, 255 * (i - head + tail + 1) / tail), em(0.14F));
    }
  }
  app.window.wake_in(0.04);
}

}  // namespace burin::viewer
