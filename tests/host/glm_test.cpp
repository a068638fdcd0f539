#include <burin/glm.h>

#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Glm, MatricesKeepTheirMeaning) {
  const Matrix rows{{{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 12, 11}, {0, 0, 0, 1}}};
  EXPECT_EQ(to_vector(glm::dvec3(to_glm(rows) * glm::dvec4(1, 0, 2, 1))), (Vector{11, 27, 44}));
  EXPECT_EQ(to_matrix(to_glm(rows)), rows);
}

TEST(Glm, CameraMatricesProjectAHitOntoItsPixel) {
  Renderer renderer(backend());
  Scene scene{.volumes = {{.path = "phantom:sphere", .iso = 100}}, .size = {90, 60}, .style = Style::surface};
  for (const std::optional<double> height : {std::optional<double>(), std::optional(50.0)}) {
    scene.camera = Camera{{60, 90, 30}, {2, -1, 3}, {0.2, 0, 1}, 25, height};
    const glm::dmat4 to_clip = projection_matrix(*scene.camera, scene.size, 10, 300) * view_matrix(*scene.camera);
    const glm::dvec4 clip = to_clip * glm::dvec4(to_glm(renderer.probe_pixel(scene, 55, 22).value().position), 1);
    EXPECT_NEAR((1 + clip.x / clip.w) * 45, 55.5, 1e-2);
    EXPECT_NEAR((1 - clip.y / clip.w) * 30, 22.5, 1e-2);
    EXPECT_LT(std::abs(clip.z), clip.w);
  }
}

}  // namespace
}  // namespace burin::test
