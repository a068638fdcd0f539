#include "host/segment/morphology.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "cuda/runtime/launch.h"
#include "cuda/segment/morphology.h"

namespace burin {
namespace {

/// In voxels along each axis.
Int3 reach_of(const Ball& ball) {
  constexpr double max_reach = 200;
  const glm::dvec3 reach = column_lengths(glm::transpose(glm::inverse(ball.axes))) * ball.radius;
  if (const double most = std::ranges::max(to_vector(reach)); most > max_reach)
    throw Error(fmt::format("{:g} mm are {:.0f} voxels, and a radius may have {}", ball.radius, most, max_reach));
  return vec_cast<int>(reach + 0.01);
}

/// The first voxels of the ball's chords along x, by how many voxels follow those. The longest come first.
std::map<int, std::vector<Int3>, std::greater<>> chords_of(const Ball& ball) {
  const double limit = square(ball.radius * (1 + 1e-6));  // Files round their spacing to floats.
  const glm::dvec3 step = ball.axes[0];
  const Int3 reach = reach_of(ball);
  std::map<int, std::vector<Int3>, std::greater<>> chords{{0, {}}};
  for (int z = -reach.z; z <= reach.z; ++z) {
    for (int y = -reach.y; y <= reach.y; ++y) {
      const glm::dvec3 row = ball.axes * glm::dvec3(0, y, z);
      const double middle = -dot(row, step) / dot(step, step);
      const double squared = (limit - square(length(row + step * middle))) / dot(step, step);
      if (squared < 0) continue;
      const auto first = static_cast<int>(std::ceil(middle - std::sqrt(squared)));
      const auto last = static_cast<int>(std::floor(middle + std::sqrt(squared)));
      if (last >= first) chords[last - first].push_back({first, y, z});
    }
  }
  return chords;
}

}  // namespace

VoxelMask dilated(const VoxelMask& mask, const Ball& ball, const Task& task) {
  Device& device = mask.device();
  const auto chords = chords_of(ball);
  const int longest = chords.begin()->first;
  VoxelMask before(device, mask.view().size + Int3{longest, 0, 0});
  VoxelMask after(device, before.view().size);
  VoxelMask result(device, mask.view().size);
  Buffer<Int3> offsets(device);
  for (int last = -1; const auto& [length, starts] : chords) {
    task.report(1 - length / (longest + 1.0));
    offsets.upload(starts);
    const MaskView to = length == 0 ? result.view() : after.view();
    launch(device, rows_of(to.word_grid()),
           DilateMask{mask.view(), before.view(), last < 0 ? -1 : last - length, offsets.data(),
                      static_cast<int>(starts.size()), to});
    std::swap(before, after);
    last = length;
  }
  return result;
}

VoxelMask eroded(const VoxelMask& mask, const Ball& ball, const Task& task) {
  return dilated(mask.complement(), ball, task).complement();
}

VoxelMask opened(const VoxelMask& mask, const Ball& ball, const Task& task) {
  return dilated(eroded(mask, ball, task.step(0, 2)), ball, task.step(1, 2));
}

VoxelMask closed(const VoxelMask& mask, const Ball& ball, const Task& task) {
  // Without a margin, whatever came near the end of the grid would stay joined to it.
  const Int3 margin = reach_of(ball);
  VoxelMask padded(mask.device(), mask.view().size + margin * 2);
  padded.combine(SetOp::unite, mask.view(), 0, -margin);
  padded = eroded(dilated(padded, ball, task.step(0, 2)), ball, task.step(1, 2));
  VoxelMask result(mask.device(), mask.view().size);
  result.combine(SetOp::unite, padded.view(), 0, margin);
  return result;
}

}  // namespace burin
