#include "host/render/render_state.h"
#include "host/surface/particle_grid.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene solid(const Distance& shape, double reach, Grid grid = Grid::oblique) {
  return scene_of(volume_of(shape, reach, grid), Style::surface);
}

TEST(Particles, StayOnAnalyticSurfacesForAThousandSteps) {
  Renderer renderer(backend());
  const std::vector<Particle> starts{{{20, 0, 0}, {0, 1, 2}}, {{-13, 14, 3}, {1, 0, 0}}, {{2, -19, 4}, {0, 0, -1}}};
  for (const Distance& shape : {ball({}, 20), ring(20, 15)}) {
    std::vector<Particle> near = starts;
    if (shape({}) > 0) near = {{{35, 0, 0}, {0, 1, 1}}, {{0, 30, 11}, {1, 0, 0}}};
    for (const ParticleTrail& trail :
         renderer.trace_particles(solid(shape, 41, Grid::upright), near, {.steps = 1000})) {
      EXPECT_EQ(trail.stop, ParticleStop::none);
      ASSERT_EQ(trail.points.size(), 1001);
      for (const Vector& point : trail.points) ASSERT_LT(abs(shape(to_glm(point))), 0.05);
      EXPECT_NEAR(length(to_glm(trail.points[501]) - to_glm(trail.points[500])), 0.5, 0.01);
    }
  }
}

TEST(Particles, FollowCurvatureOrAFieldAndSayWhyTheyStop) {
  Renderer renderer(backend());
  const Scene rod = solid(cylinder({0, 0, 1}, 10), 17, Grid::upright);
  const auto trace = [&](const Scene& scene, const ParticleOptions& options) {
    return renderer.trace_particles(scene, {{{10, 0, 0}, {0, 1, 1}}}, options)[0];
  };
  const ParticleTrail around = trace(rod, {.steering = Steering::most_curved});
  EXPECT_EQ(around.stop, ParticleStop::none);
  EXPECT_NEAR(around.points.back()[2], 0, 0.1);
  const ParticleTrail along = trace(rod, {.steering = Steering::least_curved});
  EXPECT_EQ(along.stop, ParticleStop::edge);
  EXPECT_LT(length(to_glm(along.points.back()) - glm::dvec3{10, 0, 18.5}), 0.8);

  ParticleOptions down{
      .steps = 20,
      .steering = Steering::field,
      .field = {{2, 2, 2}, {{{60, 0, 0, -30}, {0, 60, 0, -30}, {0, 0, 60, -30}, {0, 0, 0, 1}}}, {8, {1, 0, -1}}}};
  EXPECT_NEAR(trace(rod, down).points.back()[2], -10, 0.1);
  down.field.vectors.assign(8, {});
  EXPECT_EQ(trace(rod, down).stop, ParticleStop::no_direction);

  Scene holed = rod;
  holed.volumes[0].edits = {{.path = {{15, 0, 9}, {-15, 0, 9}}, .radius = 3}};
  const ParticleTrail fallen = trace(holed, {.steering = Steering::least_curved});
  EXPECT_EQ(fallen.stop, ParticleStop::hole);
  EXPECT_NEAR(fallen.points.back()[2], 6, 0.7);
  EXPECT_TRUE(renderer.trace_particles(rod, {{{0, 0, 0}}})[0].points.empty());
}

TEST(Measuring, LengthsOverABallAndACylinderAreWithinHalfAPercent) {
  Renderer renderer(backend());
  const Scene globe = solid(ball({}, 20), 28);
  for (const double angle : {0.3, 1.4, 2.9}) {
    const Vector to{20 * std::cos(angle), 12 * std::sin(angle), 16 * std::sin(angle)};
    EXPECT_NEAR(renderer.measure(globe, {{20, 0, 0}, to}, PathKind::surface).length, 20 * angle, 0.1 * angle);
  }
  const double helix = std::hypot(15 * 2.0, 22);
  EXPECT_NEAR(renderer
                  .measure(solid(cylinder({0, 0, 1}, 15), 24),
                           {{15, 0, -10}, {15 * std::cos(2.0), 15 * std::sin(2.0), 12}}, PathKind::surface)
                  .length,
              helix, 0.005 * helix);

  const Measurement corner = renderer.measure(globe, {{3, 0, 0}, {0, 0, 0}, {0, 4, 0}});
  EXPECT_EQ(corner.length, 7);
  EXPECT_NEAR(corner.angles.at(0), 90, 1e-9);
}

