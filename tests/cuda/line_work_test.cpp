// What makes a drawing read: shadows, halos, directions, widths for print, and smooth shading and edges.
#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// From the front, at 4 pixels to a millimetre. World x runs to the left, and z up.
Scene from_front(const Distance& distance, Style style = Style::ink) {
  Scene scene = scene_of(volume_of(distance, 42, Grid::upright), style);
  scene.size = {300, 300};
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 75};
  return scene;
}

float tone_at(Renderer& renderer, const Scene& scene, int x, int y) {
  return renderer.intermediate(scene, Intermediate::tone).values.at(y * scene.size[0] + x);
}

template <class Visit>
void for_each_segment(const Drawing& drawing, const Visit& visit) {
  for (const StrokeLayer& layer : drawing.layers) {
    for (const Stroke& stroke : layer.strokes) {
      for (std::size_t i = 1; i < stroke.size(); ++i)
        visit(layer, Float2{stroke[i][0], stroke[i][1]},
              Float2{stroke[i][0] - stroke[i - 1][0], stroke[i][1] - stroke[i - 1][1]}, stroke[i][2]);
    }
  }
}

/// The mean of the first layer's squared upward component.
double uprightness(const Drawing& drawing, const std::string& part = "") {
  Float2 sums;
  for_each_segment(drawing, [&](const StrokeLayer& layer, const Float2& /*at*/, const Float2& step, float /*width*/) {
    if (layer.kind == LayerKind::hatch && layer.part == part) sums = sums + Float2{square(step.y), dot(step, step)};
  });
  return sums.x / sums.y;
}

TEST(LineWork, AShadowFallsAwayFromTheLight) {
  // A ball 16 mm before a wall, lit at 45° from the left: its shadow's middle lies 16 mm to its right.
  Scene scene = from_front([](const glm::dvec3& p) { return min(p.y + 10, length(p - glm::dvec3{0, 6, 0}) - 6); });
  scene.light = {-1, 0, 1};
  Renderer renderer(backend());
  const auto tones = [&](double shadows) {
    scene.hatch.shadows = shadows;
    return std::array{tone_at(renderer, scene, 150 + 64, 150), tone_at(renderer, scene, 150 - 64, 150),
                      tone_at(renderer, scene, 150 + 64, 150 + 24)};
  };
  const auto without = tones(0);
  const auto with = tones(1);
  EXPECT_GT(without[0] - with[0], 0.25);
  EXPECT_NEAR(with[1], without[1], 0.01);
  EXPECT_GT(without[2] - with[2], 0.15 * (without[0] - with[0])) << "its edge is soft";
  EXPECT_LT(without[2] - with[2], 0.85 * (without[0] - with[0]));
}

TEST(LineWork, TheShadedSideHasARimOfReflectedLightAndAHeavierOutline) {
  Scene scene = from_front(ball({}, 30));
  scene.light = {-1, 0, 0.6};
  Renderer renderer(backend());
  EXPECT_GT(tone_at(renderer, scene, 266, 150), tone_at(renderer, scene, 232, 150) + 0.12);
  Float2 widths;
  for_each_segment(renderer.strokes(scene),
                   [&](const StrokeLayer& layer, const Float2& at, const Float2& /*step*/, float width) {
                     if (layer.kind != LayerKind::contour) return;
                     EXPECT_NEAR(length(at - Float2{150, 150}), 120, 0.6);
                     if (abs(at.y - 150) < 10) (at.x < 150 ? widths.x : widths.y) = width;
                   });
  EXPECT_GT(widths.y, 2 * widths.x);
}

