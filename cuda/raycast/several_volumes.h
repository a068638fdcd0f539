// Several volumes in one ray, each with its own warp and transfer function (Brunet, Nowak and Gleicher, "Integrating
// Dynamic Deformations into Interactive Volume Visualization", section 4.3).
#pragma once

#include "cuda/field/warped_field.h"
#include "cuda/raycast/volume.h"

namespace burin {

enum class CombineRule : std::uint8_t { mix, sum, difference };

struct RayVolume {
  WarpedField field, lit;
  const int* block_distance;
  TransferTable transfer;
  DepthLimits limits;
};

/// A sample's opacity, and its colour times that.
template <class F>
struct Emission {
  Vec3<F> color;
  F opacity = 0.0F;
};

struct CastVolumes {
  static constexpr const char* name = "cast_volumes";
  static constexpr int resident_blocks = 2;
  const RayVolume* volumes;
  int count;
  CombineRule blend;
  Projection camera;
  float step_mm;
  int refinement;  ///< The max of the volumes'.
  bool shading;
  Float3 light;  ///< Toward the light, in world space.
  Backdrop background;
  ColorView color;
  PlanarImage depth;  ///< Of the first sample that has any opacity.

  /// Adds a volume's sample to those of the volumes before it. A difference keeps its sign until the end.
  template <class F>
  BURIN_FN void combine(Emission<F>& total, F& transmittance, const Emission<F>& own, bool is_first) const {
    const float sign = blend == CombineRule::difference && !is_first ? -1 : 1;
    total = {total.color + own.color * sign, total.opacity + own.opacity * sign};
    transmittance *= 1.0F - own.opacity;
  }

  template <class F>
  [[nodiscard]] BURIN_FN Emission<F> combined(const Emission<F>& total, F transmittance) const {
    if (blend == CombineRule::mix)
      return {total.color * ((1.0F - transmittance) / max(total.opacity, F(1e-20F))), 1.0F - transmittance};
    if (blend == CombineRule::sum) return {total.color, min(total.opacity, F(1.0F))};
    const F opacity = min(abs(total.opacity), F(1.0F));
    const F sign = select(total.opacity < 0.0F, F(-1.0F), F(1.0F));
    return {{clamp(total.color.x * sign, 0.0F, opacity), clamp(total.color.y * sign, 0.0F, opacity),
             clamp(total.color.z * sign, 0.0F, opacity)},
            opacity};
  }

  /// One volume's part in a batch. It is lit once, where its opacity is max.
  template <class F>
  BURIN_FN void add_volume(int index, Tile<F> tile, const Ray<F>& ray, const Batch<F>& batch,
                           Emission<F> (&totals)[batch_size], F (&transmittance)[batch_size],
                           RecentLight<F>& recent) const {
    const RayVolume& volume = volumes[index];
    ClassifiedSample<F> samples[batch_size];
    if (!classify(volume.field, volume.field.along(ray), volume.transfer, batch, samples)) return;
    const F start = volume.limits.start(camera, ray, tile);
    Emission<F> own[batch_size];
    Vec2<F> centre;  // A moment, and a weight.
    F clear = 1.0F;
    for (int i = 0; i < batch_size; ++i) {
      own[i] = {unpack_color<F>(samples[i].color), select(batch.t(i) >= start, samples[i].opacity, F(0.0F))};
      centre = centre + vec(batch.t(i), F(1.0F)) * (clear * own[i].opacity);
      clear *= 1.0F - own[i].opacity;
    }
    if (!any_lane(centre.y > 0.0F)) return;
    Lighting<F> lit{1.0F, 0.0F};
    if (shading) {
      const F t = centre.x / max(centre.y, F(1e-30F));
      const Vec3<F> gradient = volume.lit.quick_gradient(ray(t)) * volume.field.voxel_mm;
      lit = light_sample(gradient, ray.direction, light, volume.transfer.min_visible > volume.field.low);
      // In a difference, equal volumes must be lit alike.
      if (blend != CombineRule::difference)
        lit = recent.steady(lit, dot(gradient, gradient), t, saturate(50.0F * centre.y), volume.field.voxel_mm);
    }
    for (int i = 0; i < batch_size; ++i)
      combine(totals[i], transmittance[i],
              {select(own[i].opacity > 0.0F, lit(own[i].color) * own[i].opacity, Vec3<F>{}), own[i].opacity},
              index == 0);
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = camera.ray(tile.centre());
    Span<F> span{1e30F, 0.0F};
    for (int v = 0; v < count; ++v) {
      const Span<F> own = volumes[v].field.clip(ray);
      const Mask<F> meets = own.enter <= own.leave;
      span = {select(meets, min(span.enter, own.enter), span.enter),
              select(meets, max(span.leave, own.leave), span.leave)};
    }
    span.leave = min(span.leave, volumes[0].limits.end(camera, ray, tile));
    const auto clear_until = [&](F sample) {
      const F t = sample - (refinement > 0 ? step_mm : 0.0F);
      F until = 1e30F;
      for (int v = 0; v < count; ++v) {
        if (volumes[v].block_distance == nullptr) return t;
        const Span<F> own = volumes[v].field.clip(ray);
        const F within = BlockWalk<F>(volumes[v].field.box, ray).clear_until(volumes[v].block_distance, t);
        until = min(until,
                    select(t > own.leave || own.enter > own.leave, F(1e30F), select(t < own.enter, own.enter, within)));
      }
      return until;
    };

    Vec3<F> sum;
    F transmittance = 1.0F;
    F first_seen = no_depth;
    RecentLight<F> recent;
    const auto visit = [&](const Batch<F>& batch) {
      Emission<F> totals[batch_size];
      F clear[batch_size] = {1.0F, 1.0F, 1.0F, 1.0F};
      for (int v = 0; v < count; ++v) add_volume(v, tile, ray, batch, totals, clear, recent);
      for (int i = 0; i < batch_size; ++i) {
        const Emission<F> sample = combined(totals[i], clear[i]);
        sum = sum + sample.color * transmittance;
        transmittance *= 1.0F - sample.opacity;
        first_seen = select(sample.opacity > 0.0F, min(first_seen, batch.t(i)), first_seen);
      }
      return transmittance < min_transmittance;
    };
    march(span, step_mm, 0, clear_until, [&](Batch<F>& batch) {
      Mask<F> fine(false);
      for (int v = 0; v < count; ++v) fine = fine || volumes[v].field.near_selection(ray(batch.t(1)), 3 * step_mm);
      return visit_in_parts(batch, fine, refinement, visit);
    });
    color.store(tile, background.behind(sum, 1.0F - transmittance));
    depth.store(tile, select(is_surface(first_seen), camera.depth_along(ray, first_seen), first_seen));
  }
};

}  // namespace burin
