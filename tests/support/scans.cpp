#include "tests/support/scans.h"

#include <algorithm>

#include "cuda/math/hash.h"
#include "cuda/runtime/voxel_view.h"

namespace burin::test {

Volume sampled(const Values& values, const Volume::Size& size, const Vector& spacing) {
  const Int3 grid{size[0], size[1], size[2]};
  const AffineMap to_world{diagonal_matrix(to_glm(spacing)), -0.5 * (to_glm(grid) - 1.0) * to_glm(spacing)};
  std::vector<float> voxels(cell_count(grid));
  for (int i = 0; i < std::ssize(voxels); ++i)
    voxels[i] = static_cast<float>(values(to_world(to_glm(cell_at(grid, i)))));
  return {size, voxels, to_matrix(to_world)};
}

double filled(double distance) { return saturate(0.5 - distance / 2); }

Volume skull_phantom(bool clutter) {
  const auto anatomy = [](const glm::dvec3& p) {
    const double skull = abs(length(p / glm::dvec3{1, 1.2, 1.1}) - 30) - 2.5;
    const double rib = length(p - glm::dvec3{42, 5, clamp(p.z, -18.0, 14.0)}) - 1.8;
    return min(min(skull, rib), length(p - glm::dvec3{-43, 10, -12}) - 6);
  };
  const auto table = [](const glm::dvec3& p) { return max(abs(std::hypot(p.x, p.y - 60) - 115) - 2, p.y + 30); };
  std::vector<glm::dvec3> specks;
  for (std::uint32_t i = 0; clutter && specks.size() < 150; ++i) {
    const glm::dvec3 at = glm::dvec3{to_unit(hash(i, 1)), to_unit(hash(i, 2)), to_unit(hash(i, 3))} * 116.0 - 58.0;
    const auto is_near = [&](const glm::dvec3& other) { return length(other - at) < 6; };
    if (min(anatomy(at), table(at)) > 6 && std::ranges::none_of(specks, is_near)) specks.push_back(at);
  }
  return sampled(
      [&](const glm::dvec3& p) {
        double distance = clutter ? min(anatomy(p), table(p)) : anatomy(p);
        for (std::size_t i = 0; i < specks.size(); ++i) {
          if (abs(p.z - specks[i].z) < 4)
            distance = min(distance, length(p - specks[i]) - 1.2 - 0.4 * static_cast<double>(i % 3));
        }
        return 1000 * filled(distance);
      },
      {84, 84, 84}, {1.5, 1.5, 1.5});
}

}  // namespace burin::test
