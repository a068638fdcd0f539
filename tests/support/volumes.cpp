#include "tests/support/volumes.h"

namespace burin::test {

Distance ball(const glm::dvec3& centre, double radius) {
  return [=](const glm::dvec3& p) { return length(p - centre) - radius; };
}

Distance ring(double major, double minor) {
  return [=](const glm::dvec3& p) { return std::hypot(std::hypot(p.x, p.y) - major, p.z) - minor; };
}

Distance cylinder(const glm::dvec3& axis, double radius) {
  return [=](const glm::dvec3& p) { return length(cross(p, axis)) - radius; };
}

Volume volume_of(const Distance& distance, double reach, Grid grid) {
  AffineMap to_world{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}};
  if (grid == Grid::oblique) {
    const auto turned = [](const glm::dvec3& v) { return rotation({1, 2, 3}, 0.7) * v; };
    to_world.linear = {turned({-0.8, 0, 0}), turned({0, 1, 0}), turned({0, 0.2, 1.3})};
  }
  const glm::dmat3 rows = glm::transpose(inverse(to_world).linear);
  const auto side = [&](const glm::dvec3& row) { return static_cast<int>(2 * reach * length(row)) + 2; };
  const Int3 size{side(rows[0]), side(rows[1]) + 1, side(rows[2]) + 3};
  to_world.offset = to_world.linear * (to_glm(size - Int3{1, 1, 1}) * -0.5);

  const double edge_mm = grid == Grid::oblique ? 4 : 3;  // Three of the grid's longest steps.
  std::vector<float> voxels;
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        voxels.push_back(static_cast<float>(100 * std::erfc(distance(to_world(to_glm(Int3{x, y, z}))) / edge_mm)));
      }
    }
  }
  return {{size.x, size.y, size.z}, voxels, to_matrix(to_world)};
}

Scene scene_of(const Volume& volume, Style style) {
  return {.volumes = {{.voxels = volume, .iso = 100}}, .size = {181, 139}, .style = style};
}

}  // namespace burin::test
