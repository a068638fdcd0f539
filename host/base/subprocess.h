#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace burin {

/// Runs a job in a forked process that has no standard streams, for a library that may abort, print or
/// allocate without bounds on bad input. The process is killed if it outlives this.
class Subprocess {
 public:
  using Send = std::function<void(std::span<const std::byte>)>;

  /// The job may take about `memory` further bytes, and five minutes of processor time.
  Subprocess(std::size_t memory, const std::function<void(const Send&)>& job);
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;
  ~Subprocess();

  /// Returns false if the job ended, in any way, before it sent so many bytes.
  [[nodiscard]] bool receive(std::span<std::byte> to) const;

 private:
  int process_ = -1, pipe_ = -1;
};

}  // namespace burin
