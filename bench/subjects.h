// What several benchmarks work on.
#pragma once

#include <burin/scene.h>

#include <chrono>

#include "host/base/vectors.h"

namespace burin::test {

template <class Job>
double ms_of(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

/// A ball that nearly fills a cube of bytes.
inline Scene ball_scene(int side) {
  std::vector<std::uint8_t> voxels(static_cast<std::size_t>(side) * side * side);
  const Float3 middle = Float3{0.5F, 0.5F, 0.5F} * to_float(side);
  for (int i = 0; i < std::ssize(voxels); ++i) {
    const float radius = length(vec_cast<float>(Int3{i % side, i / side % side, i / side / side}) - middle);
    voxels[i] = static_cast<std::uint8_t>(clamp(100 + 30 * (to_float(side / 2 - 30) - radius), 0.0F, 200.0F));
  }
  return {.volumes = {{.voxels = Volume({side, side, side}, voxels), .iso = 100}}, .style = Style::surface};
}

/// Scattered points on the surface of ball_scene(192).
inline Vector on_ball(int i) {
  return to_vector(glm::dvec3{96, 96, 96} + normalize(glm::dvec3{std::sin(i), std::cos(i), std::sin(0.37 * i)}) * 66.0);
}

}  // namespace burin::test
