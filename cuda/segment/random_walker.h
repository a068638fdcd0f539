// The random walker of Grady, "Random Walks for Image Segmentation".
//
// Voxels are the nodes of a graph, whose edges conduct less where the value changes more. The probability that a walk
// from a voxel first meets a seed of part k is the potential that is 1 on those seeds, 0 on all others, and harmonic
// elsewhere. Each voxel goes to its most probable part.
//
// A large domain is solved coarse to fine. At level L a cell has 2^L voxels a side.
//
//   1. The coarsest level has a node for each cell of the domain.
//   2. Each cell gets its most probable part, and a band of two cells is marked on each side of the borders.
//   3. The next finer level has nodes only in that band. Beyond it, the coarser probabilities are fixed values.
#pragma once

#include "cuda/segment/graph.h"
#include "cuda/segment/select.h"

namespace burin {

/// One axis of a binomial filter. The first pass reads the scan.
struct DenoiseValues {
  static constexpr const char* name = "denoise_values";
  VoxelView scan;
  const float* from;
  Int3 along;  ///< Zero for an axis that is left as it is.
  float* to;

  [[nodiscard]] BURIN_FN float at(const Int3& voxel) const {
    return from == nullptr ? voxel_value(scan, voxel) : from[cell_index(scan.size, voxel)];
  }

  BURIN_FN void operator()(Int3 voxel) const {
    const float sides = at(max_each(voxel - along, Int3{})) + at(min_each(voxel + along, scan.size - Int3{1, 1, 1}));
    to[cell_index(scan.size, voxel)] = 0.5F * at(voxel) + 0.25F * sides;
  }
};

/// For each word of the domain: the sum of the absolute differences along its edges, and their number.
struct SumDifferences {
  static constexpr const char* name = "sum_differences";
  const float* values;
  MaskView domain;
  Float2* sums;

  BURIN_FN void operator()(int index) const {
    const Int3 first = domain.first_voxel(index);
    const float* row = values + cell_index(domain.size, first);
    Float2 sum;
    for (int axis = 0; axis < 3; ++axis) {
      const std::int64_t stride = cell_index(domain.size, face_step(axis));
      for (Bits edges = domain.words[index] & domain.from(first + face_step(axis)); edges != 0; edges &= edges - 1)
        sum = sum + Float2{abs(row[lowest_bit(edges) + stride] - row[lowest_bit(edges)]), 1};
    }
    sums[index] = sum;
  }
};

/// The weights of the edges.
struct Conductances {
  const float* values;
  MaskView domain;
  float per_contrast;
  Float3 axis_weights;  ///< They go as the inverse square of the spacing.

  /// Grady's exp(t), as (1 + t / 8)⁸. In a wall it grows more slowly, so that floats can hold the system, and the
  /// border still lies at the steepest step.
  [[nodiscard]] BURIN_FN float resistance(float difference) const {
    const float t = min(square(difference * per_contrast), 3000.0F);
    return min(square(square(square(1 + 0.125F * t))), 300 * (1 + t));
  }

  /// The value at a cell's centre. Null if that is no part of the domain, or if the cell is one voxel.
  [[nodiscard]] BURIN_FN const float* centre_of(const Int3& cell, int level) const {
    const Int3 centre = cell * (1 << level) + Int3{1, 1, 1} * ((1 << level) / 2);
    return level > 0 && domain.at(centre) ? values + cell_index(domain.size, centre) : nullptr;
  }

  /// Between a cell and the next along an axis. The lines of voxels from centre to centre conduct in parallel, and
  /// the edges of each in series, so a thin wall is as tight as it is on the fine grid. A line also has to be
  /// reached from both centres. Otherwise a cell that a wall runs through would join its two sides.
  [[nodiscard]] BURIN_FN float after(const Int3& cell, int axis, int level) const {
    const int side = 1 << level;
    const Int3 along = face_step(axis);
    const std::int64_t stride = cell_index(domain.size, along);
    const int edges = min(side, dot(domain.size - cell * side, along) - side + (side - 1) / 2);
    const Int3 corner = cell * side + along * (side - 1);
    const Int3 across = face_step((axis + 1) % 3);
    const Int3 up = face_step((axis + 2) % 3);
    const float* start = centre_of(cell, level);
    const float* end = centre_of(cell + along, level);
    const auto detour = [&](const float* centre, float value) {
      return centre == nullptr ? 0 : resistance(value - *centre) - 1;
    };
    float sum = 0;
    for (int line = 0; line < side * side; ++line) {
      const Int3 last = corner + across * (line & (side - 1)) + up * (line >> level);
      if (!domain.at(last) || !domain.at(last + along)) continue;
      const float* value = values + cell_index(domain.size, last) - (side - 1) / 2 * stride;
      float series = detour(start, *value);
      for (int i = 0; i < edges; ++i, value += stride) series += resistance(value[stride] - value[0]);
      sum += 1 / (series + detour(end, *value));
    }
    return sum * dot(axis_weights, vec_cast<float>(along));
  }
};

/// Which cells of a grid are nodes.
struct NodeMap {
  Int3 size;
  int* nodes = nullptr;   ///< For each cell: its node, or -1.
  Int3* cells = nullptr;  ///< For each node.
  int count = 0;

