#pragma once

#include "cuda/raycast/surface.h"
#include "host/image/smoother.h"
#include "host/raycast/frame.h"

namespace burin {

/// The G-buffer of an isosurface: each pixel's depth, normal, direct light and ambient visibility.
class SurfacePass {
 public:
  explicit SurfacePass(Device& device)
      : skip_(device), smoother_(device), planes_(device), albedo_(device), material_(device), regions_(device) {}

  /// Casts rays, unless the last cast had the same inputs.
  void update(const Frame& frame, double iso, const Float2& slab = {0, no_depth});
  /// Colours the surface, for the styles `surface` and `curvature`.
  void shade(const Frame& frame, const ColorView& color);

  [[nodiscard]] GBuffer images() const { return {plane(0), plane(1), plane(4)}; }
  [[nodiscard]] PlanarImage visibility() const { return plane(5); }
  // These two have no data unless the volume has paint, tags or cuts.
  [[nodiscard]] PlanarImage paint() const { return has_material_ ? material_.view() : PlanarImage{}; }
  [[nodiscard]] ImageView<int> regions() const { return has_material_ ? regions_.view() : ImageView<int>{}; }

 private:
  [[nodiscard]] PlanarImage plane(int index) const { return planes_.view().plane(index); }
  void cast(const Frame& frame, double iso, const Float2& slab);
  void occlude(const Frame& frame);

  Memo<std::tuple<Scene, double, Float2, std::uint64_t>> input_;
  SkipMap skip_;
  Smoother smoother_;
  Image<float> planes_, albedo_, material_;
  Image<int> regions_;
  bool has_material_ = false;
};

}  // namespace burin
