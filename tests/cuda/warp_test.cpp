#include <random>

#include "host/render/render_state.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// A thin-plate spline through an affine map's pairs is that map.
Warp stretch(const glm::dvec3& factors) {
  Warp warp;
  for (const glm::dvec3& p : {glm::dvec3{20, 0, 0}, {-20, 1, 0}, {0, 20, 2}, {0, 0, 20}, {3, -20, -9}}) {
    warp.pairs.push_back({to_vector(p), {p.x * factors.x, p.y * factors.y, p.z * factors.z}});
  }
  return warp;
}

std::vector<Landmark> some_pairs() {
  return {{{14, 0, 0}, {18, 2, 1}},   {{-14, 0, 0}, {-14, 0, 0}}, {{0, 14, 0}, {0, 12, 3}},
          {{0, -14, 0}, {1, -14, 0}}, {{0, 0, 14}, {-3, 0, 17}},  {{0, 0, -14}, {0, 0, -14}}};
}

std::vector<Warp> one_of_each() {
  using enum WarpType;
  return {{.type = shift, .offset = {30, -4, 9}},
          {.type = sine, .amplitude = 3, .wavelength = 21},
          {.type = twist, .center = Vector{3, 0, 0}, .axis = {0, 1, 2}, .angle = 200},
          {.type = bend, .axis = {1, 0, 0}, .direction = {0, 0, 1}, .angle = 180},
          {.type = fisheye, .center = Vector{0, 12, 0}, .radius = 14, .magnification = 3},
          {.type = split, .direction = {2, 0, 1}, .gap = 7},
          {.type = leafer, .center = Vector{0, -22, 0}},
          {.type = peel, .center = Vector{-5, 0, 2}, .angle = 120, .radius = 13},
          {.type = pins, .radius = 15, .pairs = some_pairs()},
          {.type = tps, .pairs = some_pairs()},
          {.type = tps, .pairs = some_pairs(), .grid = 16},
          {.type = bspline, .pairs = some_pairs(), .grid = 16, .forward = true}};
}

Scene small_ring(Style style) {
  static const Volume volume = volume_of(ring(14, 6), 23);
  Scene scene = scene_of(volume, style);
  scene.size = {75, 58};
  scene.view = "25,40";
  return scene;
}

TEST(Warps, SkippingChangesNoPixelUnderAnyOfThem) {
  Renderer renderer(backend());
  std::vector<std::vector<Warp>> chains{{one_of_each()[2], one_of_each()[5], one_of_each()[8]}};
  for (const Warp& warp : one_of_each()) chains.push_back({warp});
  for (const std::vector<Warp>& chain : chains) {
    for (const Style style : {Style::volume, Style::surface, Style::mip}) {
      Scene scene = small_ring(style);
      scene.volumes[0].deform = chain;
      const Picture skipped = renderer.draw(scene);
      scene.skip = false;
      EXPECT_GT(covered(skipped), 0.08) << &chain - chains.data();
      EXPECT_TRUE(renderer.draw(scene) == skipped)
          << "chain " << &chain - chains.data() << ", style " << static_cast<int>(style);
    }
  }
}

TEST(Warps, SkippingChangesNoPixelUnderRandomLandmarks) {
  Renderer renderer(backend());
  std::mt19937 random(22);
  const auto within = [&](double reach) {
    std::uniform_real_distribution coordinate(-reach, reach);
    return glm::dvec3{coordinate(random), coordinate(random), coordinate(random)};
  };
  for (int trial = 0; trial < 12; ++trial) {
    Scene scene = small_ring(trial % 2 == 0 ? Style::surface : Style::volume);
    Warp& warp = scene.volumes[0].deform.emplace_back();
    if (trial % 3 == 1) warp = {.type = WarpType::pins, .radius = 5.0 + trial};
    if (trial % 3 == 2) warp.grid = 8 + trial;
    for (int i = 0; i < 5 + trial; ++i) {
      const glm::dvec3 source = within(18);
      warp.pairs.push_back({to_vector(source), to_vector(source + within(3))});
    }
    const Picture skipped = renderer.draw(scene);
    EXPECT_GT(covered(skipped), 0.05) << trial;
    scene.skip = false;
    EXPECT_TRUE(renderer.draw(scene) == skipped) << trial;
  }
}

