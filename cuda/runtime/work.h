// What a kernel is called with, and how many times.
//
// A kernel is a trivially copyable functor with a `static constexpr const char* name`. Its call
// operator takes one of:
//   int        an index into a list, one lane wide
//   Int3       a cell of a 2D or 3D grid, one lane wide
//   Tile<F>    a compact patch of pixels, one to a lane: for rays, which then stay together
//   Row<F>     a run of pixels along x, one to a lane: for filters, whose loads are then contiguous
//   Patch<F>   a rectangle that one block of threads works on in stages, with scratch memory: see patch.h
#pragma once

#include <cstdint>

#include "cuda/math/vec.h"

namespace burin {

/// A packet of pixels, `Columns` wide, whose top left pixel is (x, y).
template <class F, int Columns>
struct Pixels {
  static constexpr int columns = Columns;
  static constexpr int rows = Lanes<F>::count / Columns;

  int x = 0, y = 0;

  [[nodiscard]] BURIN_FN Int<F> column() const { return (count_from<F>(0) & (columns - 1)) + x; }
  [[nodiscard]] BURIN_FN Int<F> row() const {
    return to_int(to_float(count_from<F>(0)) * (1.0F / to_float(columns))) + y;
  }
  [[nodiscard]] BURIN_FN Vec2<F> centre() const { return {to_float(column()) + 0.5F, to_float(row()) + 0.5F}; }
};

template <class F>
struct Tile : Pixels<F, Lanes<F>::count >= 8   ? 4
                        : Lanes<F>::count >= 4 ? 2
                                               : 1> {};
/// An inner row lies farther from the picture's edges than its kernel looks, so its loads need no clamping. A kernel
/// that has a member `reach`, in pixels, gets those too.
template <class F, bool Inner = false>
struct Row : Pixels<F, Lanes<F>::count> {};

/// Images are padded to whole packets of any width, so a packet on the edge may store all its lanes.
inline constexpr Int2 packet_padding{16, 4};

enum class Work : std::uint8_t { list, grid, tiles, rows, patches };

template <class Kernel>
inline constexpr Work work_of = std::is_invocable_v<const Kernel&, int>           ? Work::list
                                : std::is_invocable_v<const Kernel&, Int3>        ? Work::grid
                                : std::is_invocable_v<const Kernel&, Tile<float>> ? Work::tiles
                                : requires { Kernel::scratch_planes; }            ? Work::patches
                                                                                  : Work::rows;

/// The size of a launch.
struct Extent {
  int x = 1, y = 1, z = 1;

  /// If set, the length of a list that an earlier kernel filled, in device memory, and `x` is its
  /// capacity. The host need not wait to learn it. A list that overflowed counts as empty.
  const int* count = nullptr;
  int per_item = 1;  ///< The threads for each of that list's items.

  /// The extent along x. With `count` set, only code that runs on the device may ask.
  [[nodiscard]] BURIN_FN int width() const {
    return count == nullptr ? x : *count <= x / per_item ? *count * per_item : 0;
  }
};

/// Calls `visit` with a row, which is an inner one if it lies at least `reach` pixels from the edges.
template <class F, class Visit>
BURIN_FN void with_row(int x, int y, const Int2& size, int reach, const Visit& visit) {
  if (min(min(x, size.x - Lanes<F>::count - x), min(y, size.y - 1 - y)) >= reach) return visit(Row<F, true>{{x, y}});
  visit(Row<F>{{x, y}});
}

/// Calls a kernel of rows.
template <class F, class Kernel>
BURIN_FN void run_row(const Kernel& kernel, int x, int y, const Int2& size) {
  if constexpr (requires { kernel.reach; }) {
    with_row<F>(x, y, size, kernel.reach, kernel);
  } else {
    kernel(Row<F>{{x, y}});
  }
}

}  // namespace burin
