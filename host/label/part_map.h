#pragma once

#include "cuda/label/clearance.h"
#include "host/label/level_text.h"
#include "host/raycast/surface_layers.h"

namespace burin {

/// The map of cuda/label/clearance.h, in host memory. Places and lengths are in pixels.
struct PartMap {
  [[nodiscard]] Float2 pixel_of(int cell) const {
    return {to_float(cell % size.x * side) + 0.5F, to_float(cell / size.x * side) + 0.5F};
  }
  /// The nearest.
  [[nodiscard]] int cell_at(const Float2& pixel) const {
    const auto along = [&](float x, int count) {
      return to_int(clamp((x - 0.5F) / to_float(side) + 0.5F, 0.0F, to_float(count - 1)));
    };
    return along(pixel.y, size.y) * size.x + along(pixel.x, size.x);
  }
  /// How far a cell lies within its owner.
  [[nodiscard]] float clearance_of(int cell) const { return (clearances[cell] - 0.5F) * to_float(side); }
  /// How far a place lies within a part; 0 outside it.
  [[nodiscard]] float clearance(int part, const Float2& pixel) const {
    const int cell = cell_at(pixel);
    return to_int(owners[cell]) == part ? clearance_of(cell) : 0;
  }
  [[nodiscard]] Float3 world_at(const Float2& pixel) const { return camera.world_point(pixel, depths[cell_at(pixel)]); }

  /// Of all that is drawn.
  [[nodiscard]] PixelBox bounds() const;

  Projection camera;
  int side = 1;
  Int2 size;
  std::vector<float> owners, depths, shades, clearances;
  std::vector<std::vector<int>> cells;  ///< Of each owner.
};

/// Owners count through all layers' parts. This is that of a layer's first part.
[[nodiscard]] int first_owner(const SurfaceLayers& layers, int layer);

class PartMapper {
 public:
  explicit PartMapper(Device& device) : planes_(device) {}

  /// It maps one layer, or for -1 all, of which the most opaque that is there
  /// counts. Clearances are exact up to `reach`. `picture` is as in FindOwners.
  [[nodiscard]] PartMap map(const Frame& frame, const SurfaceLayers& layers, int only_layer, float reach,
                            const ColorView& picture = {});

  /// In pixels.
  [[nodiscard]] static int cell_side(const Int2& picture) { return max((min(picture.x, picture.y) + 256) / 512, 1); }

 private:
  Image<float> planes_;
};

}  // namespace burin
