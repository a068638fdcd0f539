// Coarsens a graph for multigrid, by aggregation (Braess, "Towards Algebraic Multigrid for Elliptic Problems of Second
// Order").
//
// Each node lies in a cell of a grid, and the nodes of 2 × 2 × 2 cells may merge. Only strong edges join them, so no
// aggregate reaches through a wall, and the solver's speed hardly depends on the contrast of the weights. The coarse
// graph is the Galerkin product: its edges and sinks are the sums of the fine ones.
#pragma once

#include "cuda/segment/graph.h"
#include "cuda/segment/union_find.h"

namespace burin {

struct RateNodes {
  static constexpr const char* name = "rate_nodes";
  Graph graph;
  float* strongest;  ///< The weight of each node's strongest link; 0 if it has none.

  BURIN_FN void operator()(int node) const {
    float most = 0;
    graph.for_each_link(node, [&](int /*other*/, float weight) { most = max(most, weight); });
    strongest[node] = most;
  }
};

struct JoinStrongEdges {
  static constexpr const char* name = "join_strong_edges";
  static constexpr float min_strength = 0.2F;  ///< Of a strong edge, over the strongest one nearby.
  Graph graph;
  const Int3* cells;
  const float* strongest;
  Forest forest;

  BURIN_FN void operator()(int node) const {
    float nearby = strongest[node];
    graph.for_each_link(node, [&](int other, float /*weight*/) { nearby = max(nearby, strongest[other]); });
    Graph::Edge best{node, min_strength * strongest[node]};
    graph.for_each_link(node, [&](int other, float weight) {
      const Int3 apart = parent_cell(cells[other]) - parent_cell(cells[node]);
      if ((apart.x | apart.y | apart.z) != 0) return;
      if (weight >= min_strength * nearby) forest.join(node, other);
      if (weight > best.weight) best = {other, weight};
    });
    // A node within a wall has no strong edge. It goes with one neighbour alone, so it makes no bridge.
    forest.join(node, best.to);
  }
};

/// Prefix sums of its three counts, which start at zero, give each root its coarse node and its room in two arrays.
struct CountAggregates {
  static constexpr const char* name = "count_aggregates";
  Graph graph;
  const int* roots;
  int *nodes, *children, *edges;

  BURIN_FN void operator()(int node) const {
    Int2 links;  // All, and those that leave the aggregate.
    graph.for_each_link(
        node, [&](int other, float /*weight*/) { links = links + Int2{1, roots[other] != roots[node] ? 1 : 0}; });
    if (links.x == 0) return;  // Smoothing alone solves for it.
    if (roots[node] == node) nodes[node] = 1;
    atomic_add(children[roots[node]], 1);
    atomic_add(edges[roots[node]], links.y);
  }
};

/// How the nodes of two levels belong together.
struct Aggregates {
  int* parents;   ///< Of each fine node, or -1.
  int* children;  ///< Fine nodes, grouped by their parents.
  Int2* spans;    ///< Where each coarse node's children start and end.
};

struct GatherAggregates {
  static constexpr const char* name = "gather_aggregates";
  const int* roots;
  const int *nodes, *children, *edges;  ///< The prefix sums, each with its total at the end.
  int* placed;                          ///< For each root. It starts at zero.
  const Int3* fine_cells;
  Aggregates aggregates;
  Graph coarse;
  Int3* coarse_cells;

  BURIN_FN void operator()(int node) const {
    const int root = roots[node];
    const int parent = aggregates.parents[node] = nodes[root + 1] > nodes[root] ? nodes[root] : -1;
    if (parent < 0) return;
    aggregates.children[children[root] + atomic_add(placed[root], 1)] = node;
    if (root != node) return;
    aggregates.spans[parent] = {children[root], children[root + 1]};
    coarse.spans[parent] = {edges[root], edges[root]};
    coarse_cells[parent] = parent_cell(fine_cells[node]);
  }
};

struct SumAggregates {
  static constexpr const char* name = "sum_aggregates";
  Graph fine, coarse;
  Aggregates aggregates;

  BURIN_FN void operator()(int node) const {
    // The children came in the order of the threads. Sorting them fixes the order of all sums.
    const Int2 own = aggregates.spans[node];
    int* children = aggregates.children;
    for (int i = own.x + 1; i < own.y; ++i) {
      const int child = children[i];
      int place = i;
      for (; place > own.x && children[place - 1] > child; --place) children[place] = children[place - 1];
      children[place] = child;
    }
    Int2 span = coarse.spans[node];
    float sink = 0;
    for (int i = own.x; i < own.y; ++i) {
      sink += fine.sink[children[i]];
      fine.for_each_link(children[i], [&](int other, float weight) {
        const int to = aggregates.parents[other];
        if (to == node || to < 0) return;
        int edge = span.x;
        while (edge < span.y && coarse.edges[edge].to != to) ++edge;
        if (edge == span.y) coarse.edges[span.y++] = {to, 0};
        coarse.edges[edge].weight += weight;
      });
    }
    coarse.spans[node] = span;
    coarse.finish(node, sink);
  }
};

}  // namespace burin