TEST(Warps, SkippingMissesNoDetailBetweenTheCornersOfABlock) {
  using enum WarpType;
  Renderer renderer(backend());
  const double block_mm =
      4 * std::cbrt(abs(determinant(affine_of(small_ring({}).volumes[0].voxels->to_world()).linear)));
  const std::vector<std::vector<Warp>> chains{
      {{.type = sine, .amplitude = 6, .wavelength = block_mm}},
      {{.type = sine, .amplitude = 4, .wavelength = block_mm / 2}, one_of_each()[2]},
      {one_of_each()[9], {.type = sine, .amplitude = 4, .wavelength = block_mm}},
      {{.type = pins, .radius = 1.5, .pairs = {{{19, 0, 0}, {27, 0, 4}}}}}};
  for (const std::vector<Warp>& chain : chains) {
    Scene scene = small_ring(Style::surface);
    scene.volumes[0].deform = chain;
    scene.camera = Camera{.eye = {20, 100, 60}, .target = {}, .height = 64};
    scene.step = 1;  // So that the warp is evaluated at every sample.
    const Picture skipped = renderer.draw(scene);
    EXPECT_GT(covered(skipped), 0.08);
    scene.skip = false;
    EXPECT_TRUE(renderer.draw(scene) == skipped) << &chain - chains.data();
  }
}

TEST(Warps, ALatticeOfRaysDrawsWhatEachRayAloneDoes) {
  Renderer renderer(backend());
  device_of(renderer).set_profiling(true);
  const auto used_lattice = [&] {
    return std::ranges::any_of(device_of(renderer).take_launch_times(), [](const LaunchTime& launch) {
      return std::string_view(launch.name) == "fill_warp_cache";
    });
  };
  const std::vector<Camera> cameras{{.eye = {60, 90, 70}, .target = {14, 0, 0}, .fov = 6},
                                    {.eye = {-40, 30, 90}, .target = {0, 17, 0}, .height = 21},
                                    {.eye = {1, 0, 2}, .target = {14, 3, 5}, .fov = 14}};
  for (const Camera& camera : cameras) {
    for (const Style style : {Style::volume, Style::mip}) {
      SCOPED_TRACE(testing::Message() << "camera " << &camera - cameras.data() << ", style "
                                      << static_cast<int>(style));
      Scene scene = small_ring(style);
      scene.camera = camera;
      scene.size = {121, 95};
      scene.volumes[0].deform = {
          {.pairs = some_pairs(), .grid = style == Style::mip ? std::optional(16) : std::nullopt}};
      const Picture shared = renderer.draw(scene);
      EXPECT_TRUE(used_lattice());
      EXPECT_GT(covered(shared), 0.2);
      scene.skip = false;
      EXPECT_TRUE(renderer.draw(scene) == shared);
      EXPECT_TRUE(used_lattice());

      for (const double x : {1, -1}) scene.volumes[0].deform.push_back({.type = WarpType::shift, .offset = {x, 0, 0}});
      EXPECT_GT(psnr(renderer.draw(scene), shared), 45);
      EXPECT_FALSE(used_lattice());
    }
  }
}

