#include <numbers>

#include "host/field/sampling.h"
#include "host/render/render_state.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// The cells of a grid that lie within a part's smooth shape.
struct Sampled {
  Int3 size;
  double cell_volume = 0;
  std::vector<bool> inside;

  [[nodiscard]] double volume() const { return cell_volume * static_cast<double>(std::ranges::count(inside, true)); }

  /// Cells are joined by their faces.
  [[nodiscard]] int pieces() const {
    std::vector<bool> open = inside;
    int count = 0;
    for (int seed = 0; seed < std::ssize(open); ++seed) {
      count += open[seed] ? 1 : 0;
      for (std::vector<int> stack{seed}; !stack.empty();) {
        const int cell = stack.back();
        stack.pop_back();
        if (cell < 0 || cell >= std::ssize(open) || !open[cell]) continue;
        open[cell] = false;
        for (const int step : {1, size.x, size.x * size.y}) stack.insert(stack.end(), {cell - step, cell + step});
      }
    }
    return count;
  }
};

Sampled sample_part(Renderer& renderer, const Scene& scene, int part, double cell) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) {
    const DeviceVolume& shape = pipeline.content().volume_of({0, part});
    Box box;
    for (const glm::dvec3& corner : shape.corners()) box.add(corner);
    const glm::dvec3 cells = glm::ceil(box.sides() / cell);
    const glm::dvec3 sides = box.sides() / cells;
    Sampled sampled{vec_cast<int>(cells), sides.x * sides.y * sides.z};
    for (const float value :
         sample_grid(pipeline.device(), shape.warped(), {diagonal_matrix(sides), box.low + sides / 2.0}, sampled.size))
      sampled.inside.push_back(value > 0);
    return sampled;
  });
}

TEST(PartShapes, ABallOnThickSlicesIsRound) {
  // Wherever the slices fall on it.
  for (const double height : {0.0, 1.0, 2.0, 3.0}) {
    Renderer renderer(backend());
    Scene scene{.volumes = {{.voxels = label_volume({ball({0, 0, height}, 20)}, 30, {1, 1, 4})}}, .size = {200, 200}};
    std::vector<double> errors;
    for (const char* view : {"0,0", "50,35", "10,85", "200,-60"}) {
      scene.view = view;
      for (int i = 0; i < 400; ++i) {
        const std::optional<Probe> hit = renderer.probe_pixel(scene, i % 20 * 10 + 5, to_float(i / 20) * 10 + 5);
        if (hit)
          errors.push_back(std::acos(
              min(dot(to_glm(hit->normal), normalize(to_glm(hit->position) - glm::dvec3{0, 0, height})), 1.0)));
      }
    }
    ASSERT_GT(errors.size(), 800U);
    std::ranges::sort(errors);
    const double degrees = errors[errors.size() * 9 / 10] * 180 / std::numbers::pi;
    std::printf("nine tenths of the normals within %.2f degrees\n", degrees);
    EXPECT_LT(degrees, 4);
  }
}

TEST(PartShapes, AnObliqueVesselStaysInOnePiece) {
  for (const glm::dvec3& axis : {glm::dvec3{1, 0.7, 0.45}, {1, 1, 1}, {0.2, 1, -0.6}, {1, 0.1, 0.05}}) {
    Renderer renderer(backend());
    const Scene scene{.volumes = {{.voxels = label_volume({cylinder(normalize(axis), 0.75)}, 20, {1, 1, 1}),
                                   .segmentation = Segmentation{}}}};
    const Sampled vessel = sample_part(renderer, scene, 0, 0.3);
    EXPECT_EQ(vessel.pieces(), 1);
    EXPECT_NEAR(vessel.volume() / renderer.parts(scene)[0].volume, 1.2, 0.3);
  }
}

TEST(PartShapes, ASingleVoxelAndASheetDoNotVanish) {
  const Distance sheet = [](const glm::dvec3& at) {
    return max(abs(dot(at, normalize(glm::dvec3{1, 2, 3}))) - 0.5, length(at) - 15);
  };
  Renderer renderer(backend());
  const Scene scene{.volumes = {{.voxels = label_volume({sheet, ball({12.13, 12.29, 12.41}, 0.4)}, 20, {1, 1, 1}),
                                 .segmentation = Segmentation{}}}};
  EXPECT_EQ(sample_part(renderer, scene, 0, 0.3).pieces(), 1);
  const double thickness = sample_part(renderer, scene, 0, 0.3).volume() / (std::numbers::pi * 15 * 15);
  EXPECT_NEAR(thickness, 1.2, 0.3);
  EXPECT_GT(sample_part(renderer, scene, 1, 0.2).volume(), 0.5);
}

TEST(PartShapes, ThePartsOfAnAbdomenKeepTheirVolumes) {
  const fs::path file = shared_dir() / "data/parts/abdomen_seg.nii.gz";
  SKIP_WITHOUT(file);
  Renderer renderer(backend());
  const Scene scene = renderer.resolve(open_scene(file));
  const auto [x, y, z] = scene.volumes[0].voxels.value().spacing();
  const std::vector<PartInfo> parts = renderer.parts(scene);
  double worst = 0;
  for (int i = 0; i < std::ssize(parts); ++i) {
    const double ratio = sample_part(renderer, scene, i, 0.37 * x).volume() / parts[i].volume;
    EXPECT_GT(ratio, 0.5) << parts[i].name;
    if (parts[i].volume > 1000 * x * y * z) worst = max(worst, abs(ratio - 1));
  }
  std::printf("%zu parts, and the large ones within %.1f%%\n", parts.size(), 100 * worst);
  EXPECT_LT(worst, 0.05);
}

}  // namespace
}  // namespace burin::test
