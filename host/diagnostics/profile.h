#pragma once

#include <burin/renderer.h>

#include <algorithm>
#include <span>

#include "cuda/runtime/device.h"

namespace burin {

/// The launches summed by kernel, the costliest first.
[[nodiscard]] inline std::vector<KernelTime> sum_by_kernel(std::span<const LaunchTime> launches) {
  std::vector<KernelTime> totals;
  for (const LaunchTime& launch : launches) {
    auto total = std::ranges::find(totals, launch.name, &KernelTime::name);
    if (total == totals.end()) total = totals.insert(total, {launch.name});
    ++total->calls;
    total->ms += launch.ms;
    total->items += launch.items;
  }
  std::ranges::sort(totals, std::greater(), &KernelTime::ms);
  return totals;
}

[[nodiscard]] inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

}  // namespace burin