TEST(Warps, TakeMatterWhereTheirKeysSay) {
  using enum WarpType;
  const Vector origin{};
  const double root = std::sqrt(0.5);
  const std::vector<std::pair<std::vector<Warp>, glm::dvec3>> cases{
      {{{.type = shift, .offset = {70, 0, -5}}}, {80, 0, 1}},
      {{{.type = sine, .center = origin, .amplitude = 4, .wavelength = 24}}, {14, 0, 6}},
      {{{.type = twist, .center = origin, .angle = 90, .length = 6}}, {0, 10, 6}},
      {{{.type = bend, .center = origin, .axis = {1, 0, 0}, .direction = {0, 0, 1}, .angle = 45, .length = 10}},
       {(40 / pi - 6) * root, 0, 40 / pi - (40 / pi - 6) * root}},
      {{{.type = split, .center = origin, .gap = 30}}, {25, 0, 6}},
      {{{.type = leafer, .center = Vector{0, -20, 0}, .angle = 180}}, {20, -30, 6}},
      {{{.type = peel, .center = origin, .angle = 180, .radius = 40 / pi}},
       {(40 / pi - 6) * root, 0, 40 / pi - (40 / pi - 6) * root}},
      {{{.type = shift, .offset = {0, 0, 6}}, {.type = twist, .center = origin, .angle = 90, .length = 6}},
       {-10, 0, 12}},
      {{{.type = shift, .offset = {0, 20, 0}, .keyframes = {{0, 0}, {4, 2}}}}, {10, 10, 6}}};
  Scene scene = scene_of(volume_of(ball({10, 0, 6}, 2.5), 17, Grid::upright), Style::surface);
  scene.time = 1;
  Renderer renderer(backend());
  const double peak = renderer.probe(scene, {10, 0, 6}).value;
  for (const auto& one : cases) {
    scene.volumes[0].deform = one.first;
    EXPECT_NEAR(renderer.probe(scene, to_vector(one.second)).value, peak, 0.05) << &one - cases.data();
    scene.camera =
        Camera{.eye = to_vector(one.second + glm::dvec3{0, 99, 0}), .target = to_vector(one.second), .height = 40};
    EXPECT_TRUE(renderer.probe_pixel(scene, 90, 69)) << "the bounds did not grow in case " << &one - cases.data();
  }
}

TEST(Warps, TracksMoveEachParameter) {
  Scene scene = scene_of(volume_of(ball({10, 0, 6}, 2.5), 17, Grid::upright), Style::surface);
  Renderer renderer(backend());
  const double peak = renderer.probe(scene, {10, 0, 6}).value;
  scene.time = 1;
  scene.volumes[0].deform = {{.type = WarpType::twist, .length = 6}};
  std::vector<Track>& tracks = scene.volumes[0].deform[0].tracks;
  tracks = {{"angle", {{0, 0}, {4, 360}}}, {"center", {{0, 0, 0, 0}, {2, 8, 0, 0}}}};
  EXPECT_NEAR(renderer.probe(scene, {4, 6, 6}).value, peak, 0.05);
  const auto refusal = [&](const Track& track, const std::string& words) {
    tracks = {track};
    return refuses([&] { static_cast<void>(renderer.draw(scene)); }, words);
  };
  EXPECT_TRUE(refusal({"gap", {{0, 1}}}, "tracks[0]: unknown key \"gap\"; use center, axis, angle or length"));
  EXPECT_TRUE(refusal({"center", {{0, 1}}}, "a time and 3"));
  EXPECT_TRUE(refusal({"length", {{0, 0}}}, "from 0.001"));
}

TEST(Warps, AControlGridLeavesNoTraceInTheStrokes) {
  // Both bend the cylinder by one spline. The coarse grid's cells are about 40 pixels wide.
  Scene scene = scene_of(volume_of(cylinder({0, 0, 1}, 9), 22), Style::ink);
  scene.camera = Camera{.eye = {0, 99, 0}, .height = 30};
  Warp& warp = scene.volumes[0].deform.emplace_back();
  for (const glm::dvec3& p : {glm::dvec3{40, 0, 0}, {-40, 0, 0}, {0, 40, 0}, {0, -40, 0}, {0, 0, 45}, {0, 0, -45}}) {
    warp.pairs.push_back({to_vector(p), to_vector(p + glm::dvec3{p.z * p.z / 200, 0, 0})});
  }
  Renderer renderer(backend());
  const auto directions = [&] {
    const Scene resolved = renderer.resolve(scene);
    return renderer.intermediate(resolved, Intermediate::directions).values;
  };
  const std::vector<float> exact = directions();
  warp.grid = 12;
  const std::vector<float> gridded = directions();
  std::vector<double> degrees;
  for (std::size_t i = 0; i < exact.size(); i += 2) {
    const Float2 a{exact[i], exact[i + 1]};
    const Float2 b{gridded[i], gridded[i + 1]};
    if (length(a) * length(b) > 0.5F) degrees.push_back(std::atan2(abs(cross(a, b)), abs(dot(a, b))) * 180 / pi);
  }
  ASSERT_GT(degrees.size(), 5000);
  std::ranges::sort(degrees);
  EXPECT_LT(degrees[degrees.size() * 95 / 100], 2);
}

