// Trilinear interpolation.
#pragma once

#include "cuda/field/voxel_reader.h"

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

/// The values at several voxel positions, interpolated in float. Each phase is done for all of them before
/// the next, since one sample alone is a long chain that leaves a CPU's units waiting.
template <class F, int Count>
BURIN_FN void trilinear(const VoxelView& voxels, const Vec3<F> (&at)[Count], F (&values)[Count]) {
  with_reader(voxels, [&](const auto& reader) {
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
    for (int i = 0; i < Count; ++i) {
      const F(&edge)[4] = edges[i];
      values[i] = mix(mix(edge[0], edge[1], fractions[i][1]), mix(edge[2], edge[3], fractions[i][1]), fractions[i][2]) *
                      voxels.scale +
                  voxels.offset;
    }
  });
}

template <class F>
BURIN_FN F trilinear(const VoxelView& voxels, const Vec3<F>& voxel) {
  const Vec3<F> at[1] = {voxel};
  F value[1];
  trilinear(voxels, at, value);
  return value[0];
}

/// The same, from the texture unit where there is one. Its weights have only 8 fractional bits.
template <class F, int Count>
BURIN_FN void quick_trilinear(const VoxelView& voxels, const Vec3<F> (&at)[Count], F (&values)[Count]) {
#ifdef BURIN_ON_GPU
  if (voxels.data != nullptr) {  // EditedField voxels are in linear memory. One at a time, they need fewer registers.
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) values[i] = trilinear(voxels, at[i]);
    return;
  }
  const float full = voxels.storage == Storage::uint8 ? 255.0F : voxels.storage == Storage::uint16 ? 65535.0F : 1.0F;
  BURIN_UNROLL
  for (int i = 0; i < Count; ++i) {
    const auto read = tex3D<float>(voxels.filtered_texture, at[i].x + 0.5F, at[i].y + 0.5F, at[i].z + 0.5F);
    values[i] = read * full * voxels.scale + voxels.offset;
  }
#else
  trilinear(voxels, at, values);
#endif
}

}  // namespace burin