  [[nodiscard]] BURIN_FN int at(const Int3& cell) const {
    return is_within(size, cell) ? nodes[cell_index(size, cell)] : -1;
  }
};

/// The solution at one level.
struct WalkerLevel {
  NodeMap map;
  float* probabilities = nullptr;  ///< A plane for each part.
  int* labels = nullptr;           ///< For each cell: its part, or -1 outside the domain. Level 0 has none.

  [[nodiscard]] BURIN_FN float& probability(int node, int part) const {
    return probabilities[std::int64_t{part} * map.count + node];
  }
};

/// The levels that are solved, in device memory, the finest first.
struct WalkerLevels {
  const WalkerLevel* levels = nullptr;
  int count = 0;

  /// From the finest level that has a node there.
  [[nodiscard]] BURIN_FN float probability(Int3 cell, int level, int part) const {
    for (; level < count; ++level, cell = parent_cell(cell)) {
      if (const int node = levels[level].map.at(cell); node >= 0) return levels[level].probability(node, part);
    }
    return 0;
  }

  /// Among the parts whose bits are set in `allowed`.
  [[nodiscard]] BURIN_FN int most_probable(const Int3& cell, int level, Bits allowed) const {
    if (level + 1 < count && levels[level].map.at(cell) < 0) {
      const WalkerLevel& coarser = levels[level + 1];
      const int part = coarser.labels[cell_index(coarser.map.size, parent_cell(cell))];
      if (((allowed >> part) & 1U) != 0) return part;
    }
    int best = -1;
    float greatest = -1;
    for (; allowed != 0; allowed &= allowed - 1) {
      const float own = probability(cell, level, lowest_bit(allowed));
      best = own > greatest ? lowest_bit(allowed) : best;
      greatest = max(greatest, own);
    }
    return best;
  }
};

struct SeedMasks {
  MaskView planes;  ///< One for each part, and then their union.
  int parts;

  /// The part whose seed a cell is, or -1. A coarse cell is one if seeds fill half of it, or more of it than of its
  /// neighbours. So no seed is lost, and none reaches much further than it should.
  [[nodiscard]] BURIN_FN int part_at(const Int3& cell, int level) const {
    if (!planes.plane(parts).any_in(cell, level)) return -1;
    int found = -1;
    for (int part = 0, most = 0; part < parts; ++part) {
      const int own = planes.plane(part).count_in(cell, level);
      bool peak = own > most;
      for (int side = 0; peak && 2 * own < 1 << (3 * level) && side < 6; ++side)
        peak = own >= planes.plane(part).count_in(cell + face_step(side), level);
      found = peak ? part : found;
      most = peak ? own : most;
    }
    return found;
  }
};

/// Which cells of a level are nodes.
struct IsInBand {
  MaskView domain;
  int level;
  const int* band;  ///< On the next coarser level. Null for the coarsest.
  Int3 band_size;

  BURIN_FN bool operator()(const Int3& cell) const {
    return (band == nullptr || band[cell_index(band_size, parent_cell(cell))] != 0) && domain.any_in(cell, level);
  }
};

// Nodes are numbered in three steps: FlagCells, a prefix sum, and NumberCells.

struct FlagCells {
  static constexpr const char* name = "flag_cells";
  IsInBand is_node;
  NodeMap map;

  BURIN_FN void operator()(Int3 cell) const { map.nodes[cell_index(map.size, cell)] = is_node(cell) ? 1 : 0; }
};

struct NumberCells {
  static constexpr const char* name = "number_cells";
  IsInBand is_node;
  NodeMap map;

  BURIN_FN void operator()(Int3 cell) const {
    int& node = map.nodes[cell_index(map.size, cell)];
    node = is_node(cell) ? node : -1;
    if (node >= 0) map.cells[node] = cell;
  }
};

/// Finds a node's seed, and the weights of its first three edges.
struct WeighEdges {
  static constexpr const char* name = "weigh_edges";
  NodeMap map;
  int level;
  Conductances conductances;
  SeedMasks seed_masks;
  Graph graph;
  int* seeds;

  BURIN_FN void operator()(int node) const {
    const Int3 cell = map.cells[node];
    seeds[node] = seed_masks.part_at(cell, level);
    for (int axis = 0; axis < 3; ++axis) graph.edges[6 * node + axis].weight = conductances.after(cell, axis, level);
  }
};

/// Completes the graph. An edge to a seed or out of the band leads to a fixed value. A seed's own row is x = b.
struct LinkNodes {
  static constexpr const char* name = "link_nodes";
  NodeMap map;
  int level;
  Conductances conductances;
  const int* seeds;
  Graph graph;

