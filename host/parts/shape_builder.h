#pragma once

#include "cuda/parts/shape.h"
#include "cuda/runtime/image.h"
#include "host/parts/catalog.h"

namespace burin {

/// How finely each part's field samples the label map: 1 for twice as finely, 0 for as finely, and each step below
/// for half as finely. Thin parts are refined, the thinnest first, and large ones are coarsened only to bound the
/// memory.
[[nodiscard]] std::vector<int> choose_shape_levels(const PartCatalog& catalog);

/// Stores a field in 16 bits, from `low`, which is at least -1, to 1.
[[nodiscard]] Volume field_volume(std::span<const float> values, const Int3& size, const AffineMap& to_world,
                                  float low = -0.5F);

/// A part's own voxels, with a margin: 0.5 inside and -0.5 outside.
[[nodiscard]] Volume sharp_shape(const PartVoxels& part);

/// Makes smooth fields for parts, by the method of cuda/parts/shape.h. Their surface is at 0.
class ShapeBuilder {
 public:
  explicit ShapeBuilder(Device& device) : device_(&device), work_(device), upsampled_(device) {}

  [[nodiscard]] Volume build(const PartVoxels& part, int level);

 private:
  /// `sigma` is in cells. The result is in `image`, whose memory may have changed places with the scratch plane's.
  void blur(PlanarImage& image, const glm::dvec3& sigma);
  void fit(const PlanarImage& target, const PlanarImage& level_set, PlanarImage residual,
           const std::vector<glm::dvec3>& scales);

  Device* device_;
  SliceStack grid_;
  PlanarImage scratch_;
  Image<float> work_, upsampled_;
};

}  // namespace burin
