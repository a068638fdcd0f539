#pragma once

#include "cuda/raycast/surface.h"
#include "host/render/frame.h"
#include "host/render/smoother.h"

namespace burin {

/// The first level surface that each pixel sees: its depth, normal, direct light and openness.
class SurfacePass {
 public:
  explicit SurfacePass(Device& device)
      : skip_(device), smoother_(device), planes_(device), albedo_(device), dress_(device), regions_(device) {}

  void cast(const Frame& frame, double iso, const Float2& slab = {0, no_depth});
  /// Colours the surface, for the styles `surface` and `curvature`.
  void shade(const Frame& frame, const ColorView& color);

  [[nodiscard]] SurfaceImages images() const { return {plane(0), plane(1), plane(4)}; }
  [[nodiscard]] Planes openness() const { return plane(5); }
  // These two have no data unless the volume has paint, tags or cuts.
  [[nodiscard]] Planes paint() const { return dressed_ ? dress_.view() : Planes{}; }
  [[nodiscard]] ImageView<int> regions() const { return dressed_ ? regions_.view() : ImageView<int>{}; }

 private:
  [[nodiscard]] Planes plane(int index) const { return planes_.view().plane(index); }
  void occlude(const Frame& frame);

  SkipMap skip_;
  Smoother smoother_;
  Image<float> planes_, albedo_, dress_;
  Image<int> regions_;
  bool dressed_ = false;
};

}  // namespace burin