TEST(Warps, AStretchedBallHasTheCurvatureOfAnEllipsoid) {
  const glm::dvec3 radii{21, 14, 11.2};
  for (const std::optional<int> grid : {std::optional<int>(), std::optional(12)}) {
    Scene scene = scene_of(volume_of(ball({}, 14), 24), Style::surface);
    scene.volumes[0].deform = {stretch(radii * (1.0 / 14))};
    scene.volumes[0].deform[0].grid = grid;
    Renderer renderer(backend());
    for (int axis = 0; axis < 3; ++axis) {
      glm::dvec3 tip{};
      tip[axis] = radii[axis];
      const auto [k2, k1] =
          std::minmax({radii[axis] / square(radii[(axis + 1) % 3]), radii[axis] / square(radii[(axis + 2) % 3])});
      const Probe probe = renderer.probe(scene, to_vector(tip));
      EXPECT_NEAR(probe.k1, k1, 0.05 * k1);
      EXPECT_NEAR(probe.k2, k2, 0.05 * k2);
    }
  }
}

TEST(Warps, ABentCylinderHasTheCurvatureOfATorus) {
  Scene scene = scene_of(volume_of(cylinder({0, 0, 1}, 8), 26), Style::surface);
  scene.volumes[0].deform = {{.type = WarpType::bend, .center = Vector{}, .angle = 180, .length = 30 * pi}};
  Renderer renderer(backend());
  for (int i = 0; i < 24; ++i) {
    const double along = 0.04 * i - 0.5;
    const double around = 0.9 * i;
    const double reach = 30 + 8 * std::cos(around);
    const Probe probe =
        renderer.probe(scene, {30 - reach * std::cos(along), 8 * std::sin(around), reach * std::sin(along)});
    EXPECT_NEAR(probe.k1, 1.0 / 8, 0.05 / 8);
    EXPECT_NEAR(probe.k2, std::cos(around) / reach, 0.05 / 22);
  }
}

TEST(Warps, ACutFaceIsFlatAndTheGapEmpty) {
  Scene scene = scene_of(volume_of(ball({}, 14), 24), Style::surface);
  scene.volumes[0].deform = {{.type = WarpType::split, .center = Vector{}, .direction = {0, 1, 0}, .gap = 60}};
  scene.camera = Camera{.eye = {4, 10, 3}, .target = {0, -30, 0}, .height = 40};
  for (const Style style : {Style::surface, Style::volume}) {
    scene.style = style;
    Renderer renderer(backend());
    EXPECT_EQ(renderer.probe(scene, {0, 0, 0}).value, scene.volumes[0].voxels->range()[0]);
    EXPECT_NEAR(renderer.probe_pixel(scene, 80, 60).value().position[1], -30, style == Style::surface ? 0.02 : 0.5);
    const Picture picture = renderer.draw(scene);
    for (int x = 75; x < 105; ++x) EXPECT_NEAR(channel(picture, x, 62), channel(picture, 90, 69), 3);
  }
}

