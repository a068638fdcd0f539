#pragma once

#include <functional>

#include "cuda/raycast/lattice.h"
#include "host/raycast/frame.h"

namespace burin {

/// Runs the launches of a ray cast: on a lattice and then on its rough cells, or else on every pixel. See lattice.h.
class AdaptiveCast {
 public:
  /// Each launches a kernel over the images that it gets. Together they fill them.
  template <class Images>
  using Launches = std::vector<std::function<void(const RayLattice&, const Images&)>>;

  static constexpr RayStart beams{.log2_side = 3};
  /// A composited picture's interpolated depth lies within so many steps of its ray's first visible sample.
  static constexpr int depth_steps = 3;

  explicit AdaptiveCast(Device& device) : planes_(device), colors_(device), rough_(device) {}

  /// Whether the scene allows a lattice, and the volume has nothing that could pass between its rays: no voxel that is
  /// small in the picture, and no analytic cut, which may be of any width.
  [[nodiscard]] static bool suits(const Frame& frame, const DeviceVolume& volume);

  void run(const Frame& frame, const Launches<CompositedImages>& launches, bool adapts, const CompositedImages& out);
  /// Only the G-buffer of a single body adapts.
  void run(const Frame& frame, const Launches<GBuffer>& launches, bool adapts, float voxel_mm, const GBuffer& out);

 private:
  Image<float> planes_;
  Image<int> colors_, rough_;
};

}  // namespace burin
