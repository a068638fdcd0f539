// The per-voxel layers that edits write: erasures, paint and tags (Bürger, Krüger and Westermann, "Direct Volume
// Editing", section 3). They lie in the undeformed volume.
#pragma once

#include "cuda/field/field.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// The eight cells around a place in a grid of 32-bit items.
template <class F>
class Corners {
 public:
  BURIN_FN Corners(const Int3& size, const Vec3<F>& voxel) : size_(size) {
    const Between<F> x = between_voxels(voxel.x, size.x);
    const Between<F> y = between_voxels(voxel.y, size.y);
    const Between<F> z = between_voxels(voxel.z, size.z);
    first_ = cell_index<F>(size, {x.first, y.first, z.first});
    fraction_ = {x.fraction, y.fraction, z.fraction};
  }

  template <class T>
  [[nodiscard]] BURIN_FN auto item(const T* grid, int corner) const {
    return gather(grid + cell_index(size_, {corner % 2, corner / 2 % 2, corner / 4}), first_);
  }

  [[nodiscard]] BURIN_FN F weight(int corner) const {
    const auto part = [&](int upper, F fraction) { return upper != 0 ? fraction : 1.0F - fraction; };
    return part(corner & 1, fraction_.x) * part(corner & 2, fraction_.y) * part(corner & 4, fraction_.z);
  }

  /// In the lower (0) or the upper (1) of the two slices.
  [[nodiscard]] BURIN_FN F bilinear(const float* grid, int slice) const {
    const auto edge = [&](int corner) { return mix(item(grid, corner), item(grid, corner + 1), fraction_.x); };
    return mix(edge(4 * slice), edge(4 * slice + 2), fraction_.y);
  }

  [[nodiscard]] BURIN_FN F trilinear(const float* grid) const {
    return mix(bilinear(grid, 0), bilinear(grid, 1), fraction_.z);
  }

 private:
  Int3 size_;
  Offset<F> first_;
  Vec3<F> fraction_;
};

/// A premultiplied colour. Added light has colour and an alpha of zero.
template <class F>
struct Paint {
  Vec3<F> color;
  F alpha = 0.0F;

  [[nodiscard]] BURIN_FN static Paint unpack(Int<F> word) {
    return {unpack_color<F>(word), to_float((word >> 24) & 255) * (1.0F / 255)};
  }
  /// From four planes, or none.
  [[nodiscard]] BURIN_FN static Paint load(const PlanarImage& planes, Row<F> row) {
    return planes.data == nullptr ? Paint{} : Paint{planes.load3(row), planes.plane(3).load(row)};
  }
  [[nodiscard]] BURIN_FN Int<F> pack() const { return pack_color(color, alpha); }

  template <class T>
  [[nodiscard]] BURIN_FN Vec3<F> over(const Vec3<T>& ground) const {
    return ground * (1.0F - alpha) + color;
  }
  BURIN_FN void add(const Paint& other, F weight) {
    color = color + other.color * weight;
    alpha += other.alpha * weight;
  }
};

inline constexpr int max_tags = 30;

/// The scan's own grid, or a selection volume's. A layer that no edit has needed is null.
struct EditGrid {
  Field field;
  /// The depth within the nearest sharp erasure, plus `band`, held from 0 to twice `band`. As a distance,
  /// it places the wall between the voxels.
  const float* erased = nullptr;
  const int* paint = nullptr;
  const int* tags = nullptr;  ///< The control volume. 0 is no tag.
  float band = 0;             ///< In millimetres.
  Int3 first;                 ///< Its first voxel, among the scan's.
  int scale = 1;              ///< Its voxels for each of the scan's.
  int transfer_index = 0;     ///< Which of the volume's transfer functions it has.

  template <class F>
  [[nodiscard]] BURIN_FN Corners<F> around(const Vec3<F>& at) const {
    return {field.voxels.size, field.to_voxel(at)};
  }

  /// A layer of floats at several points that lie close together.
  template <class F, int Count>
  BURIN_FN void interpolate(const float* layer, const Vec3<F> (&at)[Count], F (&values)[Count]) const {
    Vec3<F> voxels[Count];
    for (int i = 0; i < Count; ++i) voxels[i] = field.to_voxel(at[i]);
    if constexpr (window_pays<F, float>(AlongX::any)) {
      VoxelView unscaled;
      unscaled.size = field.voxels.size;
      const MemoryReader<float> reader{reinterpret_cast<const std::byte*>(layer), unscaled.size};
      if (trilinear_in_window<AlongX::any>(unscaled, reader, voxels, values)) return;
    }
    for (int i = 0; i < Count; ++i) values[i] = Corners<F>(field.voxels.size, voxels[i]).trilinear(layer);
  }

  /// How many of the scan's voxels a point lies within the grid.
  template <class F>
  [[nodiscard]] BURIN_FN F margin(const Vec3<F>& at) const {
    return field.margin(field.to_voxel(at)) * (1 / to_float(scale));
  }

  /// The tag that has the most weight.
  template <class F>
  [[nodiscard]] BURIN_FN Int<F> tag(const Corners<F>& corners) const {
    if (tags == nullptr) return 0;
    Int<F> items[8];
    Int<F> differences = 0;
    BURIN_UNROLL
    for (int i = 0; i < 8; ++i) {
      items[i] = corners.item(tags, i);
      differences = differences | (items[i] - items[0]);
    }
    Int<F> best = items[0];
    if (!any_lane(!(differences == 0))) return best;
    F most = 0.0F;
    BURIN_UNROLL
    for (const Int<F>& candidate : items) {
      F votes = 0.0F;
      BURIN_UNROLL
      for (int i = 0; i < 8; ++i) votes += select(items[i] == candidate, corners.weight(i), F(0.0F));
      best = select(votes > most, candidate, best);
      most = max(most, votes);
    }
    return best;
  }

  /// Trilinear. With `tag_paints`, it lies over the tags' own colours.
  template <class F>
  [[nodiscard]] BURIN_FN Paint<F> paint_at(const Corners<F>& corners, const int* tag_paints = nullptr) const {
    Paint<F> sum;
    BURIN_UNROLL
    for (int i = 0; i < 8; ++i) {
      Paint<F> own;
      if (paint != nullptr) own = Paint<F>::unpack(corners.item(paint, i));
      if (tags != nullptr && tag_paints != nullptr) {
        own.add(Paint<F>::unpack(gather(tag_paints, corners.item(tags, i))), 1.0F - own.alpha);
      }
      sum.add(own, corners.weight(i));
    }
    return sum;
  }
};

}  // namespace burin