TEST(Landmarks, LandWithinATenthOfAVoxel) {
  Renderer renderer(backend());
  Scene scene = small_ring(Style::surface);
  const double plain = renderer.probe(scene, {14, 0, 5}).value;
  for (Warp warp : {Warp{}, Warp{.grid = 24}, Warp{.type = WarpType::bspline}}) {
    warp.pairs = some_pairs();
    warp.pairs[0] = {{14, 0, 5}, {17, 2, 8}};
    scene.volumes[0].deform = {warp};
    const WarpReport report = renderer.warp_report(scene);
    EXPECT_LT(std::ranges::max(report.residuals.at(0)), 0.08);
    EXPECT_FALSE(report.fold);
    EXPECT_NEAR(renderer.probe(scene, {17, 2, 8}).value, plain, 2);  // The slope there is 27 for each millimetre.
  }
}

TEST(Landmarks, AForwardWarpIsInvertedAndAFoldReported) {
  std::string notices;
  Renderer renderer(backend(), [&](const std::string& line) { notices += line; });
  Scene scene = small_ring(Style::surface);
  scene.volumes[0].deform = {{.pairs = some_pairs(), .grid = 32, .forward = true}};
  const WarpReport report = renderer.warp_report(scene);
  EXPECT_GT(report.inversion_residual, 0);
  EXPECT_LT(report.inversion_residual, 0.01);
  EXPECT_LT(std::ranges::max(report.residuals[0]), 0.5);
  EXPECT_EQ(notices, "");
  scene.volumes[0].deform = {{.pairs = some_pairs()}};
  scene.volumes[0].deform[0].pairs.push_back({{8, 0, 0}, {26, 2, 1}});
  EXPECT_TRUE(renderer.warp_report(scene).fold);
  EXPECT_TRUE(contains(notices, "folds near"));
}

TEST(Landmarks, TooFewCoplanarOrRepeatedOnesAreSensible) {
  Renderer renderer(backend());
  Scene scene = small_ring(Style::surface);
  const double plain = renderer.probe(scene, {13, 2, 5}).value;
  std::vector<Landmark> pairs;
  for (const glm::dvec3& p : {glm::dvec3{0, 0, 0}, {0, 0, 0}, {9, 0, 0}, {18, 0, 0}, {0, 9, 0}, {7, 7, 0}}) {
    pairs.push_back({to_vector(p), to_vector(p + glm::dvec3{1, 2, 3}), "p"});
    scene.volumes[0].deform = {{.pairs = pairs}};
    EXPECT_NEAR(renderer.probe(scene, {14, 4, 8}).value, plain, 0.01) << pairs.size();
  }
  scene.volumes[0].deform[0].pairs[1].source = {5, 5, 5};
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); },
                      "deform[0]: pairs[0] (p) and pairs[1] (p) have the same target"));
}

TEST(SeveralVolumes, CombineAsAskedAndArePickedApart) {
  Scene scene = scene_of(volume_of(ball({}, 10), 18), Style::volume);
  scene.size = {90, 50};
  scene.shading = false;
  scene.camera = Camera{.eye = {5, 100, 0}, .target = {5, 0, 0}, .height = 25};
  scene.volumes[0].transfer = {{{90, 0}, {110, 0.01}}, {{0, 1, 0, 0}}};
  scene.volumes.push_back(scene.volumes[0]);
  scene.volumes[1].transfer.color = {{0, 0, 0, 1}};
  scene.volumes[1].deform = {{.type = WarpType::shift, .offset = {10, 0, 0}}};
  Renderer renderer(backend());
  for (const Combine combine : {Combine::mix, Combine::sum, Combine::difference}) {
    scene.combine = combine;
    scene.skip = true;
    const Picture picture = renderer.draw(scene);
    const double both = combine == Combine::difference ? 0 : 127.5 * (1 - std::pow(0.99, 2 * 17.3 / 0.8));
    EXPECT_NEAR(channel(picture, 45, 25, 0), both, 3);
    EXPECT_NEAR(channel(picture, 45, 25, 2), both, 3);
    EXPECT_GT(channel(picture, 20, 25, 2), 20);
    EXPECT_EQ(channel(picture, 20, 25, 0), 0);
    scene.skip = false;
    EXPECT_TRUE(renderer.draw(scene) == picture);
  }
  EXPECT_FALSE(renderer.probe_pixel(scene, 20, 25, PickRule::visible, 0));
  EXPECT_TRUE(renderer.probe_pixel(scene, 20, 25, PickRule::visible, 1));
  scene.style = Style::ink;
  EXPECT_EQ(renderer.strokes(scene).layers.back().surface, 1);
}

