#pragma once

#include <burin/backend.h>
#include <burin/error.h>

namespace burin {

/// A stretch of some long work, which tells its progress and can be cancelled.
struct Task {
  const Progress* progress = nullptr;
  std::string name;
  double start = 0, span = 1;

  /// Throws Cancelled if the user asks for that.
  void report(double fraction) const {
    if (progress != nullptr && *progress && !(*progress)(name, start + span * fraction))
      throw Cancelled(name + ": cancelled");
  }

  /// One of so many equal steps.
  [[nodiscard]] Task step(int index, int count) const {
    return {progress, name, start + span * index / count, span / count};
  }
};

}  // namespace burin