TEST(LineWork, LinesStopShortOfWhatPassesBeforeThemAndThinWithDistance) {
  Scene scene =
      from_front([](const glm::dvec3& p) { return min(std::hypot(p.x, p.y - 24) - 5, std::hypot(p.z, p.y + 24) - 5); });
  scene.light = {0.3, 0.3, 1};
  Renderer renderer(backend());
  // The near tube is upright, and reaches 20 pixels from the middle.
  const auto gap = [&](double halo) {
    scene.contour.halo = halo;
    float least = 100;
    for_each_segment(renderer.strokes(scene),
                     [&](const StrokeLayer& /*any*/, const Float2& at, const Float2& /*step*/, float /*width*/) {
                       if (abs(at.x - 150) > 20.8 && abs(at.y - 150) < 15) least = min(least, abs(at.x - 150) - 20);
                     });
    return least;
  };
  EXPECT_LT(gap(0), 1.6);
  EXPECT_GT(gap(4), 3);

  Float2 widths;
  for_each_segment(renderer.strokes(scene),
                   [&](const StrokeLayer& layer, const Float2& at, const Float2& /*step*/, float width) {
                     if (layer.kind != LayerKind::contour) return;
                     if (length(at - Float2{130, 60}) < 3) widths.x = width;
                     if (length(at - Float2{240, 170}) < 3) widths.y = width;
                   });
  EXPECT_GT(widths.y, 0);
  EXPECT_GT(widths.x, 1.3 * widths.y);
}

TEST(LineWork, LinesRunAroundAVesselAndAlongABone) {
  const auto tubes = [](const glm::dvec3& p) { return std::hypot(abs(p.x) - 16, p.y) - 8; };
  Scene scene = from_front(tubes);
  Renderer renderer(backend());
  EXPECT_LT(uprightness(renderer.strokes(scene)), 0.1);
  scene.hatch.direction = HatchDirection::along;
  EXPECT_GT(uprightness(renderer.strokes(scene)), 0.9);

  scene.hatch.direction.reset();
  scene.volumes[0].iso.reset();
  const auto half = [](const char* name, double x) {
    return Part{.name = name, .recipe = {.range = {{100, 200}}, .keep = Keep{.at = {{x, 0, 0}}}}};
  };
  scene.volumes[0].parts = {half("femur", 16), half("aorta", -16)};
  EXPECT_GT(uprightness(renderer.strokes(scene), "femur"), 0.9);
  EXPECT_LT(uprightness(renderer.strokes(scene), "aorta"), 0.1);
  scene.volumes[0].parts[0].direction = HatchDirection::around;
  EXPECT_LT(uprightness(renderer.strokes(scene), "femur"), 0.1);
}

TEST(LineWork, InCtBoneIsToldFromAVesselByItsDensity) {
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  const auto tube_in_limb = [&](double density, double iso) {
    Scene scene = from_front(ball({}, 1));
    const auto hounsfield = [&](const glm::dvec3& p) {
      const double radius = std::hypot(p.x, p.y);
      const double joint = filled(length(p - glm::dvec3{0, 0, 52}) - 10);  // Above the picture.
      return -1000 + 1030 * filled(radius - 20) + max((density - 30) * filled(radius - 8), 1000 * joint);
    };
    scene.volumes = {{.voxels = sampled(hounsfield, {56, 52, 130}), .iso = iso}};
    return uprightness(renderer.strokes(scene));
  };
  EXPECT_GT(tube_in_limb(1100, 300), 0.9) << "bone";
  EXPECT_LT(tube_in_limb(350, 280), 0.1) << "a vessel with contrast";
  EXPECT_GT(tube_in_limb(170, 140), 0.9) << "faint bone";
}

TEST(LineWork, ADomeHasNoWhorl) {
  Renderer renderer(backend());
  const Scene scene = from_front(ball({}, 34));
  const std::vector<float> d = renderer.intermediate(scene, Intermediate::directions).values;
  // Around a whorl, lines run every way.
  const Float2 middle{d[2 * (150 * 300 + 150)], d[2 * (150 * 300 + 150) + 1]};
  float least = 1;
  for (std::size_t i = 0; i < d.size(); i += 2) {
    if (d[i] != 0) least = min(least, abs(dot(middle, Float2{d[i], d[i + 1]})));
  }
  EXPECT_GT(least, 0.2);
}

