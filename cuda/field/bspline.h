// Gradients and Hessians by separable convolution with a B-spline and its derivatives, as in Kindlmann, Whitaker,
// Tasdizen and Möller, "Curvature-Based Transfer Functions for Direct Volume Rendering".
#pragma once

#include "cuda/field/trilinear.h"

namespace burin {

/// The first and second derivatives at a point.
template <class F>
struct Derivatives {
  Vec3<F> gradient;
  Symmetric3<F> hessian;
};

/// One axis of a filter: the weights of `Count` voxels from `first`, for each order of derivative.
template <class F, int Count>
struct Taps {
  Int<F> first;
  F weight[3][Count];
};

template <class F>
BURIN_FN Taps<F, 4> cubic_taps(F coordinate, int size) {
  const Between<F> cell = between_voxels(coordinate, size);
  const F t = cell.fraction;
  const F s = 1.0F - t;
  return {cell.first - 1,
          {{s * s * s * (1.0F / 6), t * t * (0.5F * t - 1.0F) + 2.0F / 3, s * s * (0.5F * s - 1.0F) + 2.0F / 3,
            t * t * t * (1.0F / 6)},
           {-0.5F * s * s, t * (1.5F * t - 2.0F), s * (2.0F - 1.5F * s), 0.5F * t * t},
           {s, 3.0F * t - 2.0F, 3.0F * s - 2.0F, t}}};
}

/// The cheapest B-spline whose gradient is continuous.
template <class F>
BURIN_FN Taps<F, 3> quadratic_taps(F coordinate, int size) {
  const F shifted = clamp(coordinate, 0.0F, to_float(size - 1)) + 0.5F;
  const Int<F> nearest = to_int(shifted);
  const F t = shifted - to_float(nearest);
  const F s = 1.0F - t;
  return {nearest - 1, {{0.5F * s * s, 0.5F + s * t, 0.5F * t * t}, {-s, s - t, t}, {F(1.0F), F(-2.0F), F(1.0F)}}};
}

/// Beyond the grid the edge voxel repeats: gives it the weight of a tap that sticks out.
template <class F, int Count>
BURIN_FN Taps<F, Count> fold_inward(Taps<F, Count> taps, int size) {
  const Mask<F> before = taps.first < 0;
  const Mask<F> after = taps.first > size - Count;
  if (Lanes<F>::count > 1 && !any_lane(before || after)) return taps;
  BURIN_UNROLL
  for (auto& w : taps.weight) {
    w[1] += select(before, w[0], F(0.0F));
    w[0] = select(before, F(0.0F), w[0]);
    w[Count - 2] += select(after, w[Count - 1], F(0.0F));
    w[Count - 1] = select(after, F(0.0F), w[Count - 1]);
  }
  return taps;
}

/// The same, but the taps move into the grid. Then all rows of a filter lie at fixed offsets from its first.
template <class F, int Count>
BURIN_FN Taps<F, Count> slide_inward(const Taps<F, Count>& taps, int size) {
  const int last = max(size - Count, 0);
  const Mask<F> before = taps.first < 0;
  const Mask<F> after = taps.first > last;
  if (Lanes<F>::count > 1 && !any_lane(before || after)) return taps;
  Taps<F, Count> slid{clamp(taps.first, 0, last), {}};
  BURIN_UNROLL
  for (int order = 0; order < 3; ++order) {
    const F(&w)[Count] = taps.weight[order];
    F up[Count];
    F down[Count];
    up[Count - 1] = down[0] = F(0.0F);
    BURIN_UNROLL
    for (int i = 1; i < Count; ++i) {
      up[i - 1] = w[i];
      down[i] = w[i - 1];
    }
    up[0] += w[0];
    down[Count - 1] += w[Count - 1];
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) slid.weight[order][i] = select(before, up[i], select(after, down[i], w[i]));
  }
  return slid;
}

/// Derivatives of the stored numbers along the voxel axes, up to `Order`.
template <int Order, class F, int Count>
BURIN_FN Derivatives<F> convolve(const VoxelView& voxels, const Taps<F, Count>& along_x, const Taps<F, Count>& along_y,
                                 const Taps<F, Count>& along_z) {
  const Taps<F, Count> x = fold_inward(along_x, voxels.size.x);
  const Taps<F, Count> y = slide_inward(along_y, voxels.size.y);
  const Taps<F, Count> z = slide_inward(along_z, voxels.size.z);
  const auto filter = [&](const auto& reader) {
    const auto first = reader.template locate<F>({x.first, y.first, z.first});
    F sum[3][3][3] = {};  // Indexed by the order of the derivative along x, y and z.
    const auto add_slice = [&](int k) {
      F slice[3][3] = {};
      BURIN_UNROLL
      for (int j = 0; j < Count; ++j) {
        F run[Count];
        reader.read(first, run, min(j, voxels.size.y - 1), min(k, voxels.size.z - 1));
        BURIN_UNROLL
        for (int dx = 0; dx <= Order; ++dx) {
          F row = run[0] * x.weight[dx][0];
          BURIN_UNROLL
          for (int i = 1; i < Count; ++i) row += run[i] * x.weight[dx][i];
          BURIN_UNROLL
          for (int dy = 0; dx + dy <= Order; ++dy) slice[dx][dy] += row * y.weight[dy][j];
        }
      }
      BURIN_UNROLL
      for (int i = 0; i < 9; ++i) {
        BURIN_UNROLL
        for (int dz = 0; dz <= Order; ++dz) {
          if (i / 3 + i % 3 + dz <= Order) sum[i / 3][i % 3][dz] += slice[i / 3][i % 3] * z.weight[dz][k];
        }
      }
    };
    if constexpr (Count == 3 && Lanes<F>::count > 1) {
      BURIN_UNROLL
      for (int k = 0; k < Count; ++k) add_slice(k);
    } else {  // A GPU would spill registers if all the taps were loaded at once.
      BURIN_UNROLL_ON_GPU(1)
      for (int k = 0; k < Count; ++k) add_slice(k);
    }
    return Derivatives<F>{{sum[1][0][0], sum[0][1][0], sum[0][0][1]},
                          {sum[2][0][0], sum[1][1][0], sum[1][0][1], sum[0][2][0], sum[0][1][1], sum[0][0][2]}};
  };
  return with_reader(voxels, [&](const auto& reader) {
    if constexpr (Count == 3 && Lanes<F>::count > 8) {
      return through_window<F>(reader, {x.first, y.first, z.first}, filter);
    } else {
      return filter(reader);
    }
  });
}

