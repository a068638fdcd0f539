// A warp in which each pin moves only what is near it.
//
// All pins travel at once from their targets back to their sources, and each carries the points within its radius
// along. A sum of bumps would fold once a pin moves by half of its radius. A flow in small steps stays invertible, as
// in von Funck, Theisel and Seidel, "Vector Field Based Shape Deformations".
#pragma once

#include "cuda/math/vec.h"

namespace burin {

struct Pin {
  Float3 target;
  Float3 way;  ///< To its source.
};

/// Fills a control grid with the way from each node back to its source.
struct FlowFromPins {
  static constexpr const char* name = "flow_from_pins";
  const Pin* pins;  ///< Those that move come first.
  int count, moving;
  float radius;
  int steps;
  Affine<float> node_to_world;
  Int3 nodes;
  Float3* displacements;

  /// From 1 at a pin to 0 at its radius. Its top is so flat that the grid meets the pin.
  BURIN_FN static float bump(float fraction) {
    const float t = min(fraction, 1.0F);
    return 1 - t * t * t * (10 + t * (6 * t - 15));
  }

  /// At each pin it is that pin's own, since the others' influence ends there.
  [[nodiscard]] BURIN_FN Float3 velocity(const Float3& p, float time) const {
    Float3 sum;
    float total = 0;
    for (int i = 0; i < moving; ++i) {
      const Float3 own = pins[i].target + pins[i].way * time;
      if (dot(p - own, p - own) >= radius * radius) continue;
      float weight = bump(length(p - own) / radius);
      for (int k = 0; k < count; ++k) {
        const Float3 other = pins[k].target + pins[k].way * time;
        if (k != i) weight *= 1 - bump(length(p - other) / clamp(length(own - other), 1e-3F, radius));
      }
      sum = sum + pins[i].way * weight;
      total += weight;
    }
    // Pins that move together would add up beside them.
    return sum * (1 / (1 + square(max(total - 1, 0.0F)) / max(total, 1.0F)));
  }

  BURIN_FN void operator()(Int3 node) const {
    const Float3 world = node_to_world(vec_cast<float>(node));
    const float step = 1 / to_float(steps);
    Float3 moved;
    for (int i = 0; i < steps; ++i) moved = moved + velocity(world + moved, to_float(i) * step) * step;
    displacements[cell_index(nodes, node)] = moved;
  }
};

}  // namespace burin
