#pragma once

#include "cuda/raycast/march.h"
#include "cuda/runtime/image.h"
#include "cuda/warp/warped_field.h"

namespace burin {

/// Bounds on the t at which a camera's rays are within a grid.
Span<float> reach_of(const Field& grid, const Projection& camera);

/// The memory of a ChordLattice, and the choice of whether a picture gets one.
class RayLattice {
 public:
  explicit RayLattice(Device& device) : device_(&device), ends_(device) {}

  /// Gives the rays a lattice if one that is finer than their chords saves work.
  void trace(RaySetup<WarpedField>& rays, const Int2& size);
  static void trace(RaySetup<Field>& /*rays*/, const Int2& /*size*/) {}

 private:
  Device* device_;
  Image<float> ends_;
};

}  // namespace burin
