// A coarse pass that finds a safe start for each beam of 4×4 or 8×8 pixels, like the beam optimisation of Laine and
// Karras, "Efficient Sparse Voxel Octrees".
//
// The beam skips blocks by the distance map, and then voxels by their values. Most rays then start within one batch of
// samples of their first hit.
#pragma once

#include "cuda/raycast/march.h"

namespace burin {

/// Whether all values between two voxel positions are below `level`. It looks at no more than 8³ voxels,
/// and may say no when they are. Only the lanes that `ask` get an answer.
template <class F>
BURIN_FN Mask<F> stays_below(const VoxelView& voxels, const Vec3<F>& low, const Vec3<F>& high, float level,
                             Mask<F> ask) {
  constexpr int run = 4;
  Vec3<Int<F>> first;
  Int3 count;
  Mask<F> outside(false);
  BURIN_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    const float last = to_float(voxels.size[axis] - 1);
    outside = outside || high[axis] < 0.0F || low[axis] > last;
    first[axis] = to_int(clamp(low[axis], 0.0F, last));
    const Int<F> own = to_int(clamp(high[axis], 0.0F, last)) + 2 - first[axis];
    ask = ask && own <= 2 * run;
    count[axis] = min(-min_lane(select(ask && !outside, 0 - own, Int<F>(0))), voxels.size[axis]);
    first[axis] = min(first[axis], Int<F>(voxels.size[axis] - max(count[axis], 1)));
  }
  F greatest = -3e38F;
  with_reader(voxels, [&](const auto& reader) {
    for (int x = 0; x < count.x; x += run) {
      const auto place = reader.template locate<F>({first.x + max(min(x, count.x - run), 0), first.y, first.z});
      for (int z = 0; z < count.z; ++z) {
        for (int y = 0; y < count.y; ++y) {
          F stored[run];
          reader.read(place, stored, y, z);
          greatest = max(greatest, max(max(stored[0], stored[1]), max(stored[2], stored[3])));
        }
      }
    }
  });
  const F value = greatest * voxels.scale + voxels.offset;
  return ask && (outside || value + 1e-5F * (abs(value) + abs(voxels.offset)) < level);
}

template <class AnyField>
struct BeamPrepass {
  static constexpr const char* name = "beam_prepass";
  static constexpr int resident_blocks = AnyField::is_warped ? 2 : 4;
  RaySetup<AnyField> setup;
  float radius;       ///< No ray strays farther from its beam's middle, along any axis. In blocks.
  float farthest;     ///< No ray meets the volume beyond this t.
  float min_visible;  ///< Of the values.

  /// Along the middle ray, to about a block before the first that is not empty.
  template <class F>
  [[nodiscard]] BURIN_FN F skip_blocks(const Ray<F>& ray) const {
    const BlockWalk<F> walk(setup.field.grid(), ray);
    F t = 0.0F;
    Mask<F> going(true);
    for (int i = 0; i < 256 && any_lane(going); ++i) {
      const F room = walk.room_at(setup.block_distance, t) - radius;
      going = going && room > 0.2F && t < farthest;
      t = select(going, t + room * walk.t_per_block(), t);
    }
    return t;
  }

  /// Where a beam's corner rays are at one t, in the source's voxels.
  template <class F>
  struct Section {
    Vec3<F> low, high;

    [[nodiscard]] BURIN_FN Section joined(const Section& other) const {
      return {min_each(low, other.low), max_each(high, other.high)};
    }
  };

  /// The centre of one of a beam's corner pixels.
  template <class F>
  [[nodiscard]] BURIN_FN Vec2<F> corner(const Vec2<F>& middle, int i) const {
    return middle + Float2{to_float(i % 2) - 0.5F, to_float(i / 2) - 0.5F} * to_float(setup.ray_start.side() - 1);
  }

  /// The box around four points, with a margin.
  template <class F>
  [[nodiscard]] BURIN_FN Section<F> around(const Vec3<F> (&points)[4], F max_deviation) const {
    const auto pair = [&](int i) { return Section<F>{points[i], points[i]}.joined({points[i + 1], points[i + 1]}); };
    const Section<F> box = pair(0).joined(pair(2));
    const F margin = max_deviation + (0.02F + 1e-6F * farthest / setup.field.voxel_mm);
    return {box.low - vec(margin, margin, margin), box.high + vec(margin, margin, margin)};
  }

  /// At the start of a segment.
  template <class F>
  [[nodiscard]] BURIN_FN Section<F> section(const Vec2<F>& middle, const Ray<F> (&corners)[4], Int<F> segment) const {
    if (AnyField::is_warped && setup.cache.present()) {  // Interpolated rays lie between the corners.
      const auto cell = setup.cache.template cell<F>(setup.cache.place(middle, middle).ray, segment);
      const auto at = [&](int i) { return cell(setup.cache.place(middle, corner(middle, i)).fraction); };
      return around<F>({at(0), at(1), at(2), at(3)}, 0.0F);
    }
    const F t = to_float(segment * segment_samples) * setup.step_mm;
    const auto at = [&](int i) { return setup.field.source_voxel(corners[i](t)); };
    const Vec3<F> points[4] = {at(0), at(1), at(2), at(3)};
    if constexpr (!AnyField::is_warped) return around<F>(points, 0.0F);
    // The rays between the corners stray by a fraction of this second difference.
    const Vec3<F> centre = setup.field.source_voxel((corners[0](t) + corners[3](t)) * 0.5F);
    return around<F>(points, 0.05F + length(points[0] + points[1] + points[2] + points[3] - centre * 4.0F));
  }

  /// Goes on by whole batches. It follows the same segments as a warped march does.
  template <class F>
  [[nodiscard]] BURIN_FN F skip_voxels(const Vec2<F>& middle, F t) const {
    const auto ray = [&](int i) { return setup.camera.ray(corner(middle, i)); };
    const Ray<F> corners[4] = {ray(0), ray(1), ray(2), ray(3)};
    Int<F> segment = to_int(min(t, F(farthest)) * (1 / (segment_samples * setup.step_mm)));
    Mask<F> going = t < farthest;
    Section<F> from;
    for (int i = 0; i < 12 && any_lane(going); ++i, segment = segment + 1) {
      const Section<F> to = section(middle, corners, segment);
      for (int end = batch_size; i > 0 && end <= segment_samples && any_lane(going); end += batch_size) {
        const auto at = [&](int sample) {
          const float way = to_float(sample) / segment_samples;
          return Section<F>{mix(from.low, to.low, way), mix(from.high, to.high, way)};
        };
        const Section<F> box = at(end - batch_size).joined(at(end));
        going = stays_below(setup.field.source_voxels(), box.low, box.high, min_visible, going);
        t = select(going,
                   max(t, (to_float(segment * segment_samples + (end - segment_samples)) + 0.5F) * setup.step_mm), t);
      }
      from = to;
    }
    return t;
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Vec2<F> middle = tile.centre() * to_float(setup.ray_start.side());
    F t = skip_blocks(setup.camera.ray(middle));
    if (any_lane(t < farthest) && setup.field.is_piecewise_linear(setup.step_mm) &&
        setup.field.source_voxels().scale > 0)
      t = skip_voxels(middle, t);
    setup.ray_start.clear.store(tile, select(t > farthest, F(no_depth), t));
  }
};

}  // namespace burin
