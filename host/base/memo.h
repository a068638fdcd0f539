#pragma once

#include <optional>

namespace burin {

/// Runs a job only when its input differs from that of its last success.
template <class Input>
class Memo {
 public:
  template <class Job>
  void update(const Input& input, const Job& job) {
    if (input_ == input) return;
    input_.reset();
    job();
    input_ = input;
  }

  /// That of the last job, if it succeeded.
  [[nodiscard]] const std::optional<Input>& input() const { return input_; }

 private:
  std::optional<Input> input_;
};

}  // namespace burin
