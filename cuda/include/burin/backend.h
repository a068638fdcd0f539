#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace burin {

/// Where kernels run. `automatic` takes the GPU when it works, and otherwise the CPU.
enum class Backend : std::uint8_t { automatic, cuda, cpu };

/// The CPU's instruction set for packet kernels. `automatic` is the widest that this processor has.
enum class Simd : std::uint8_t { automatic, scalar, portable, avx2, avx512 };

/// Receives one line for the user: a fallback taken, or something assumed about a file.
using Notify = std::function<void(const std::string&)>;

/// Is told the name of some long work, and how much of it is done, from 0 to 1. It returns false to cancel.
using Progress = std::function<bool(const std::string& task, double done)>;

struct BackendOptions {
  Backend backend = Backend::automatic;
  int threads = 0;  ///< CPU threads; 0 means one for each core.
  Simd simd = Simd::automatic;
};

}  // namespace burin
