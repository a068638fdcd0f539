// Masks from a range of values, from a tag, and from solids in world space.
#pragma once

#include "cuda/field/field.h"
#include "cuda/field/stored_voxel.h"
#include "cuda/segment/mask.h"

namespace burin {

/// The value of a voxel within the grid, in the file's units.
BURIN_FN float voxel_value(const VoxelView& voxels, const Int3& voxel) {
  return with_reader(voxels, [&](const auto& reader) {
    float stored[1];
    reader.read(reader.template locate<float>(voxel), stored);
    return stored[0] * voxels.scale + voxels.offset;
  });
}

struct SelectRange {
  static constexpr const char* name = "select_range";
  VoxelView voxels;
  Float2 range;  ///< Both ends are included.
  MaskView mask;

  BURIN_FN void operator()(int index) const {
    const Int3 first = mask.first_voxel(index);
    const int count = mask.size.x - first.x;
    mask.words[index] = with_reader(voxels, [&](const auto& reader) {
      // All ones or all zeros.
      const auto chosen = [&](int i) {
        const float value = static_cast<float>(stored_voxel(reader, first, i)) * voxels.scale + voxels.offset;
        return Bits{0} - (static_cast<Bits>(value >= range.x) & static_cast<Bits>(value <= range.y));
      };
      Bits bits = 0;
      if (count < 32) {
        for (int i = 0; i < count; ++i) bits |= chosen(i) & (Bits{1} << i);
        return bits;
      }
      // From a table, since the lanes of SSE2 cannot shift by different amounts.
      constexpr Bits bit[16] = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
      BURIN_VECTORISE
      for (int i = 0; i < 16; ++i) bits |= (chosen(i) & bit[i]) | (chosen(i + 16) & bit[i]) << 16U;
      return bits;
    });
  }
};

struct SelectTag {
  static constexpr const char* name = "select_tag";
  const int* tags;
  int tag;
  MaskView mask;

  BURIN_FN void operator()(int index) const {
    const Int3 first = mask.first_voxel(index);
    const int* row = tags + cell_index(mask.size, first);
    Bits bits = 0;
    for (int i = 0; i < min(32, mask.size.x - first.x); ++i) bits |= static_cast<Bits>(row[i] == tag) << i;
    mask.words[index] = bits;
  }
};

// A solid has outside(world): positive outside it, and never more in size than the distance to its surface.

/// Along the world's axes.
struct BoxSolid {
  Float3 low, high;

  [[nodiscard]] BURIN_FN float outside(const Float3& at) const {
    const Float3 beyond = max_each(low - at, at - high);
    return max(beyond.x, max(beyond.y, beyond.z));
  }
};

/// What a ball sweeps along a path.
struct StrokeSolid {
  const Float3* points;
  int count;
  float radius;

  [[nodiscard]] BURIN_FN float outside(const Float3& at) const {
    float least = 1e30F;
    for (int i = 0; i < count; ++i) {
      const Float3 along = points[min(i + 1, count - 1)] - points[i];
      const Float3 apart = at - points[i];
      const Float3 aside = apart - along * saturate(dot(apart, along) / (dot(along, along) + 1e-20F));
      least = min(least, dot(aside, aside));
    }
    return sqrt(least) - radius;
  }
};

/// Adds the voxels whose centres lie in a solid. It steps along each word by the distance to the surface, as in Hart,
/// "Sphere Tracing", so most words take one evaluation.
template <class Solid>
struct SelectSolid {
  static constexpr const char* name = "select_solid";
  Solid solid;
  Affine<float> to_world;
  float step_mm;      ///< Between voxels along x.
  Int3 first, words;  ///< The first voxel of the words to visit, and their number along each axis.
  MaskView mask;

  BURIN_FN void operator()(int item) const {
    const Int3 word = cell_at(words, item);
    const Int3 voxel = first + Int3{32 * word.x, word.y, word.z};
    Bits bits = 0;
    for (int i = 0; i < 32;) {
      const float outside = solid.outside(to_world(vec_cast<float>(voxel + Int3{i, 0, 0}))) / step_mm - 1e-3F;
      const int alike = 1 + to_int(min(0.99F * abs(outside), 32.0F));
      if (outside <= 0) bits |= low_bits(alike) << i;
      i += alike;
    }
    mask.words[mask.index_of(voxel)] |= bits & mask.valid(voxel.x);
  }
};

}  // namespace burin
