// Trilinear interpolation.
#pragma once

#include "cuda/field/byte_window.h"
#include "cuda/field/voxel_window.h"

namespace burin {

/// The cell between two voxel centres that holds a coordinate, clamped to the grid.
template <class F>
struct Between {
  Int<F> first;
  F fraction;
};

template <class F>
BURIN_FN Between<F> between_voxels(F coordinate, int size) {
  const F inside = clamp(coordinate, 0.0F, to_float(size - 1));
  const Int<F> first = min(to_int(inside), Int<F>(size - 2));
  return {first, inside - to_float(first)};
}

/// `unit` is that of the edges, in stored values.
template <class F>
BURIN_FN F between_edges(const VoxelView& voxels, const F (&edge)[4], F y, F z, float unit = 1) {
  return mix(mix(edge[0], edge[1], y), mix(edge[2], edge[3], y), z) * (voxels.scale * unit) + voxels.offset;
}

/// Where each x is a multiple of 1/256, integers interpolate along x without rounding, in any arithmetic.
enum class AlongX : std::uint8_t { any, in_256ths };

/// Whether a window is faster than gathers. With fewer than 16 lanes, only a window of bytes is.
template <class F, class T>
BURIN_FN constexpr bool window_pays(AlongX x) {
  return Lanes<F>::count == 16 || (Lanes<F>::count > 1 && x == AlongX::in_256ths && sizeof(T) == 1);
}

/// Gives just what trilinear() would, if all the positions fit into a window. Returns whether they do.
template <AlongX X, class F, class T, int Count>
BURIN_FN bool trilinear_in_window(const VoxelView& voxels, const MemoryReader<T>& reader, const Vec3<F> (&at)[Count],
                                  F (&values)[Count]) {
  using Window = std::conditional_t<Lanes<F>::count == 16, VoxelWindow<F, T>, ByteWindow<F>>;
  constexpr int side = Window::side;
  Vec3<Int<F>> first;
  Vec3<F> inner[Count];
  F low = 0.0F;
  F high = 0.0F;
  BURIN_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    // The first and the last of them lie at opposite corners.
    const F ends = permute(at[0][axis], Int<F>(0)) + permute(at[Count - 1][axis], Int<F>(Lanes<F>::count - 1));
    first[axis] = to_int(clamp(0.5F * ends - 1.0F, 0.0F, to_float(voxels.size[axis] - side)));
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) {
      inner[i][axis] = at[i][axis] - to_float(first[axis]);
      low = min(low, inner[i][axis]);
      high = max(high, inner[i][axis]);
    }
  }
  if (any_lane(!(low >= 0.0F && high < to_float(side - 1))) ||
      min(voxels.size.x, min(voxels.size.y, voxels.size.z)) < side)
    return false;
  const Window window(reader, {first_lane(first.x), first_lane(first.y), first_lane(first.z)});
  constexpr bool in_integers = X == AlongX::in_256ths && std::is_integral_v<T>;
  constexpr float x_units = in_integers ? 256 : 1;
  Vec3<Int<F>> cells[Count];
  F edges[Count][4];
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) cells[i] = {to_int(inner[i].x * x_units), to_int(inner[i].y), to_int(inner[i].z)};
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) {
    const Vec3<Int<F>>& cell = cells[i];
    if constexpr (in_integers) {
      Int<F> whole[4];
      const Int<F> fraction = cell.x & 255;
      window.between(cell.x >> 8, cell.y, cell.z, (fraction << 16) + (256 - fraction), whole);
      BURIN_UNROLL
      for (int k = 0; k < 4; ++k) edges[i][k] = to_float(whole[k]);
    } else {
      BURIN_UNROLL
      for (int k = 0; k < 4; ++k) {
        F pair[2];
        window.read(cell.x, cell.y + (cell.z << 2) + (k % 2 + side * (k / 2)), pair);
        edges[i][k] = mix(pair[0], pair[1], inner[i].x - to_float(cell.x));
      }
    }
  }
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) {
    values[i] = between_edges(voxels, edges[i], inner[i].y - to_float(cells[i].y), inner[i].z - to_float(cells[i].z),
                              1 / x_units);
  }
  return true;
}

