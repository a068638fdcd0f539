// The memory and the launches of the solver in cuda/segment/multigrid.h.
#pragma once

#include <deque>
#include <optional>

#include "cuda/runtime/buffer.h"
#include "cuda/segment/multigrid.h"
#include "host/base/progress.h"

namespace burin {

class GraphSolver {
 public:
  /// The graph lies on a grid. The caller fills it, and then calls coarsen() once.
  GraphSolver(Device& device, int nodes);

  [[nodiscard]] const Graph& graph() const { return levels_.front().view.graph; }
  /// `cells` has each node's, on the device.
  void coarsen(const Int3* cells);

  // The caller fills these two before each solve().
  [[nodiscard]] float* right_side() const { return levels_.front().view.residual; }
  [[nodiscard]] float* guess() const { return direction_.data(); }

  /// It stops when the root mean square of the V-cycle's correction is under `tolerance`. Returns the number of
  /// iterations, or nothing if that has not happened after `max_iterations`.
  std::optional<int> solve(float* solution, double tolerance, int max_iterations, const Task& task);

 private:
  struct Level {
    Level(Device& device, int nodes, std::size_t edge_count);
    Buffer<Graph::Edge> edges;
    Buffer<float> numbers;
    Buffer<Int2> spans;  ///< This and the rest are of coarse levels alone.
    Buffer<int> members;
    Aggregates aggregates{};
    CycleLevel view;
  };

  [[nodiscard]] Device& device() const { return direction_.device(); }
  /// Returns the new level's cells. If the last level has no links, it adds none and returns none.
  [[nodiscard]] Buffer<Int3> add_level(const Int3* cells);
  void run_cycle() const;
  /// a · b and b · b.
  [[nodiscard]] std::pair<double, double> products(const float* a, const float* b) const;

  std::deque<Level> levels_;
  Buffer<float> direction_, product_;
  Buffer<Float2> sums_;
};

}  // namespace burin