  BURIN_FN void operator()(int node) const {
    const Int3 cell = map.cells[node];
    float sink = 0;
    for (int side = 0; side < 6; ++side) {
      const Int3 beside = cell + face_step(side);
      const int other = map.at(beside);
      float& weight = graph.edges[6 * node + side].weight;
      if (side >= 3)
        weight = other >= 0 ? graph.edges[6 * other + side - 3].weight : conductances.after(beside, side - 3, level);
      const bool linked = weight > 0 && other >= 0 && seeds[other] < 0 && seeds[node] < 0;
      graph.edges[6 * node + side].to = linked ? other : node;
      sink += linked ? 0 : weight;
    }
    graph.finish(node, seeds[node] < 0 ? sink : 1);
  }
};

/// Sets the right-hand side for one part, and the first guess: the coarser solution, and what this level added to
/// that in the last solve.
struct StartWalk {
  static constexpr const char* name = "start_walk";
  NodeMap map;
  int level;
  Graph graph;
  const int* seeds;
  WalkerLevels solved, last;
  int part, last_part;  ///< The second is -1 if the last solve did not have it.
  float *right_side, *guess;

  BURIN_FN void operator()(int node) const {
    const auto of_seed = [&](int seed) { return seeds[seed] == part ? 1.0F : 0.0F; };
    if (seeds[node] >= 0) {
      guess[node] = right_side[node] = of_seed(node);
      return;
    }
    const Int3 cell = map.cells[node];
    float sum = 0;
    for (int side = 0; side < 6; ++side) {
      const float weight = graph.edges[6 * node + side].weight;
      if (graph.edges[6 * node + side].to != node || weight == 0) continue;
      const Int3 beside = cell + face_step(side);
      const int other = map.at(beside);
      sum += weight * (other >= 0 ? of_seed(other) : solved.probability(parent_cell(beside), level + 1, part));
    }
    right_side[node] = sum;
    float value = solved.probability(parent_cell(cell), level + 1, part);
    if (last_part >= 0)
      value += last.probability(cell, level, last_part) - last.probability(parent_cell(cell), level + 1, last_part);
    guess[node] = value;
  }
};

/// The probabilities add up to 1, so the last part needs no solve.
struct CompleteProbabilities {
  static constexpr const char* name = "complete_probabilities";
  WalkerLevel level;
  int parts;

  BURIN_FN void operator()(int node) const {
    float rest = 1;
    for (int part = 0; part + 1 < parts; ++part) rest -= level.probability(node, part);
    level.probability(node, parts - 1) = rest;
  }
};

struct LabelCells {
  static constexpr const char* name = "label_cells";
  WalkerLevels solved;
  int level, parts;
  MaskView domain;

  BURIN_FN void operator()(Int3 cell) const {
    const WalkerLevel& own = solved.levels[level];
    own.labels[cell_index(own.map.size, cell)] =
        domain.any_in(cell, level) ? solved.most_probable(cell, level, low_bits(parts)) : -1;
  }
};

/// Marks the cells beside one of another part, and those that hold a seed of another part.
struct MarkBand {
  static constexpr const char* name = "mark_band";
  Int3 size;
  int level;
  const int* labels;
  SeedMasks seeds;
  int* band;

  BURIN_FN void operator()(Int3 cell) const {
    const int own = labels[cell_index(size, cell)];
    bool border = false;
    if (own >= 0) {
      const MaskView all = seeds.planes.plane(seeds.parts);
      border = all.any_in(cell, level) && all.count_in(cell, level) > seeds.planes.plane(own).count_in(cell, level);
      for (int side = 0; side < 6; ++side) {
        const Int3 beside = cell + face_step(side);
        const int other = is_within(size, beside) ? labels[cell_index(size, beside)] : -1;
        border = border || (other >= 0 && other != own);
      }
    }
    band[cell_index(size, cell)] = border ? 1 : 0;
  }
};

struct WidenBand {
  static constexpr const char* name = "widen_band";
  Int3 size;
  const int* from;
  int* to;

  BURIN_FN void operator()(Int3 cell) const {
    int any = from[cell_index(size, cell)];
    BURIN_UNROLL
    for (int side = 0; side < 6; ++side)
      any |= is_within(size, cell + face_step(side)) ? from[cell_index(size, cell + face_step(side))] : 0;
    to[cell_index(size, cell)] = any;
  }
};

/// Gives each voxel of the domain to the most probable of the parts that may have it.
struct AssignVoxels {
  static constexpr const char* name = "assign_voxels";
  WalkerLevels solved;
  int parts;
  MaskView domain;
  MaskView allowed, assigned;  ///< A plane for each part. The second starts empty.

  BURIN_FN void operator()(int index) const {
    const Int3 first = domain.first_voxel(index);
    bool all_allowed = true;
    for (int part = 0; part < parts; ++part)
      all_allowed = all_allowed && (domain.words[index] & ~allowed.plane(part).words[index]) == 0;
    for (Bits left = domain.words[index]; left != 0; left &= left - 1) {
      const int bit = lowest_bit(left);
      Bits choices = all_allowed ? low_bits(parts) : 0;
      for (int part = 0; !all_allowed && part < parts; ++part)
        choices |= ((allowed.plane(part).words[index] >> bit) & 1U) << part;
      const int part = solved.most_probable(first + Int3{bit, 0, 0}, 0, choices);
      if (part >= 0) assigned.plane(part).words[index] |= Bits{1} << bit;
    }
  }
};

}  // namespace burin
