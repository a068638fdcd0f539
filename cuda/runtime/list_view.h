#pragma once

#include "cuda/runtime/atomic.h"
#include "cuda/runtime/work.h"

namespace burin {

/// A list in device memory that many threads append to, in no particular order.
template <class T>
struct ListView {
  T* items = nullptr;
  int* count = nullptr;
  int* overflow = nullptr;  ///< The max length that was asked for and did not fit.
  int capacity = 0;

  BURIN_FN T& operator[](int index) const { return items[index]; }

  /// Takes `length` consecutive items and returns the first, or -1 if the list is full. The host then
  /// grows the list and repeats the work: see Lists.
  [[nodiscard]] BURIN_FN int reserve(int length) const {
    const int first = atomic_add(*count, length);
    if (first >= 0 && first <= capacity - length) return first;
    atomic_max(*overflow, first + length);
    return -1;
  }

  /// Returns the item's index, or -1 if the list is full.
  BURIN_FN int append(const T& item) const {  // NOLINT(modernize-use-nodiscard)
    const int index = reserve(1);
    if (index >= 0) items[index] = item;
    return index;
  }

  /// A launch with a thread for each item, or several.
  [[nodiscard]] Extent each(int threads = 1) const { return {capacity * threads, 1, 1, count, threads}; }
};

}  // namespace burin