TEST(LineWork, NoLineIsThinnerThanThePrintAllows) {
  Renderer renderer(backend());
  for (const Style style : {Style::ink, Style::pencil, Style::engraving, Style::contour}) {
    for (const double points : {0.25, 0.6}) {
      Scene scene = from_front(ring(22, 11), style);
      scene.camera->eye = {60, 150, 120};
      scene.print.width = 50;
      if (points != 0.25) scene.pen.min_width = points;
      float thinnest = 100;
      for_each_segment(renderer.strokes(scene),
                       [&](const StrokeLayer& /*any*/, const Float2& /*at*/, const Float2& /*step*/, float width) {
                         thinnest = min(thinnest, width);
                       });
      EXPECT_GE(thinnest * 50 / 300 * 72 / 25.4, points);
      EXPECT_LT(thinnest, 100);
    }
  }
}

TEST(LineWork, DeepShadeHasNoPinholes) {
  const fs::path scan = ch2().parent_path() / "ch2bet.nii.gz";
  SKIP_WITHOUT(scan);
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  Scene scene = open_scene(scan);
  scene.print.width = 180;
  const Picture picture = renderer.draw(scene);
  const std::vector<float> tone = renderer.intermediate(scene, Intermediate::tone).values;
  const std::vector<float> depth = renderer.intermediate(scene, Intermediate::depth).values;
  double shade = 0;
  double holes = 0;
  for (int corner = 0; corner < 1021 * 1024; ++corner) {
    bool deep = true;
    bool white = true;
    for (int i = 0; i < 9; ++i) {
      const int pixel = corner + i / 3 * 1024 + i % 3;
      deep = deep && depth[pixel] > 0 && tone[pixel] < 0.3F;
      white = white && channel(picture, pixel % 1024, pixel / 1024) > 230;
    }
    shade += deep ? 1 : 0;
    holes += deep && white ? 1 : 0;
  }
  std::printf("%.2f pinholes in 10,000 pixels of %.0f\n", 1e4 * holes / shade, shade);
  EXPECT_GT(shade, 30000);
  EXPECT_LT(1e4 * holes / shade, 1);
}

TEST(Shading, AThinLayerHasNoCracksAtAnyStep) {
  // The layer's value varies along it, so at its crest the gradient lies in the layer.
  const Volume shell = sampled(
      [](const glm::dvec3& p) {
        return (180 + 12 * std::sin(p.x / 3)) * std::exp(-square((length(p - glm::dvec3{0, -40, 0}) - 50) / 1.6));
      },
      {50, 40, 50});
  Scene scene{.volumes = {{.voxels = shell, .transfer = {{{40, 0}, {160, 0.6}}, {{0, 1, 1, 1}}}}},
              .camera = Camera{.eye = {0, 200, 0}, .height = 36},
              .size = {300, 300},
              .style = Style::volume,
              .step = 0.02};
  Renderer renderer(backend());
  const Picture finest = renderer.draw(scene);
  double last = 0;
  for (const double step : {0.5, 0.1}) {
    scene.step = step;
    const Picture picture = renderer.draw(scene);
    int sharpest = 0;
    for (int i = 0; i < 296 * 300; ++i) {
      const auto at = [&](int down) { return channel(picture, i % 300, i / 300 + down); };
      sharpest = max(sharpest, std::abs(at(0) - 2 * at(2) + at(4)));
    }
    EXPECT_LE(sharpest, 6) << step;
    EXPECT_GT(psnr(picture, finest), max(last, 32.0)) << step;
    last = psnr(picture, finest);
  }
}

TEST(Shading, EdgesOfASurfaceFollowTheirCoverage) {
  Renderer renderer(backend());
  for (const Style style : {Style::surface, Style::curvature}) {
    Scene scene = from_front(ball({}, 30), style);
    scene.transparent = true;
    const Picture picture = renderer.draw(scene);
    Float2 error;
    for (int i = 0; i < 300 * 300; ++i) {
      const Int2 pixel{i % 300, i / 300};
      const float inside = 120 - length(Float2{to_float(pixel.x) - 149.5F, to_float(pixel.y) - 149.5F});
      if (abs(inside) < 0.5F)
        error = error + Float2{abs(to_float(channel(picture, pixel.x, pixel.y, 3)) / 255 - 0.5F - inside), 1};
    }
    EXPECT_LT(error.x / error.y, 0.15) << "a jagged edge has 0.25";
  }
}

}  // namespace
}  // namespace burin::test