/// Each phase is done for all positions before the next, since one sample alone is a long chain that leaves a CPU's
/// units waiting.
template <class F, int Count, class Reader>
BURIN_FN void trilinear_by_reader(const VoxelView& voxels, const Reader& reader, const Vec3<F> (&at)[Count],
                                  F (&values)[Count]) {
  decltype(reader.template locate<F>({})) cells[Count];
  F fractions[Count][3];
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) {
    const Between<F> x = between_voxels(at[i].x, voxels.size.x);
    const Between<F> y = between_voxels(at[i].y, voxels.size.y);
    const Between<F> z = between_voxels(at[i].z, voxels.size.z);
    cells[i] = reader.template locate<F>({x.first, y.first, z.first});
    fractions[i][0] = x.fraction;
    fractions[i][1] = y.fraction;
    fractions[i][2] = z.fraction;
  }
  F edges[Count][4];
  BURIN_UNROLL_ON_GPU(Count)
  for (int i = 0; i < Count; ++i) {
    BURIN_UNROLL
    for (int k = 0; k < 4; ++k) {
      F pair[2];
      reader.read(cells[i], pair, k % 2, k / 2);
      edges[i][k] = mix(pair[0], pair[1], fractions[i][0]);
    }
  }
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) values[i] = between_edges(voxels, edges[i], fractions[i][1], fractions[i][2]);
}

/// A packet's gathers are much code. Out of line they are compiled once, and leave the registers to the usual case.
template <class F, int Count>
BURIN_OUTLINED void trilinear_by_gathers(const VoxelView& voxels, const Vec3<F> (&at)[Count], F (&values)[Count]) {
  with_reader(voxels, [&](const auto& reader) { trilinear_by_reader(voxels, reader, at, values); });
}

/// The values at several voxel positions, interpolated in float.
template <AlongX X = AlongX::any, class F, int Count>
BURIN_FN void trilinear(const VoxelView& voxels, const Vec3<F> (&at)[Count], F (&values)[Count]) {
  if constexpr (Lanes<F>::count > 1) {
    const auto in_window = [&]<class T>(const MemoryReader<T>& reader) {
      if constexpr (window_pays<F, T>(X)) return trilinear_in_window<X>(voxels, reader, at, values);
      return false;
    };
    if (with_reader(voxels, in_window)) [[likely]]
      return;
    // Only these copies need lie in memory.
    const VoxelView view = voxels;
    Vec3<F> positions[Count];
    F found[Count];
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) positions[i] = at[i];
    trilinear_by_gathers(view, positions, found);
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) values[i] = found[i];
  } else {
    with_reader(voxels, [&](const auto& reader) { trilinear_by_reader(voxels, reader, at, values); });
  }
}

template <class F>
BURIN_FN F trilinear(const VoxelView& voxels, const Vec3<F>& voxel) {
  const Vec3<F> at[1] = {voxel};
  F value[1];
  trilinear(voxels, at, value);
  return value[0];
}

/// The same, from the texture unit where there is one. Its weights have only 8 fractional bits. So have a
/// CPU's along x, which lets it multiply in 16 bits.
template <class F, int Count>
BURIN_FN void quick_trilinear(const VoxelView& voxels, const Vec3<F> (&at)[Count], F (&values)[Count]) {
#ifdef BURIN_ON_GPU
  if (voxels.data != nullptr) {  // EditedField voxels are in linear memory. One at a time, they need fewer registers.
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) values[i] = trilinear(voxels, at[i]);
    return;
  }
  const float scale = voxels.full() * voxels.scale;
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) {
    const auto read = tex3D<float>(voxels.filtered_texture, at[i].x + 0.5F, at[i].y + 0.5F, at[i].z + 0.5F);
    values[i] = read * scale + voxels.offset;
  }
#else
  constexpr float rounding = 0x1p15F;  // A float of this size has 8 fractional bits.
  Vec3<F> rounded[Count];
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) rounded[i] = {(at[i].x + rounding) - rounding, at[i].y, at[i].z};
  trilinear<AlongX::in_256ths>(voxels, rounded, values);
#endif
}

}  // namespace burin
