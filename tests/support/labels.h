// Label maps with known answers.
#pragma once

#include <burin/renderer.h>

#include <map>

#include "tests/support/volumes.h"

namespace burin::test {

/// Shape i is the label i + 1, and later ones win. The grid is centred on the origin, and reaches `reach` mm each way.
[[nodiscard]] Volume label_volume(const std::vector<Distance>& shapes, double reach,
                                  const glm::dvec3& spacing = {1, 1.2, 1.5});

/// A label map as its own segmentation, seen from the front, orthographically. At 4 pixels for each millimetre,
/// the origin is at (160, 120), and +x is to the left.
[[nodiscard]] Scene scene_of_parts(const std::vector<Distance>& shapes, Style style = Style::ink);

/// How many pixels show each part.
[[nodiscard]] std::map<std::string, int> pixels_by_part(Renderer& renderer, const Scene& scene);

}  // namespace burin::test
