// Reads voxels one by one and in their own type, for loops along x that a CPU's compiler vectorises.
#pragma once

#include "cuda/field/voxel_reader.h"

namespace burin {

/// The stored number of the voxel `dx` after `first`.
template <class T>
BURIN_FN T stored_voxel(const MemoryReader<T>& reader, const Int3& first, int dx) {
  return (reinterpret_cast<const T*>(reader.data) + cell_index(reader.size, first))[dx];
}

#ifdef BURIN_ON_GPU
__device__ inline float stored_voxel(const TextureReader& reader, const Int3& first, int dx) {
  float stored[1];
  reader.read(first + Int3{dx, 0, 0}, stored);
  return stored[0];
}
#endif

}  // namespace burin
