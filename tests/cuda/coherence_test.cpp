#include "host/render/render_state.h"
#include "tests/cuda/serial_placement.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// The share of the ink, layer by layer, that lies within a pixel of the last frame's, moved with the surface.
double steadiness(Scene scene, Shot shot, int frames) {
  Renderer renderer(backend());
  Renderer depths(backend());
  scene = renderer.resolve(scene);
  Drawing before = renderer.strokes(scene);
  double least = 1;
  for (int frame = 0; frame < frames; ++frame) {
    scene = depths.resolve(scene);
    const FloatImage depth = depths.intermediate(scene, Intermediate::depth);
    const Projection old = project(scene.camera.value(), scene.size);
    scene.camera = orbit(*scene.camera, {0, 0, 1}, 1);
    const Projection now = project(*scene.camera, scene.size);
    const Drawing after = renderer.strokes(scene, shot);
    Float2 ink;  // Near, and all.
    for (std::size_t i = 0; i < after.layers.size(); ++i) {
      std::vector<Polyline> moved;
      for (const Stroke& stroke : before.layers[i].strokes) {
        moved.emplace_back();
        for (const auto& [x, y, width] : stroke) {
          // A stroke on an outline takes the nearest depth around it, and a sketched one may lie well outside.
          const bool outline = after.layers[i].kind == LayerKind::contour;
          float z = no_depth;
          for (int reach = outline ? 1 : 0; reach <= (outline ? 10 : 1) && !is_surface(z); ++reach) {
            for (int k = 0, side = 2 * reach + 1; k < side * side; ++k) {
              const float seen =
                  depth.values[clamp(to_int(y) + k / side - reach, 0, depth.size[1] - 1) * depth.size[0] +
                               clamp(to_int(x) + k % side - reach, 0, depth.size[0] - 1)];
              if (seen > 0) z = min(z, seen);
            }
          }
          if (is_surface(z))
            moved.back().push_back(now.pixel_of(now.to_view * (old.world_point(Float2{x, y}, z) - now.eye)));
        }
        if (stroke.size() == 1 && !moved.back().empty()) moved.back().push_back(moved.back()[0] + Float2{0.01F, 0});
      }
      const auto distance = distance_to(moved, 2);
      for (const Stroke& stroke : after.layers[i].strokes) {
        for (const auto& [x, y, width] : stroke) ink = ink + Float2{distance({x, y}) <= 1 ? width : 0, width};
      }
    }
    least = min<double>(least, ink.x / ink.y);
    before = after;
  }
  return least;
}

void expect_steady(Scene scene, Style style, int frames) {
  scene.style = style;
  const double with = steadiness(scene, Shot::next, frames);
  const double without = steadiness(scene, Shot::still, 1);
  std::printf("style %d: %.1f%% of the ink stays put, and %.1f%% without coherence\n", static_cast<int>(style),
              100 * with, 100 * without);
  EXPECT_GT(with, 0.85);
  EXPECT_LT(without, with - 0.1);
}

TEST(Coherence, StrokesStayPut) {
  Scene scene = scene_of(volume_of(ring(20, 9), 34), Style::ink);
  scene.size = {300, 240};
  scene.view = "20,35";
  for (const Style style : {Style::ink, Style::pencil, Style::stipple}) expect_steady(scene, style, 2);
}

TEST(Coherence, SketchedContoursStayPut) {
  Scene scene = scene_of(volume_of(ring(20, 9), 34), Style::contour);
  scene.size = {300, 240};
  scene.view = "20,35";
  scene.contour = {.interval = 30, .overlap = 1, .deviation = 5, .translation = 4};
  EXPECT_GT(steadiness(scene, Shot::next, 3), 0.85);
}

TEST(Coherence, StrokesStayPutOnAHead) {
  SKIP_WITHOUT(ch2());
  expect_steady(open_scene(ch2()), Style::ink, 6);
}

TEST(Coherence, AStillNeverDependsOnHistoryAndAFilmKeepsItsTone) {
  Renderer renderer(backend());
  Scene scene = renderer.resolve(scene_of(load_volume("phantom:marker"), Style::ink));
  Picture last;
  for (int frame = 0; frame < 15; ++frame) {
    scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 2);
    last = renderer.draw(scene, Shot::next);
  }
  const Picture still = Renderer(backend()).draw(scene);
  EXPECT_FALSE(last == still);
  EXPECT_GT(psnr(last, still, 12), 33);
  EXPECT_TRUE(renderer.draw(scene) == still);
}

}  // namespace
}  // namespace burin::test