/// A filter's weights on the five voxels from `first`, which is its own first voxel or the one before.
template <class F>
BURIN_FN Taps<F, 5> widened(const Taps<F, 4>& taps, int first) {
  const Mask<F> is_first = taps.first == first;
  Taps<F, 5> wide{first, {}};
  BURIN_UNROLL
  for (int order = 0; order < 2; ++order) {
    BURIN_UNROLL
    for (int i = 0; i < 5; ++i) {
      wide.weight[order][i] = select(is_first, i < 4 ? taps.weight[order][min(i, 3)] : F(0.0F),
                                     i > 0 ? taps.weight[order][max(i - 1, 0)] : F(0.0F));
    }
  }
  return wide;
}

/// Gives the gradient that convolve() would, if all lanes lie in 2×2×2 cells. Their 5×5×5 voxels are then read once for
/// all, and nothing is gathered. Returns whether they do.
template <class F>
BURIN_FN bool gradient_in_shared_cells(const VoxelView& voxels, const Taps<F, 4> (&taps)[3], Vec3<F>& gradient) {
  const Int3 first{min_lane(taps[0].first), min_lane(taps[1].first), min_lane(taps[2].first)};
  const Int3 room = min_each(first, voxels.size - first - Int3{5, 5, 5});
  if (min(room.x, min(room.y, room.z)) < 0 ||
      any_lane(max(max(taps[0].first - first.x, taps[1].first - first.y), taps[2].first - first.z) > 1))
    return false;
  constexpr int row_floats = 8;
  float block[25][row_floats];
  with_reader(voxels, [&]<class T>(const MemoryReader<T>& reader) {
    const T* corner = reinterpret_cast<const T*>(reader.data) + cell_index(voxels.size, first);
    BURIN_UNROLL
    for (int z = 0; z < 5; ++z) {
      BURIN_UNROLL
      for (int y = 0; y < 5; ++y) F::widen_eight(corner + cell_index(voxels.size, {0, y, z}), block[5 * z + y]);
    }
  });
  const Taps<F, 5> x = widened(taps[0], first.x);
  const Taps<F, 5> y = widened(taps[1], first.y);
  const Taps<F, 5> z = widened(taps[2], first.z);
  gradient = {};
  for (int k = 0; k < 5; ++k) {
    Vec3<F> slice;
    BURIN_UNROLL
    for (int j = 0; j < 5; ++j) {
      const float* run = block[5 * k + j];
      F value = run[0] * x.weight[0][0];
      F slope = run[0] * x.weight[1][0];
      BURIN_UNROLL
      for (int i = 1; i < 5; ++i) {
        value += run[i] * x.weight[0][i];
        slope += run[i] * x.weight[1][i];
      }
      slice = slice + Vec3<F>{slope * y.weight[0][j], value * y.weight[1][j], value * y.weight[0][j]};
    }
    gradient = gradient + Vec3<F>{slice.x * z.weight[0][k], slice.y * z.weight[0][k], slice.z * z.weight[1][k]};
  }
  return true;
}

/// Out of line, for the reason that trilinear_by_gathers() is.
template <int Order, class F>
BURIN_OUTLINED Derivatives<F> cubic_derivatives_of_packet(const VoxelView voxels, const Vec3<F> voxel) {
  const Taps<F, 4> taps[3] = {cubic_taps(voxel.x, voxels.size.x), cubic_taps(voxel.y, voxels.size.y),
                              cubic_taps(voxel.z, voxels.size.z)};
  if constexpr (Order == 1 && Lanes<F>::count > 8) {
    if (Derivatives<F> shared{}; gradient_in_shared_cells(voxels, taps, shared.gradient)) return shared;
  }
  return convolve<Order>(voxels, taps[0], taps[1], taps[2]);
}

template <int Order, class F>
BURIN_FN Derivatives<F> cubic_derivatives(const VoxelView& voxels, const Vec3<F>& voxel) {
  if constexpr (Lanes<F>::count > 1) {
    return cubic_derivatives_of_packet<Order>(voxels, voxel);
  } else {
    return convolve<Order>(voxels, cubic_taps(voxel.x, voxels.size.x), cubic_taps(voxel.y, voxels.size.y),
                           cubic_taps(voxel.z, voxels.size.z));
  }
}

template <class F>
BURIN_FN Vec3<F> quadratic_gradient(const VoxelView& voxels, const Vec3<F>& voxel) {
  return convolve<1>(voxels, quadratic_taps(voxel.x, voxels.size.x), quadratic_taps(voxel.y, voxels.size.y),
                     quadratic_taps(voxel.z, voxels.size.z))
      .gradient;
}

}  // namespace burin
