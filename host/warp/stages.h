// From a scene's warps to the stages that kernels evaluate.
#pragma once

#include <burin/scene.h>

#include "cuda/runtime/buffer.h"
#include "host/base/memo.h"
#include "host/warp/bounds.h"
#include "host/warp/displacement_file.h"
#include "host/warp/landmarks.h"

namespace burin {

[[nodiscard]] WarpStage clip_stage(const Slice& slice);

/// Makes one warp's stage, and owns what that points to on the device.
class StageMaker {
 public:
  explicit StageMaker(Device& device) : knots_(device), weights_(device), grid_(device), residual_(device, 1) {}

  /// `matter` is the box of what is warped, and becomes that of the result. `middle` is the default centre.
  /// Gives nothing for a warp that changes nothing.
  [[nodiscard]] std::optional<WarpStage> make(const Warp& warp, double amount, const Double3& middle, Box& matter);

  /// Of the last warp made.
  std::vector<double> residuals;
  double inversion_residual = 0;
  double node_spacing = 0;  ///< 0 without a control grid.

 private:
  WarpStage from_landmarks(const Warp& warp, double amount, Box& matter);
  WarpStage from_field(const Warp& warp, double amount, Box& matter);
  WarpStage upload(WarpStage stage, std::span<const Float3> knots, std::span<const Float3> weights);
  WarpStage fill_grid(const GivenWarp& given, bool forward, const NodeGrid& nodes, const Box& matter);

  Buffer<Float3> knots_, weights_, grid_;
  Buffer<int> residual_;
  DisplacementField field_;
  Memo<std::tuple<std::filesystem::path, std::optional<Space>, std::filesystem::file_time_type>> field_input_;
};

}  // namespace burin
