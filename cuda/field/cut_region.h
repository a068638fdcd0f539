// Regions that are cut out of a deformed volume, as signed distances (Weiskopf, Engel and Ertl, "Interactive Clipping
// Techniques for Texture-Based Volume Visualization and Volume Shading"). The window is the conical cutaway of Viola,
// Kanitsar and Gröller, "Importance-Driven Volume Rendering".
#pragma once

#include "cuda/field/edit_layers.h"

namespace burin {

enum class CutKind : std::uint8_t { plane, box, wedge, window };

struct CutRegion {
  CutKind kind = CutKind::plane;
  /// Rigid, from world space. A plane removes z > 0, a wedge opens toward +x about the z axis, and a window's floor is
  /// z = 0, with the eye above it.
  Affine<float> frame;
  float sign = 1;  ///< At -1 the region is what stays.
  Float3 half;     ///< A box's half sides.
  Float2 slant;    ///< The cosine and the sine of half the angle between the walls.
  /// A window's: the distance outside the floor's rim, on a square grid of `side`² nodes about the origin.
  const float* rim = nullptr;
  int side = 0;
  float nodes_per_mm = 1;

  /// In millimetres, and negative where the material is gone. It is never more than the true distance.
  template <class F>
  [[nodiscard]] BURIN_FN F distance(const Vec3<F>& world) const {
    const Vec3<F> q = frame(world);
    switch (kind) {
      case CutKind::plane: break;
      case CutKind::box: return sign * max(max(abs(q.x) - half.x, abs(q.y) - half.y), abs(q.z) - half.z);
      case CutKind::wedge: return sign * (abs(q.y) * slant.x - q.x * slant.y);
      case CutKind::window: {
        const float middle = 0.5F * to_float(side - 1);
        const Corners<F> corners({side, side, 2}, {q.x * nodes_per_mm + middle, q.y * nodes_per_mm + middle, 0.0F});
        return max(corners.bilinear(rim, 0) * slant.x - q.z * slant.y, -q.z);
      }
    }
    return -q.z;
  }
};

}  // namespace burin
