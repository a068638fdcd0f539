#pragma once

#include <burin/renderer.h>

#include <span>

#include "cuda/runtime/device.h"
#include "host/base/json.h"

namespace burin::cli {

/// A CUDA runtime that counts what it executes installs one of these. burin-ptx has such a runtime.
class Counters {
 public:
  Counters() = default;
  Counters(const Counters&) = delete;
  Counters& operator=(const Counters&) = delete;
  virtual ~Counters() = default;

  static const Counters*& installed() {
    static const Counters* only = nullptr;
    return only;
  }

  [[nodiscard]] virtual std::int64_t submissions() const = 0;
  /// The counts of one kernel, among the last launches that were timed.
  [[nodiscard]] virtual Json of(std::string_view kernel, std::span<const LaunchTime> launches) const = 0;
};

struct Benchmark {
  Json report;  ///< As `burin bench --json` prints it.
  std::vector<LaunchTime> launches;
};

[[nodiscard]] Benchmark run_benchmark(Renderer& renderer, Scene resolved, int frames, bool moves_landmark);

}  // namespace burin::cli
