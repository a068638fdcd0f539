// Reads short runs of voxels along x, whatever their storage. Filters are written once over a reader.
#pragma once

#include "cuda/runtime/voxel_view.h"

namespace burin {

/// Linear memory. One 32-bit fetch brings four 8-bit voxels, or two 16-bit ones. A run may stick out
/// of its row: those voxels are finite but meaningless, and must get no weight.
template <class T>
struct MemoryReader {
  const std::byte* data;
  Int3 size;

  static constexpr int lead = 4;  ///< A run may start before the first voxel, and a packet's offsets have no sign.

  template <class F>
  [[nodiscard]] BURIN_FN Offset<F> locate(const Vec3<Int<F>>& voxel) const {
    return cell_index<F>(size, voxel) + lead;
  }

  /// The run from a place that locate() gave, or the one `dy` rows and `dz` slices on.
  template <class F, int Count>
  BURIN_FN void read(const Offset<F>& index, F (&stored)[Count], int dy = 0, int dz = 0) const {
    const T* base = reinterpret_cast<const T*>(data) + cell_index(size, {-lead, dy, dz});
    if constexpr (std::is_same_v<T, float>) {
      BURIN_UNROLL
      for (int i = 0; i < Count; ++i) stored[i] = gather(base + i, index);
    } else {
      constexpr int bytes = sizeof(T);
      constexpr int in_word = 4 / bytes;
      Int<F> word = 0;
      BURIN_UNROLL
      for (int i = 0; i < Count; ++i) {
        if (i % in_word == 0) word = gather_word(base + i, index);
        stored[i] = to_float((word >> (8 * bytes * (i % in_word))) & ((1 << (8 * bytes)) - 1));
      }
    }
  }
};

#ifdef BURIN_ON_GPU
/// An unfiltered texture. A voxel's centre lies at its index plus a half. The texture unit converts every type
/// of voxel, so kernels need only this one reader for all.
struct TextureReader {
  unsigned long long texture;
  float full;

  template <class F>
  [[nodiscard]] __device__ Int3 locate(const Int3& voxel) const {
    return voxel;
  }

  template <int Count>
  __device__ void read(const Int3& first, float (&stored)[Count], int dy = 0, int dz = 0) const {
    const Float3 at = vec_cast<float>(first + Int3{0, dy, dz}) + Float3{0.5F, 0.5F, 0.5F};
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i)  // Rounded on its own, the product is the stored integer again.
      stored[i] = __fmul_rn(tex3D<float>(texture, at.x + to_float(i), at.y, at.z), full);
  }
};
#endif

/// Calls `filter` with the reader that suits the voxels. Every lane and thread takes the same branch.
template <class Filter>
BURIN_FN auto with_reader(const VoxelView& voxels, const Filter& filter) {
#ifdef BURIN_ON_GPU
  if (voxels.data != nullptr) return filter(MemoryReader<float>{voxels.data, voxels.size});  // Made by a kernel.
  return filter(TextureReader{voxels.exact_texture, voxels.full()});
#else
  if (voxels.storage == Storage::uint8) return filter(MemoryReader<std::uint8_t>{voxels.data, voxels.size});
  if (voxels.storage == Storage::uint16) return filter(MemoryReader<std::uint16_t>{voxels.data, voxels.size});
  return filter(MemoryReader<float>{voxels.data, voxels.size});
#endif
}

}  // namespace burin
