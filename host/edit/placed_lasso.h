#pragma once

#include <burin/edit.h>

#include "cuda/edit/lasso.h"
#include "cuda/runtime/buffer.h"
#include "host/edit/bricking.h"

namespace burin {

/// A lasso's solid, on a device.
class PlacedLasso {
 public:
  /// Throws if the outline is not in front of the eye.
  PlacedLasso(Device& device, const Lasso& lasso);

  [[nodiscard]] const LassoSolid& solid() const { return solid_; }
  /// The bricks that come within `beyond` millimetres of one side, as LassoBricks takes them.
  [[nodiscard]] Bricking bricks(float side, double beyond, const AffineMap& to_world, const Int3& size) const;

 private:
  std::vector<Float2> points_;
  Buffer<Float2> on_device_;
  LassoSolid solid_{};
};

}  // namespace burin