TEST(Measuring, PointsApartOrOffTheSurfaceAreNamed) {
  Renderer renderer(backend());
  const Scene two = solid([](const glm::dvec3& p) { return min(ball({12, 0, 0}, 7)(p), ball({-12, 0, 0}, 7)(p)); }, 24);
  const auto between = [&](const Vector& to) {
    return [&, to] { static_cast<void>(renderer.measure(two, {{19, 0, 0}, to}, PathKind::surface)); };
  };
  EXPECT_TRUE(refuses(between({-19, 0, 0}), "points 1 and 2"));
  EXPECT_TRUE(refuses(between({0, 0, 90}), "point 2: it is off the surface"));
}

TEST(ParticleGrids, KeepTheirSpacingOnACylinder) {
  Renderer renderer(backend());
  const Isosurface surface = isosurface_of(renderer, solid(cylinder({0, 0, 1}, 12), 22));
  const ParticleGrid grid = span_grid(device_of(renderer), surface,
                                      particle_at(device_of(renderer), surface, {13, 0, 0}, {}, 5), {{10, 4}, {2, 2}});
  ASSERT_EQ(grid.nodes.size(), 21 * 9);
  EXPECT_LT(
      length(grid.nodes[grid.layout.index(10, 4)].at - Float3{12 * std::cos(20.0F / 12), 12 * std::sin(20.0F / 12), 8}),
      0.3);
}

TEST(ParticleGrids, NoCellIsFlippedOnTheCuspsOfATooth) {
  SKIP_WITHOUT(shared_dir() / "data/volumes/tooth.nhdr");
  Renderer renderer(backend());
  const Scene scene{.volumes = {{.path = shared_dir() / "data/volumes/tooth.nhdr", .iso = 700}},
                    .view = "top",
                    .size = {60, 60},
                    .style = Style::surface};
  const DepthImage crown = renderer.depth(scene);
  const Isosurface surface = isosurface_of(renderer, scene);
  int grids = 0;
  int folded_without = 0;
  for (int i = 0; i < 25; ++i) {
    const std::optional<Snap> snap = crown.at(14 + 8 * (i % 5), 14 + 8 * (i / 5));
    if (!snap) continue;
    const SurfaceParticle centre =
        particle_at(device_of(renderer), surface, snap->position, Vector{1000 * std::cos(i), 1000 * std::sin(i), 0}, 3);
    const NodeLayout layout{{10, 10}, {2, 2}};
    EXPECT_EQ(span_grid(device_of(renderer), surface, centre, layout).flipped_cells(), 0) << i;
    folded_without += span_grid(device_of(renderer), surface, centre, layout, 0).flipped_cells() > 0 ? 1 : 0;
    ++grids;
  }
  EXPECT_GT(grids, 15);
  EXPECT_GT(folded_without, 3);
}

TEST(Cutaways, FollowTheSurfaceToTheirDepthInTheirShape) {
  Renderer renderer(backend());
  Scene scene = solid(ball({}, 20), 28);
  scene.camera = Camera{{0, 100, 0}, {}, {0, 0, 1}, 30, 139.0 / 4};
  const auto radius_at = [&](int right_mm, int up_mm) {
    return length(to_glm(renderer.depth(scene).at(90 + 4 * right_mm, 69 - 4 * up_mm).value().position));
  };
  Cutaway& window =
      scene.volumes[0].cutaways.emplace_back(Cutaway{.at = {0, 21, 0}, .width = 20, .height = 12, .depth = 4});
  EXPECT_NEAR(radius_at(0, 0), 16, 0.2);
  EXPECT_NEAR(radius_at(8, 0), std::hypot(8, std::sqrt(400 - 64) - 4), 0.2);
  EXPECT_NEAR(radius_at(0, 7), 20, 0.05);
  EXPECT_NEAR(radius_at(8, 5), 20, 0.05);
  window.shape = CutawayShape::rectangle;
  EXPECT_LT(radius_at(8, 5), 17);

  window.spare = 100 * std::erfc(-2.0 / 4);  // The value 2 mm under the surface.
  EXPECT_NEAR(radius_at(0, 0), 18, 0.1);
  window.spare.reset();
  scene.volumes[0].cutaways.push_back({.at = {-8, 18, 0}, .width = 8, .height = 8, .depth = 9});
  EXPECT_LT(radius_at(5, 0), 13);
  scene.volumes[0].cutaways[1].at = {0, 300, 0};
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, "cutaways[1]: it is off the surface"));
}

}  // namespace
}  // namespace burin::test
