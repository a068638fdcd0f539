#pragma once

#include "app/viewer/worker.h"

namespace burin::viewer {

/// Something that the worker computes from a key. The last result stands until the next arrives.
template <class Key, class Value>
class Derived {
 public:
  /// Starts `compute(renderer)` if the key has changed, and nothing is under way.
  template <class Compute>
  void follow(Worker& worker, const Key& key, const Compute& compute) {
    if (under_way_ || asked_ == key) return;
    asked_ = key;
    under_way_ = true;
    const auto finish = [this](Value result, const std::string& problem) {
      value = std::move(result);
      error = problem;
      under_way_ = false;
      ++revision;
    };
    worker.post(
        [compute, finish](Renderer& renderer) {
          return [finish, result = std::make_shared<Value>(compute(renderer))] { finish(std::move(*result), ""); };
        },
        [finish](const std::string& problem) { finish({}, problem); });
  }

  void forget() {
    value = {};
    asked_.reset();
  }

  Value value{};
  std::string error;
  int revision = 0;  ///< Counts the results.

 private:
  std::optional<Key> asked_;
  bool under_way_ = false;
};

}  // namespace burin::viewer
