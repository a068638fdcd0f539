// Runs every kernel on two back ends, and compares what they leave.
#pragma once

#include <burin/backend.h>

#include <set>
#include <string>
#include <vector>

namespace burin {

struct Comparison {
  std::string result;                ///< What was compared, such as "depth".
  std::vector<std::string> kernels;  ///< Those that first ran to make it.
  double difference = 0;             ///< The mean absolute difference, as a fraction of the mean size.
  double tolerance = 0;
  std::set<std::string> all_kernels;

  [[nodiscard]] bool agrees() const { return difference <= tolerance; }
};

[[nodiscard]] std::vector<Comparison> compare_backends(const BackendOptions& tested, const BackendOptions& reference);

}  // namespace burin
