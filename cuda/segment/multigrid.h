// Solves A x = b for a graph's Laplacian, by conjugate gradients. The preconditioner is a V-cycle over the graphs of
// aggregate.h, with one Jacobi step before and after. Every sum has a fixed order, so the result does not depend on the
// threads.
#pragma once

#include "cuda/segment/aggregate.h"

namespace burin {

/// A graph and its vectors in a V-cycle.
struct CycleLevel {
  Graph graph;
  float* residual;
  float* estimate;    ///< Of the correction: one Jacobi step from zero, and later the coarse level's share too.
  float* correction;  ///< The cycle's result.
};

/// What the estimate leaves of the residual. It waits in the place of the correction.
struct SubtractEstimate {
  static constexpr const char* name = "subtract_estimate";
  CycleLevel level;

  BURIN_FN void operator()(int node) const {
    level.correction[node] = level.residual[node] - level.graph.product(node, level.estimate);
  }
};

/// Sums that over each aggregate, and starts the coarse level with it.
struct RestrictResidual {
  static constexpr const char* name = "restrict_residual";
  CycleLevel fine, coarse;
  Aggregates aggregates;

  BURIN_FN void operator()(int node) const {
    float sum = 0;
    for (int i = aggregates.spans[node].x; i < aggregates.spans[node].y; ++i)
      sum += fine.correction[aggregates.children[i]];
    coarse.residual[node] = sum;
    coarse.estimate[node] = coarse.graph.step[node] * sum;
  }
};

struct ProlongCorrection {
  static constexpr const char* name = "prolong_correction";
  const float* correction;
  const int* parents;
  float* estimate;

  BURIN_FN void operator()(int node) const {
    if (parents[node] >= 0) estimate[node] += correction[parents[node]];
  }
};

struct SmoothCorrection {
  static constexpr const char* name = "smooth_correction";
  CycleLevel level;

  BURIN_FN void operator()(int node) const {
    const float left = level.residual[node] - level.graph.product(node, level.estimate);
    level.correction[node] = level.estimate[node] + level.graph.step[node] * left;
  }
};

struct MultiplyGraph {
  static constexpr const char* name = "multiply_graph";
  Graph graph;
  const float* x;
  float* product;

  BURIN_FN void operator()(int node) const { product[node] = graph.product(node, x); }
};

/// Moves the solution along the search direction, and starts the next V-cycle.
struct StepSolution {
  static constexpr const char* name = "step_solution";
  CycleLevel level;
  const float *direction, *product;
  float length;
  float* solution;

  BURIN_FN void operator()(int node) const {
    solution[node] += length * direction[node];
    level.residual[node] -= length * product[node];
    level.estimate[node] = level.graph.step[node] * level.residual[node];
  }
};

struct TurnDirection {
  static constexpr const char* name = "turn_direction";
  const float* correction;
  float kept;
  float* direction;

  BURIN_FN void operator()(int node) const { direction[node] = correction[node] + kept * direction[node]; }
};

/// Partial sums of a · b and of b · b.
struct SumProducts {
  static constexpr const char* name = "sum_products";
  static constexpr int chunk = 64;
  const float *a, *b;
  int count;
  Float2* sums;

  BURIN_FN void operator()(int index) const {
    Float2 sum;
    for (int i = index * chunk; i < min((index + 1) * chunk, count); ++i) sum = sum + Float2{a[i], b[i]} * b[i];
    sums[index] = sum;
  }
};

}  // namespace burin