TEST(Sampling, LinesSlicesAndPicksGoThroughTheWarp) {
  Scene scene = scene_of(volume_of(ball({}, 10), 22, Grid::upright), Style::volume);
  scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {0, 5, 0}}};
  scene.volumes[0].transfer.opacity = {{99.9, 0}, {100, 0.25}};
  scene.camera = Camera{.eye = {0, 100, 0}, .height = 40};
  Renderer renderer(backend());
  const std::vector<float> line = renderer.probe_line(scene, {0, -5, 0}, {0, 15, 0}, 3);
  EXPECT_NEAR(line[0], 100, 1);
  EXPECT_NEAR(line[1], 200, 1);
  const auto pick = [&](PickRule rule) { return renderer.probe_pixel(scene, 90, 69, rule).value().position[1]; };
  EXPECT_NEAR(pick(PickRule::first), 15, 0.1);
  EXPECT_NEAR(pick(PickRule::opacity), 11, 0.15);
  EXPECT_NEAR(pick(PickRule::gradient), 15 + 3 * std::sqrt(std::log(200 / (3 * std::sqrt(pi)) / 10)), 0.2);

  scene.slice = Slice{{0, 5, 0}, {0, 1, 0}};
  EXPECT_EQ(channel(renderer.draw(scene), 90, 69, 2), 255);
  EXPECT_NEAR(pick(PickRule::first), 5, 0.1);
  EXPECT_EQ(channel(renderer.slice(scene, {{0, 5, 0}, {0, 1, 0}}, 64), 32, 32), 255);
  EXPECT_NEAR(channel(renderer.slice(scene, {{0, -5, 0}, {0, 1, 0}}, 64), 32, 32), 127, 20);
}

TEST(Warp, PinsMoveOnlyWhatIsNearThemAndDoNotFold) {
  Renderer renderer(backend());
  Scene scene = scene_of(volume_of(ball({}, 20), 30), Style::surface);
  // The first pin moves by more than its radius, which no single bump could do without a fold.
  scene.volumes[0].deform = {
      {.type = WarpType::pins, .radius = 12, .pairs = {{{20, 0, 0}, {33, 3, 0}}, {{18, 0, 9}, {18, 0, 9}}}}};
  const WarpReport report = renderer.warp_report(scene);
  EXPECT_LT(std::ranges::max(report.residuals.at(0)), 0.1);
  EXPECT_FALSE(report.fold);
  Scene plain = scene;
  plain.volumes[0].deform.clear();
  for (const Vector& far : {Vector{-20, 0, 0}, Vector{5, 19.5, 0}, Vector{12, 0, -16}})
    EXPECT_NEAR(renderer.probe(scene, far).value, renderer.probe(plain, far).value, 0.01);
  EXPECT_NEAR(renderer.probe(scene, {33, 3, 0}).value, renderer.probe(plain, {20, 0, 0}).value, 3);
}

TEST(Warp, ASplineThroughLandmarksInOnePlaneIsWarnedOf) {
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene scene = scene_of(volume_of(ball({}, 20), 30), Style::surface);
  scene.volumes[0].deform = {{.pairs = some_pairs()}};
  EXPECT_EQ(renderer.warp_report(scene).warnings.at(0), "");
  scene.volumes[0].deform[0].pairs = {{{0, 15, 0}, {3, 15.5, 0}}};
  for (const Vector& held : {Vector{12, 15, 0}, Vector{-12, 15, 0}, Vector{0, 15, 12}, Vector{0, 15, -12}})
    scene.volumes[0].deform[0].pairs.push_back({held, held});
  EXPECT_NE(renderer.warp_report(scene).warnings.at(0), "");
  EXPECT_TRUE(contains(told, "deform[0]: its landmarks lie nearly in one plane"));
}

}  // namespace
}  // namespace burin::test
