#include "host/render/render_state.h"
#include "tests/cuda/serial_placement.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

std::vector<Polyline> centre_lines(const StrokeLayer& layer) {
  std::vector<Polyline> lines;
  for (const Stroke& stroke : layer.strokes) {
    lines.emplace_back();
    for (const auto& [x, y, width] : stroke) lines.back().push_back({x, y});
  }
  return lines;
}

void expect_like_serial_placement(Scene scene) {
  constexpr float spacing = 4;
  scene.size = {640, 560};
  scene.hatch = {.spacing = spacing, .min_length = 0};
  Renderer renderer(backend());
  scene = renderer.resolve(scene);
  const Drawing drawing = renderer.strokes(scene);
  const FloatImage tone = renderer.intermediate(scene, Intermediate::tone);
  const FloatImage directions = renderer.intermediate(scene, Intermediate::directions);
  const DirectionAt field = [&](const Float2& p) -> std::optional<Float2> {
    if (p.x < 0 || p.y < 0 || to_int(p.x) >= tone.size[0] || to_int(p.y) >= tone.size[1]) return {};
    const std::size_t i = to_int(p.y) * tone.size[0] + to_int(p.x);
    const Float2 d{directions.values[2 * i], directions.values[2 * i + 1]};
    if (dot(d, d) == 0 || tone.values[i] > 0.9F) return {};
    return d;
  };

  const std::vector<Polyline> lines = centre_lines(drawing.layers.at(0));
  double serial = 0;  // It varies by some per cent with the first seed, so take the mean.
  for (const Float2& seed : {Float2{220, 330}, {420, 330}, {400, 170}, {320, 450}, {260, 260}}) {
    serial += total_length(place_serially(field, int2_of(tone.size), spacing, 2, seed)) / 5;
  }
  const double density = total_length(lines) / serial;
  const double bare = uncovered(lines, field, int2_of(tone.size), spacing);
  std::printf("density %.3f of the serial one's, %.2f%% uncovered\n", density, 100 * bare);
  EXPECT_NEAR(density, 1, 0.05);
  EXPECT_LT(bare, 0.01);
  EXPECT_GE(closest_approach(lines, spacing), spacing / 2);
  EXPECT_GE(closest_approach(centre_lines(drawing.layers.at(1)), spacing), spacing / 2);
}

TEST(Placement, IsLikeTheSerialAlgorithmOnTheShowpiece) {
  expect_like_serial_placement(open_scene("phantom:showpiece"));
}

TEST(Placement, IsLikeTheSerialAlgorithmOnAHead) {
  SKIP_WITHOUT(ch2());
  expect_like_serial_placement(open_scene(ch2()));
}

TEST(Placement, IsLikeTheSerialAlgorithmOnASkull) {
  SKIP_WITHOUT(shared_dir() / "data/volumes/ct_head.nii.gz");
  expect_like_serial_placement(open_scene(shared_dir() / "data/volumes/ct_head.nii.gz"));
}

TEST(Placement, IsTheSameOnAnyNumberOfThreads) {
  Scene scene = scene_of(volume_of(ring(20, 8), 34), Style::ink);
  scene.size = {400, 300};
  BackendOptions options = backend();
  options.threads = 1;
  const Drawing drawing = Renderer(options).strokes(scene);
  const Picture picture = Renderer(options).draw(scene);
  ASSERT_GT(drawing.layers.at(0).strokes.size(), 50);
  for (const int threads : {2, 7}) {
    options.threads = threads;
    Renderer renderer(options);
    EXPECT_TRUE(renderer.strokes(scene) == drawing);
    EXPECT_TRUE(renderer.draw(scene) == picture);
  }
}

TEST(Hatching, GoesAroundACylinder) {
  const glm::dvec3 axis = normalize(glm::dvec3{0.8, 0.25, 0.55});
  Scene scene = scene_of(volume_of(cylinder(axis, 12), 45), Style::ink);
  scene.size = {400, 400};
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 50};
  double worst = 0;
  int compared = 0;
  for (const Polyline& line : centre_lines(Renderer(backend()).strokes(scene).layers.at(0))) {
    for (std::size_t i = 2; i < line.size(); ++i) {
      // The point of the cylinder under the stroke, and the ring through it.
      const glm::dvec3 on_plane{(200 - line[i - 1].x) / 8.0, 0, (200 - line[i - 1].y) / 8.0};
      const glm::dvec3 a = cross(glm::dvec3{0, 1, 0}, axis);
      const glm::dvec3 b = cross(on_plane, axis);
      const double y = (sqrt(square(dot(a, b)) - dot(a, a) * (dot(b, b) - 144)) - dot(a, b)) / dot(a, a);
      const glm::dvec3 tangent = normalize(b + a * y);
      if (!(abs(tangent.y) < 0.8) || length(on_plane) > 22) continue;
      const Float2 wanted = normalize(Float2{static_cast<float>(tangent.x), static_cast<float>(tangent.z)});
      worst = max<double>(worst, std::asin(abs(cross(wanted, normalize(line[i] - line[i - 2])))));
      ++compared;
    }
  }
  EXPECT_GT(compared, 1000);
  EXPECT_LT(worst, radians(5));
}

TEST(Contours, LieOnTheSilhouetteOfABallAndCloseAroundIt) {
  Scene scene = scene_of(volume_of(ball({}, 16), 24), Style::ink);
  scene.size = {400, 400};
  scene.camera = Camera{.eye = {40, 200, 30}, .height = 40};
  const std::vector<Polyline> lines = centre_lines(Renderer(backend()).strokes(scene).layers.back());
  ASSERT_EQ(lines.size(), 1);
  EXPECT_LT(length(lines[0].front() - lines[0].back()), 0.01);
  EXPECT_NEAR(total_length(lines), 2 * pi * 160, 10);
  for (const Float2& point : lines[0]) EXPECT_NEAR(length(point - Float2{200, 200}), 160, 1);
}

TEST(Contours, MarkTheEdgeOfABoxThatFacesTheEye) {
  Scene scene = scene_of(
      volume_of([](const glm::dvec3& p) { return max(abs(p.x) + abs(p.y) - 30, abs(p.z) - 25); }, 36, Grid::upright),
      Style::ink);
  scene.size = {300, 300};
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 75};
  const auto points_on_edge = [&] {
    std::ptrdiff_t count = 0;
    for (const Polyline& line : centre_lines(Renderer(backend()).strokes(scene).layers.back())) {
      count += std::ranges::count_if(line, [](const Float2& p) { return abs(p.x - 150) < 1 && abs(p.y - 150) < 80; });
    }
    return count;
  };
  EXPECT_GT(points_on_edge(), 150);
  scene.contour.creases = 0;
  EXPECT_EQ(points_on_edge(), 0);
}

}  // namespace
}  // namespace burin::test
