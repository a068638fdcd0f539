// Union-find with atomic minima (Playne and Hawick, "A New Algorithm for Parallel Connected-Component Labelling on
// GPUs"). A root is always the lowest number in its tree, so the result does not depend on the order of the threads.
#pragma once

#include "cuda/math/lanes.h"
#include "cuda/runtime/atomic.h"

namespace burin {

struct Forest {
  int* parents;

  /// It halves the path on its way.
  [[nodiscard]] BURIN_FN int root_of(int item) const {
    for (int parent = atomic_load(parents[item]); parent != item; parent = atomic_load(parents[item])) {
      const int above = atomic_load(parents[parent]);
      if (above != parent) atomic_min(parents[item], above);
      item = above;
    }
    return item;
  }

  BURIN_FN void join(int a, int b) const {
    while (true) {
      a = root_of(a);
      b = root_of(b);
      if (a == b) return;
      const int lower = min(a, b);
      const int higher = max(a, b);
      // If another thread has just given `higher` a parent, that one must be joined too.
      a = atomic_min(parents[higher], lower);
      b = lower;
      if (a == higher) return;
    }
  }
};

struct PlantTrees {
  static constexpr const char* name = "plant_trees";
  Forest forest;

  BURIN_FN void operator()(int item) const { forest.parents[item] = item; }
};

struct FindRoots {
  static constexpr const char* name = "find_roots";
  Forest forest;
  int* roots;

  BURIN_FN void operator()(int item) const { roots[item] = forest.root_of(item); }
};

}  // namespace burin
