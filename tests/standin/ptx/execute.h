#pragma once

#include <random>

#include "tests/standin/gpu.h"
#include "tests/standin/ptx/program.h"

namespace burin::ptx {

/// Runs a launch, with its warps in a shuffled order. Throws a Fault if the kernel makes one.
[[nodiscard]] standin::Work execute(const Program& program, const dim3& grid, const dim3& block,
                                    std::vector<std::byte> parameters, std::mt19937& random);

}  // namespace burin::ptx
