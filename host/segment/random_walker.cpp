#include "host/segment/random_walker.h"

#include <algorithm>

#include "cuda/runtime/launch.h"
#include "cuda/runtime/primitives.h"
#include "host/segment/multigrid.h"

namespace burin {
namespace {

Int3 size_at_level(Int3 size, int level) {
  while (level-- > 0) size = parent_cell(size + Int3{1, 1, 1});
  return size;
}

/// The cells near a border of a level's labels.
Buffer<int> mark_band(Device& device, const WalkerLevel& own, int level, const SeedMasks& seeds) {
  const Buffer<int> border(device, cell_count(own.map.size));
  Buffer<int> band(device, border.size());
  launch(device, over(own.map.size), MarkBand{own.map.size, level, own.labels, seeds, border.data()});
  launch(device, over(own.map.size), WidenBand{own.map.size, border.data(), band.data()});
  return band;
}

}  // namespace

RandomWalker::RandomWalker(Device& device, const Field& scan, const glm::dvec3& spacing)
    : scan_(scan),
      spacing_(spacing / std::ranges::min(to_vector(spacing))),
      values_(device),
      last_{{}, {}, Buffer<WalkerLevel>(device)} {
  denoise();
}

void RandomWalker::denoise() {
  values_.resize(scan_.voxels.count());
  Buffer<float> other(device(), values_.size());
  for (int axis = 0; axis < 3; ++axis) {
    std::swap(values_, other);
    // Thick slices are blurred enough.
    launch(device(), over(scan_.voxels.size),
           DenoiseValues{scan_.voxels, axis == 0 ? nullptr : other.data(),
                         spacing_[axis] < 2 ? face_step(axis) : Int3{}, values_.data()});
  }
}

double RandomWalker::typical_difference(const MaskView& domain) const {
  const float range = max(scan_.high - scan_.low, 1e-20F);
  const Buffer<Float2> sums(device(), domain.word_count());
  launch(device(), {domain.word_count()}, SumDifferences{values_.data(), domain, sums.data()});
  glm::dvec2 total{0, 1e-9};
  for (const Float2& sum : sums.download()) total += glm::dvec2(sum.x, sum.y);
  return max(total.x / total.y, 1e-6 * range);
}

WalkerLevel RandomWalker::add_level(Pyramid& pyramid, const Int3& size, const IsInBand& is_node) const {
  const auto cells = static_cast<int>(cell_count(size));
  // The nodes have one item more, for their total.
  Level& own =
      pyramid.levels.emplace_back(Level{Buffer<int>(device(), cells + 1), Buffer<Int3>(device()),
                                        Buffer<float>(device()), Buffer<int>(device(), is_node.level > 0 ? cells : 0)});
  NodeMap map{size, own.nodes.data()};
  device().fill(map.nodes + cells, 0, sizeof(int));
  launch(device(), over(size), FlagCells{is_node, map});
  make_primitives(device())->exclusive_scan(map.nodes, cells + 1);
  device().download(&map.count, map.nodes + cells, sizeof(int));
  own.cells.resize(map.count);
  map.cells = own.cells.data();
  launch(device(), over(size), NumberCells{is_node, map});
  own.probabilities.resize(pyramid.names.size() * map.count);
  return {map, own.probabilities.data(), own.labels.data()};
}

void RandomWalker::solve_level(const Problem& problem, const Pyramid& pyramid, const WalkerLevel& own, int level,
                               Solution& solution, const Task& task) const {
  const NodeMap& map = own.map;
  if (map.count == 0) return;
  const auto parts = static_cast<int>(problem.names.size());
  const Conductances conductances{values_.data(), problem.domain, static_cast<float>(1 / solution.contrast),
                                  vec_cast<float>(1.0 / (spacing_ * spacing_))};
  GraphSolver solver(device(), map.count);
  const Buffer<int> seeds(device(), map.count);
  launch(device(), {map.count},
         WeighEdges{map, level, conductances, {problem.seeds, parts}, solver.graph(), seeds.data()});
  launch(device(), {map.count}, LinkNodes{map, level, conductances, seeds.data(), solver.graph()});
  solver.coarsen(map.cells);

  // A band starts close to its solution, and has no errors that reach far.
  const double tolerance = level + 1 == pyramid.view().count ? 1e-5 : 3e-4;
  const bool has_last = last_.view().count == pyramid.view().count;
  for (int part = 0; part + 1 < parts; ++part) {
    const auto known = std::ranges::find(last_.names, problem.names[part]);
    const int last_part = has_last && known != last_.names.end() ? static_cast<int>(known - last_.names.begin()) : -1;
    launch(device(), {map.count},
           StartWalk{map, level, solver.graph(), seeds.data(), pyramid.view(), last_.view(), part, last_part,
                     solver.right_side(), solver.guess()});
    const std::optional<int> iterations = solver.solve(own.probabilities + std::int64_t{part} * map.count, tolerance,
                                                       problem.max_iterations, task.step(part, parts - 1));
    solution.converged &= iterations.has_value();
    solution.iterations += iterations.value_or(problem.max_iterations);
  }
  launch(device(), {map.count}, CompleteProbabilities{own, parts});
}

RandomWalker::Solution RandomWalker::solve(const Problem& problem, const Task& task) {
  const Int3 size = scan_.voxels.size;
  const auto parts = static_cast<int>(problem.names.size());
  Solution solution{VoxelMask(device(), size, parts)};
  solution.contrast = problem.contrast ? *problem.contrast : typical_difference(problem.domain);
  int count = 1;
  while (count <= 5 && problem.domain_voxels >> (3 * (count - 1)) > problem.max_nodes) ++count;

  Pyramid pyramid{problem.names, {}, Buffer<WalkerLevel>(device())};
  std::vector<WalkerLevel> views(count);
  Buffer<int> band(device());
  for (int level = count - 1; level >= 0; --level) {
    const Task step = task.step(count - 1 - level, count);
    step.report(0);
    const Int3 cells = size_at_level(size, level);
    views[level] = add_level(pyramid, cells, {problem.domain, level, band.data(), size_at_level(size, level + 1)});
    pyramid.views.upload(views);
    solve_level(problem, pyramid, views[level], level, solution, step);
    if (level == 0) break;
    launch(device(), over(cells), LabelCells{pyramid.view(), level, parts, problem.domain});
    band = mark_band(device(), views[level], level, {problem.seeds, parts});
  }
  launch(device(), {problem.domain.word_count()},
         AssignVoxels{pyramid.view(), parts, problem.domain, problem.allowed, solution.assigned.view()});
  if (solution.converged) last_ = std::move(pyramid);
  return solution;
}

}  // namespace burin
