#pragma once

#include "cuda/runtime/work.h"

namespace burin {

/// One or more planes of floats, or of ints, in device memory. Packets read clamped to the edge.
template <class T>
struct ImageView {
  template <class F>
  using Lane = std::conditional_t<std::is_same_v<T, int>, Int<F>, F>;

  T* data = nullptr;
  Int2 size;
  int stride = 0;  ///< Elements from one row to the next.
  std::int64_t plane_stride = 0;

  [[nodiscard]] BURIN_FN ImageView plane(int index) const {
    return {data + index * plane_stride, size, stride, plane_stride};
  }

  [[nodiscard]] BURIN_FN bool contains(int x, int y) const { return x >= 0 && y >= 0 && x < size.x && y < size.y; }

  /// Unchecked.
  BURIN_FN T& operator()(int x, int y) const { return data[y * stride + x]; }

  /// Any pixel for each lane.
  template <class I>
  [[nodiscard]] BURIN_FN auto at(I x, I y) const {
    return gather(data, clamp(y, 0, size.y - 1) * stride + clamp(x, 0, size.x - 1));
  }

  /// The pixels (dx, dy) away from a row's own.
  template <class F, bool Inner>
  [[nodiscard]] BURIN_FN Lane<F> load(Row<F, Inner> row, int dx = 0, int dy = 0) const {
    if constexpr (Inner) return load_lanes<F>(&(*this)(row.x, row.y) + (dy * stride + dx));
    const int x = row.x + dx;
    if constexpr (Lanes<F>::count == 1) return at(x, row.y + dy);
    const T* line = &(*this)(0, clamp(row.y + dy, 0, size.y - 1));
    if (x >= 0 && x + Lanes<F>::count <= size.x) return load_lanes<F>(line + x);
    return gather(line, clamp(count_from<F>(x), 0, size.x - 1));
  }

  /// The first three planes as a vector.
  template <class F, bool Inner>
  [[nodiscard]] BURIN_FN Vec3<F> load3(Row<F, Inner> row, int dx = 0, int dy = 0) const {
    return {load(row, dx, dy), plane(1).load(row, dx, dy), plane(2).load(row, dx, dy)};
  }

  template <class F, int Columns, class Value>
  BURIN_FN void store(Pixels<F, Columns> pixels, const Value& value) const {
    constexpr int rows = Pixels<F, Columns>::rows;
    if constexpr (rows == 1) {
      store_lanes(value, &(*this)(pixels.x, pixels.y));
    } else {
      T lanes[rows][Columns];
      store_lanes(value, &lanes[0][0]);
      BURIN_UNROLL
      for (int row = 0; row < rows; ++row) memcpy(&(*this)(pixels.x, pixels.y + row), lanes[row], sizeof lanes[row]);
    }
  }

  template <class F, int Columns>
  BURIN_FN void store3(Pixels<F, Columns> pixels, const Vec3<F>& value) const {
    store(pixels, value.x);
    plane(1).store(pixels, value.y);
    plane(2).store(pixels, value.z);
  }

  /// Stores the 2×2 pixels of each cell in a row of an image of half the size.
  template <class F, bool Inner>
  BURIN_FN void store_cells(Row<F, Inner> cells, const Lane<F> (&pixels)[4]) const {
    constexpr int count = Lanes<F>::count;
    BURIN_UNROLL
    for (int y = 0; y < 2; ++y) {
      T lanes[2][count];
      store_interleaved(pixels[2 * y], pixels[2 * y + 1], &lanes[0][0]);
      T* line = &(*this)(2 * cells.x, 2 * cells.y + y);
      memcpy(line, lanes[0], sizeof lanes[0]);
      if (Inner || 2 * cells.x + count < size.x) memcpy(line + count, lanes[1], sizeof lanes[1]);
    }
  }

  /// Bilinear, at a position whose pixel centres are at halves.
  [[nodiscard]] BURIN_FN float sample(const Float2& position) const {
    const Float2 p{max(position.x - 0.5F, 0.0F), max(position.y - 0.5F, 0.0F)};
    const int x = to_int(p.x);
    const int y = to_int(p.y);
    const float across = p.x - to_float(x);
    return mix(mix(at(x, y), at(x + 1, y), across), mix(at(x, y + 1), at(x + 1, y + 1), across), p.y - to_float(y));
  }
};

using PlanarImage = ImageView<float>;

/// Pixels of red, green, blue and alpha bytes, in that order in memory.
using ColorView = ImageView<int>;

/// A pixel from display values of 0 to 1.
template <class F>
BURIN_FN Int<F> pack_color(const Vec3<F>& color, std::type_identity_t<F> alpha = 1.0F) {
  const Int<F> red = to_int(saturate(color.x) * 255.0F + 0.5F);
  const Int<F> green = to_int(saturate(color.y) * 255.0F + 0.5F);
  const Int<F> blue = to_int(saturate(color.z) * 255.0F + 0.5F);
  return red | (green << 8) | (blue << 16) | (to_int(saturate(alpha) * 255.0F + 0.5F) << 24);
}

/// What lies behind a picture.
struct Backdrop {
  Float3 color;
  bool transparent = false;

  /// The finished pixel of a premultiplied colour. `shade` scales the backdrop's own.
  template <class F>
  [[nodiscard]] BURIN_FN Int<F> behind(const Vec3<F>& sum, F alpha, std::type_identity_t<F> shade = 1.0F) const {
    if (!transparent) return pack_color(sum + color * ((1.0F - alpha) * shade));
    return pack_color((sum + color * 1e-6F) * (1.0F / (alpha + 1e-6F)), alpha);
  }
};

template <class F>
BURIN_FN Vec3<F> unpack_bytes(Int<F> pixel) {
  return vec(to_float(pixel & 255), to_float((pixel >> 8) & 255), to_float((pixel >> 16) & 255));
}

template <class F>
BURIN_FN Vec3<F> unpack_color(Int<F> pixel) {
  return unpack_bytes<F>(pixel) * (1.0F / 255.0F);
}

template <class F>
BURIN_FN F unpack_alpha(Int<F> pixel) {
  return to_float((pixel >> 24) & 255) * (1.0F / 255.0F);
}

/// A colour over a finished pixel. Neither is premultiplied.
template <class F>
BURIN_FN Int<F> composite_over(const Vec3<F>& color, F alpha, Int<F> below) {
  const F showing = unpack_alpha<F>(below) * (1.0F - alpha);
  const Vec3<F> sum = color * alpha + unpack_color<F>(below) * (showing + 1e-6F);
  return pack_color(sum * (1.0F / (alpha + showing + 1e-6F)), alpha + showing);
}

}  // namespace burin
