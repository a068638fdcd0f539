#include "tests/support/volumes.h"

namespace burin::test {

Distance ball(const Double3& centre, double radius) {
  return [=](const Double3& p) { return length(p - centre) - radius; };
}

Distance ring(double major, double minor) {
  return [=](const Double3& p) { return std::hypot(std::hypot(p.x, p.y) - major, p.z) - minor; };
}

Distance cylinder(const Double3& axis, double radius) {
  return [=](const Double3& p) { return length(cross(p, axis)) - radius; };
}

Volume volume_of(const Distance& distance, double reach, Grid grid) {
  Affine<double> to_world{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}};
  if (grid == Grid::oblique) {
    const auto turned = [](const Double3& v) { return rotated(v, normalize(Double3{1, 2, 3}), 0.7); };
    to_world.linear = transpose<double>({turned({-0.8, 0, 0}), turned({0, 1, 0}), turned({0, 0.2, 1.3})});
  }
  const Mat3<double> to_voxel = inverse(to_world).linear;
  const auto side = [&](const Double3& row) { return static_cast<int>(2 * reach * length(row)) + 2; };
  const Int3 size{side(to_voxel.x), side(to_voxel.y) + 1, side(to_voxel.z) + 3};
  to_world.offset = to_world.linear * (vec_cast<double>(size - Int3{1, 1, 1}) * -0.5);

  const double edge_mm = grid == Grid::oblique ? 4 : 3;  // Three of the grid's longest steps.
  std::vector<float> voxels;
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        voxels.push_back(
            static_cast<float>(100 * std::erfc(distance(to_world(vec_cast<double>(Int3{x, y, z}))) / edge_mm)));
      }
    }
  }
  const auto row = [](const Double3& r, double offset) { return std::array{r.x, r.y, r.z, offset}; };
  const auto& [m, o] = to_world;
  return {{size.x, size.y, size.z}, voxels, {row(m.x, o.x), row(m.y, o.y), row(m.z, o.z), row({}, 1)}};
}

Scene scene_of(const Volume& volume, Style style) {
  return {.volumes = {{.voxels = volume, .iso = 100}}, .size = {181, 139}, .style = style};
}

}  // namespace burin::test
