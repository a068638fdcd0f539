#pragma once

#include "cuda/math/portable.h"

namespace burin {

/// Visits the items of several short linked lists, until `visit` returns true. Each item has a `next_in_cell`, and a
/// list ends at -1.
///
/// A CPU would mispredict the end of each list, and wait for each link. So there the lists are queued, and then advance
/// in turn, in one loop. A GPU has other warps to run meanwhile, and follows each list at once.
class ListWalk {
 public:
  /// Returns whether follow() must be called now.
  BURIN_FN bool add(int first) {
    queue_[tail_ % capacity] = first;
    tail_ += first >= 0 ? 1 : 0;
    return capacity == 1 || tail_ - head_ == capacity - 1;
  }

  template <class Item, class Visit>
  BURIN_FN bool follow(const Item* items, const Visit& visit) {
    while (head_ != tail_) {
      const Item& item = items[queue_[head_++ % capacity]];
      if (visit(item)) return true;
      add(item.next_in_cell);
    }
    return false;
  }

  template <class Item, class Visit>
  BURIN_FN bool finish(const Item* items, const Visit& visit) {
    return capacity > 1 && follow(items, visit);
  }

 private:
#ifdef BURIN_ON_GPU
  static constexpr unsigned capacity = 1;
#else
  static constexpr unsigned capacity = 64;
#endif
  int queue_[capacity];
  unsigned head_ = 0, tail_ = 0;
};

}  // namespace burin
