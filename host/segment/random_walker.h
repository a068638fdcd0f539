// The memory and the launches of the method in cuda/segment/random_walker.h.
#pragma once

#include "cuda/segment/random_walker.h"
#include "host/base/progress.h"
#include "host/segment/voxel_mask.h"

namespace burin {

/// Shares out the voxels of one scan. It keeps its last solution, and the next solve starts from that.
class RandomWalker {
 public:
  struct Problem {
    std::vector<std::string> names;  ///< They tie the parts to those of the last solve.
    MaskView allowed;                ///< A plane for each part: the voxels that it may get.
    MaskView seeds;                  ///< A plane for each part, and then their union. They do not overlap.
    MaskView domain;                 ///< The allowed voxels. Each piece of it must have a seed.
    std::size_t domain_voxels = 0;
    /// The difference in value between neighbours at which an edge conducts 1/e. By default from the scan.
    std::optional<double> contrast;
    std::size_t max_nodes = 1'500'000;  ///< A larger domain is solved coarse to fine.
    int max_iterations = 1000;
  };

  struct Solution {
    VoxelMask assigned;  ///< A plane for each part.
    bool converged = true;
    int iterations = 0;  ///< Of all solves together.
    double contrast = 0;
  };

  RandomWalker(Device& device, const Field& scan, const glm::dvec3& spacing);

  [[nodiscard]] Solution solve(const Problem& problem, const Task& task = {});

 private:
  struct Level {
    Buffer<int> nodes;
    Buffer<Int3> cells;
    Buffer<float> probabilities;
    Buffer<int> labels;
  };
  struct Pyramid {
    std::vector<std::string> names;
    std::vector<Level> levels;  ///< The coarsest first.
    Buffer<WalkerLevel> views;  ///< The finest first.

    [[nodiscard]] WalkerLevels view() const { return {views.data(), static_cast<int>(views.size())}; }
  };

  [[nodiscard]] Device& device() const { return values_.device(); }
  void denoise();
  /// Numbers the nodes of the next finer level, and makes room for its solution.
  [[nodiscard]] WalkerLevel add_level(Pyramid& pyramid, const Int3& size, const IsInBand& is_node) const;
  [[nodiscard]] double typical_difference(const MaskView& domain) const;
  void solve_level(const Problem& problem, const Pyramid& pyramid, const WalkerLevel& own, int level,
                   Solution& solution, const Task& task) const;

  Field scan_;
  glm::dvec3 spacing_;
  Buffer<float> values_;
  Pyramid last_;
};

}  // namespace burin
