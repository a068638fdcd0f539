// Lists whose lengths stay on the device, so that the host can queue a whole frame without waiting.
#pragma once

#include <stdexcept>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/list_view.h"

namespace burin {

/// The counters of a group of lists, side by side so that one copy reads them all.
class Lists {
 public:
  explicit Lists(Device& device) : counters_(device, 2 * max_lists) {}

  /// Calls `fill` on empty lists, and again with more room for as long as one overflows. Which items
  /// are lost in an overflow depends on the threads' order; repeating the work hides that.
  template <class Fill>
  void fill_until_all_fit(const Fill& fill) {
    for (bool overflowed = true; overflowed;) {
      counters_.fill_bytes(0);
      fill();
      read_ = counters_.download(2 * min_capacity_.size());
      overflowed = false;
      for (std::size_t list = 0; list < min_capacity_.size(); ++list) {
        const int overflow = read_[2 * list + 1];
        if (overflow == 0) continue;
        if (overflow > max_items) throw std::length_error("the drawing has too many strokes");
        min_capacity_[list] = 2 * overflow;
        overflowed = true;
      }
    }
  }

 private:
  template <class T>
  friend class List;
  static constexpr std::size_t max_lists = 160;
  static constexpr int max_items = 1 << 28;

  Buffer<int> counters_;  ///< Each list's count and its overflow length.
  std::vector<int> read_;
  std::vector<int> min_capacity_;
};

template <class T>
class List {
 public:
  explicit List(Lists& group) : group_(&group), slot_(group.min_capacity_.size()), items_(group.counters_.device()) {
    if (slot_ == Lists::max_lists) throw std::length_error("too many lists in one group");
    group.min_capacity_.push_back(1);
  }

  /// Makes room for the expected length, or for more if the list has overflowed before.
  ListView<T> prepare(int expected) {
    items_.resize(static_cast<std::size_t>(max(expected, group_->min_capacity_[slot_])));
    return view();
  }

  /// Replaces the items, after the group's fill.
  void upload(std::span<const T> items) {
    if (items.size() > Lists::max_items) throw std::length_error("the drawing has too many strokes");
    items_.upload(items);
    int& count = group_->read_.at(2 * slot_) = static_cast<int>(items.size());
    items_.device().upload(view().count, &count, sizeof count);
  }

  void clear() { items_.device().fill(view().count, 0, sizeof(int)); }

  [[nodiscard]] ListView<T> view() const {
    int* counters = group_->counters_.data() + 2 * slot_;
    return {items_.data(), counters, counters + 1, static_cast<int>(items_.size())};
  }

  /// The length at the end of the group's last fill.
  [[nodiscard]] int size() const { return group_->read_.at(2 * slot_); }
  [[nodiscard]] std::vector<T> download() const { return items_.download(static_cast<std::size_t>(size())); }

 private:
  Lists* group_;
  std::size_t slot_;
  Buffer<T> items_;
};

}  // namespace burin
