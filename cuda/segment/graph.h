#pragma once

#include "cuda/segment/mask.h"

namespace burin {

/// The Laplacian A of a weighted graph, some of whose edges lead to fixed values.
struct Graph {
  static constexpr float damping = 0.85F;  ///< Of Jacobi's iteration.
  struct Edge {
    int to;  ///< The node itself, if it leads to a fixed value.
    float weight;
  };

  int count = 0;
  Edge* edges = nullptr;
  /// Where each node's edges start and end. Null on a grid, where a node has six, in the order of face_step().
  Int2* spans = nullptr;
  float* sink = nullptr;  ///< The sum of the weights of a node's edges to fixed values.
  float* step = nullptr;  ///< The damping over the diagonal of A.

  [[nodiscard]] BURIN_FN Int2 span(int node) const {
    return spans == nullptr ? Int2{6 * node, 6 * node + 6} : spans[node];
  }

  /// Calls `visit(other, weight)` for the edges to other nodes.
  template <class Visit>
  BURIN_FN void for_each_link(int node, const Visit& visit) const {
    const Int2 own = span(node);
    for (int i = own.x; i < own.y; ++i) {
      if (edges[i].to != node) visit(edges[i].to, edges[i].weight);
    }
  }

  /// One row of A x. Differences keep the weak edges from being rounded away.
  [[nodiscard]] BURIN_FN float product(int node, const float* x) const {
    const float own = x[node];
    const auto flow = [&](int i) { return edges[i].weight * (own - x[edges[i].to]); };
    float sum = sink[node] * own;
    if (const int i = 6 * node; spans == nullptr)
      return (sum + flow(i)) + (flow(i + 1) + flow(i + 2)) + (flow(i + 3) + flow(i + 4) + flow(i + 5));
    for (int i = spans[node].x; i < spans[node].y; ++i) sum += flow(i);
    return sum;
  }

  /// Call it when the node's edges are set.
  BURIN_FN void finish(int node, float own_sink) const {
    float diagonal = own_sink + 1e-12F;
    for_each_link(node, [&](int /*other*/, float weight) { diagonal += weight; });
    sink[node] = own_sink;
    step[node] = damping / diagonal;
  }
};

BURIN_FN Int3 parent_cell(const Int3& cell) { return {cell.x >> 1, cell.y >> 1, cell.z >> 1}; }

}  // namespace burin
