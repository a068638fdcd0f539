// From a scene's warps to the steps that kernels evaluate.
#pragma once

#include <burin/scene.h>

#include "cuda/runtime/buffer.h"
#include "cuda/warp/block_defect.h"
#include "cuda/warp/pins.h"
#include "host/base/memo.h"
#include "host/base/vectors.h"
#include "host/warp/bounds.h"
#include "host/warp/displacement_file.h"
#include "host/warp/landmarks.h"

namespace burin {

[[nodiscard]] WarpStep shift_step(const glm::dvec3& offset);

/// A rigid map from world space. One of the two directions is kept as it is, and the other is made square to it.
[[nodiscard]] Affine<float> frame_of(const glm::dvec3& centre, glm::dvec3 x, glm::dvec3 z, bool keep_x);

/// Makes one warp's step, and owns what that points to on the device.
class WarpBuilder {
 public:
  explicit WarpBuilder(Device& device)
      : knots_(device), weights_(device), grid_(device), pins_(device), differences_(device), residual_(device, 1) {}

  /// `extent` is the box of what is warped, and becomes that of the result. The middle of `source` is the default
  /// centre. Gives nothing for a warp that changes nothing.
  [[nodiscard]] std::optional<WarpStep> make(const Warp& warp, double amount, const WarpedGrid& source, Box& extent);

  /// A box around what the last warp made does to a small piece of its material.
  [[nodiscard]] Box image_of(const Box& piece) const;

  /// Of the last warp made.
  std::vector<double> residuals;
  std::string warning;
  double inversion_residual = 0;
  double node_spacing = 0;  ///< 0 without a control grid.
  GridRoughness roughness;

 private:
  std::optional<WarpStep> make_step(const Warp& warp, double amount, const WarpedGrid& source, Box& extent);
  WarpStep from_landmarks(const Warp& warp, double amount, Box& extent);
  std::optional<WarpStep> from_pins(const Warp& warp, double amount, Box& extent);
  WarpStep from_field(const Warp& warp, double amount, const WarpedGrid& source, Box& extent);
  WarpStep from_transform(const Warp& warp, double amount, Box& extent);
  WarpStep upload(WarpStep step, std::span<const Float3> knots, std::span<const Float3> weights);
  WarpStep fill_grid(const GivenWarp& given, bool forward, const NodeGrid& nodes, const Box& extent);
  WarpStep grid_step(const NodeGrid& nodes);
  void measure_roughness(const WarpStep& grid, const WarpedGrid& source);

  Buffer<Float3> knots_, weights_, grid_;
  Buffer<Pin> pins_;
  Buffer<float> differences_;
  Buffer<int> residual_;
  // The last step, with copies on the host of what it points to.
  WarpStep on_host_;
  std::vector<Float3> host_knots_, host_weights_;
  Box image_;
  DisplacementField field_;
  Memo<std::tuple<std::filesystem::path, std::optional<Space>, std::filesystem::file_time_type>> field_input_;
};

}  // namespace burin
