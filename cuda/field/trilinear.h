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

/// The value at a voxel position, interpolated in float.
template <class F>
BURIN_FN F trilinear(const VoxelView& voxels, const Vec3<F>& voxel) {
  const Between<F> x = between_voxels(voxel.x, voxels.size.x);
  const Between<F> y = between_voxels(voxel.y, voxels.size.y);
  const Between<F> z = between_voxels(voxel.z, voxels.size.z);
  const F stored = with_reader(voxels, [&](const auto& reader) {
    F edge[4];
    BURIN_UNROLL
    for (int i = 0; i < 4; ++i) {
      F pair[2];
      reader.read({x.first, y.first, z.first}, pair, i % 2, i / 2);
      edge[i] = mix(pair[0], pair[1], x.fraction);
    }
    return mix(mix(edge[0], edge[1], y.fraction), mix(edge[2], edge[3], y.fraction), z.fraction);
  });
  return stored * voxels.scale + voxels.offset;
}

/// The same, from the texture unit where there is one. Its weights have only 8 fractional bits.
template <class F>
BURIN_FN F quick_trilinear(const VoxelView& voxels, const Vec3<F>& voxel) {
#ifdef BURIN_ON_GPU
  if (voxels.data != nullptr) return trilinear(voxels, voxel);  // Edited voxels are in linear memory.
  const float full = voxels.storage == Storage::uint8 ? 255.0F : voxels.storage == Storage::uint16 ? 65535.0F : 1.0F;
  const auto read = tex3D<float>(voxels.filtered_texture, voxel.x + 0.5F, voxel.y + 0.5F, voxel.z + 0.5F);
  return read * full * voxels.scale + voxels.offset;
#else
  return trilinear(voxels, voxel);
#endif
}

}  // namespace burin
