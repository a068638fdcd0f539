#include "host/segment/multigrid.h"

#include "cuda/runtime/launch.h"
#include "cuda/runtime/primitives.h"

namespace burin {

GraphSolver::Level::Level(Device& device, int nodes, std::size_t edge_count)
    : edges(device, edge_count), numbers(device, std::size_t{5} * nodes), spans(device), members(device) {
  const auto plane = [&](std::size_t index) { return numbers.data() + index * nodes; };
  view = {{nodes, edges.data(), nullptr, plane(0), plane(1)}, plane(2), plane(3), plane(4)};
}

GraphSolver::GraphSolver(Device& device, int nodes)
    : direction_(device, nodes), product_(device, nodes), sums_(device, divide_up(nodes, SumProducts::chunk)) {
  if (nodes > 1 << 28) throw Error("the random walker's borders have too many voxels; give the parts a range or a box");
  levels_.emplace_back(device, nodes, std::size_t{6} * nodes);
}

Buffer<Int3> GraphSolver::add_level(const Int3* cells) {
  const Graph fine = levels_.back().view.graph;
  const Extent each{fine.count};
  // Five arrays, with one item more for a total.
  const std::size_t stride = fine.count + 1;
  const Buffer<int> scratch(device(), 5 * stride);
  const auto array = [&](std::size_t index) { return scratch.data() + index * stride; };
  const Forest forest{array(0)};
  int* roots = array(4);
  launch(device(), each, RateNodes{fine, product_.data()});
  launch(device(), each, PlantTrees{forest});
  launch(device(), each, JoinStrongEdges{fine, cells, product_.data(), forest});
  launch(device(), each, FindRoots{forest, roots});

  device().fill(array(0), 0, 4 * stride * sizeof(int));
  launch(device(), each, CountAggregates{fine, roots, array(0), array(1), array(2)});
  const std::unique_ptr<Primitives> primitives = make_primitives(device());
  std::array<int, 3> totals{};
  for (std::size_t i = 0; i < totals.size(); ++i) {
    primitives->exclusive_scan(array(i), fine.count + 1);
    device().download(&totals.at(i), array(i) + fine.count, sizeof(int));
  }
  const auto [nodes, children, edges] = totals;
  Buffer<Int3> coarse_cells(device(), nodes);
  if (nodes == 0) return coarse_cells;

  Level& coarse = levels_.emplace_back(device(), nodes, edges);
  coarse.spans.resize(std::size_t{2} * nodes);
  coarse.members.resize(static_cast<std::size_t>(fine.count) + children);
  coarse.view.graph.spans = coarse.spans.data();
  coarse.aggregates = {coarse.members.data(), coarse.members.data() + fine.count, coarse.spans.data() + nodes};
  launch(device(), each,
         GatherAggregates{roots, array(0), array(1), array(2), array(3), cells, coarse.aggregates, coarse.view.graph,
                          coarse_cells.data()});
  launch(device(), {nodes}, SumAggregates{fine, coarse.view.graph, coarse.aggregates});
  return coarse_cells;
}

void GraphSolver::coarsen(const Int3* cells) {
  // Once all nodes lie in one cell, each level has at most half as many as the one before.
  for (Buffer<Int3> coarse = add_level(cells); coarse.size() > 0;) coarse = add_level(coarse.data());
}

void GraphSolver::run_cycle() const {
  for (std::size_t i = 1; i < levels_.size(); ++i) {
    launch(device(), {levels_[i - 1].view.graph.count}, SubtractEstimate{levels_[i - 1].view});
    launch(device(), {levels_[i].view.graph.count},
           RestrictResidual{levels_[i - 1].view, levels_[i].view, levels_[i].aggregates});
  }
  for (std::size_t i = levels_.size(); i-- > 0;) {
    const Level& level = levels_[i];
    if (i + 1 < levels_.size()) {
      launch(device(), {level.view.graph.count},
             ProlongCorrection{levels_[i + 1].view.correction, levels_[i + 1].aggregates.parents, level.view.estimate});
    }
    launch(device(), {level.view.graph.count}, SmoothCorrection{level.view});
  }
}

std::pair<double, double> GraphSolver::products(const float* a, const float* b) const {
  launch(device(), {static_cast<int>(sums_.size())}, SumProducts{a, b, graph().count, sums_.data()});
  std::pair<double, double> total;
  for (const Float2& sum : sums_.download()) total = {total.first + sum.x, total.second + sum.y};
  return total;
}

std::optional<int> GraphSolver::solve(float* solution, double tolerance, int max_iterations, const Task& task) {
  const CycleLevel& fine = levels_.front().view;
  const Extent each{graph().count};
  device().fill(solution, 0, each.x * sizeof(float));
  // The first step goes from zero to the guess.
  double agreement = 0;  // Of the residual and the correction.
  double first_error = 0;
  double done = 0;
  for (int iteration = 0; iteration <= max_iterations; ++iteration) {
    launch(device(), each, MultiplyGraph{fine.graph, direction_.data(), product_.data()});
    const double length = iteration == 0 ? 1 : agreement / products(product_.data(), direction_.data()).first;
    if (!std::isfinite(length)) break;
    launch(device(), each,
           StepSolution{fine, direction_.data(), product_.data(), static_cast<float>(length), solution});
    run_cycle();
    const auto [next_agreement, squares] = products(fine.residual, fine.correction);
    const double error = std::sqrt(squares / each.x) / tolerance;
    if (error <= 1) return iteration;
    first_error = max(first_error, error);
    done = max(done, 1 - std::log(error) / std::log(first_error));
    task.report(done);
    const double kept = iteration == 0 ? 0 : next_agreement / agreement;
    launch(device(), each, TurnDirection{fine.correction, static_cast<float>(kept), direction_.data()});
    agreement = next_agreement;
  }
  return std::nullopt;
}

}  // namespace burin
