#include "tests/support/labels.h"

namespace burin::test {

Volume label_volume(const std::vector<Distance>& shapes, double reach, const glm::dvec3& spacing) {
  const Int3 size = vec_cast<int>(2 * reach / spacing) + Int3{1, 1, 1};
  const AffineMap to_world{diagonal_matrix(spacing), glm::dvec3{0.13, 0.29, 0.41} - reach};
  std::vector<std::uint8_t> labels(static_cast<std::size_t>(size.x) * size.y * size.z);
  for (int i = 0; i < std::ssize(labels); ++i) {
    const glm::dvec3 at = to_world(to_glm(Int3{i % size.x, i / size.x % size.y, i / size.x / size.y}));
    for (std::size_t shape = 0; shape < shapes.size(); ++shape)
      labels[i] = shapes[shape](at) < 0 ? shape + 1 : labels[i];
  }
  return {{size.x, size.y, size.z}, labels, to_matrix(to_world)};
}

Scene scene_of_parts(const std::vector<Distance>& shapes, Style style) {
  return {.volumes = {{.voxels = label_volume(shapes, 30), .segmentation = Segmentation{}}},
          .camera = Camera{.eye = {0, 200, 0}, .target = {}, .height = 60},
          .size = {320, 240},
          .style = style};
}

std::map<std::string, int> pixels_by_part(Renderer& renderer, const Scene& scene) {
  const DepthImage seen = renderer.depth(scene);
  std::map<std::string, int> pixels;
  for (const int part : seen.parts) {
    if (part >= 0) ++pixels[seen.part_names.at(part)];
  }
  return pixels;
}

}  // namespace burin::test
