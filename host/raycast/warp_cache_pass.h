#pragma once

#include "cuda/field/warped_field.h"
#include "cuda/raycast/march.h"
#include "cuda/runtime/image.h"

namespace burin {

/// Bounds on the t at which a camera's rays are within a grid.
Span<float> depth_range(const Field& grid, const Projection& camera);

/// The memory of a WarpCache, and the choice of whether a picture gets one.
class WarpCachePass {
 public:
  explicit WarpCachePass(Device& device) : device_(&device), ends_(device) {}

  /// Gives the rays a cache if one that is finer than their segments saves work.
  void trace(RaySetup<WarpedField>& rays, const Int2& size);
  static void trace(RaySetup<Field>& /*rays*/, const Int2& /*size*/) {}

 private:
  Device* device_;
  Image<float> ends_;
};

}  // namespace burin
