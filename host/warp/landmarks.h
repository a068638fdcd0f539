// Warps from landmark pairs.
#pragma once

#include <burin/warp.h>

#include "cuda/warp/control_grid.h"
#include "host/base/vectors.h"

namespace burin {

/// Places, and the displacements wanted there.
struct Constraints {
  std::vector<glm::dvec3> at, moves;
};

/// Reads the warp's landmark files into its pairs, and forgets their names.
void load_landmark_files(Warp& warp);

/// For the inverse map, or with `forward` for the forward one, with the targets moved `amount` of their
/// way. A repeated pair counts once. Throws, naming them, if two pairs want one place to go two ways.
[[nodiscard]] Constraints constraints_of(const std::vector<Landmark>& pairs, double amount, bool forward);

/// The nodes of a control grid, which lie along the world's axes.
struct NodeGrid {
  glm::dvec3 first{};
  double spacing = 1;
  Int3 nodes;

  [[nodiscard]] AffineMap to_world() const { return {{{spacing, 0, 0}, {0, spacing, 0}, {0, 0, spacing}}, first}; }

  /// What the grid makes of a function at a point: trilinear between its values at the nodes.
  template <class Function>
  [[nodiscard]] auto interpolate(const glm::dvec3& p, const Function& function) const {
    const glm::dvec3 node = (p - first) * (1 / spacing);
    decltype(function(p)) sum{};
    for (int corner = 0; corner < 8; ++corner) {
      glm::dvec3 at{};
      double weight = 1;
      for (int axis = 0; axis < 3; ++axis) {
        at[axis] = std::floor(node[axis]) + (corner >> axis) % 2;
        weight *= 1 - abs(node[axis] - at[axis]);
      }
      sum = sum + function(first + at * spacing) * weight;
    }
    return sum;
  }
};

struct Spline {
  Affine<float> affine;
  std::vector<Float3> knots, weights;
};

/// The thin-plate spline with the kernel |r|. What too few or coplanar points leave open stays undeformed.
/// With `through`, it is the grid's rendering of the spline that meets the constraints.
[[nodiscard]] Spline solve_spline(const Constraints& constraints, const NodeGrid* through = nullptr);

/// The points of `shape`'s lattices. `through` is as above.
[[nodiscard]] std::vector<Float3> solve_lattices(const Constraints& constraints, Lattices shape,
                                                 const NodeGrid* through);

}  // namespace burin
