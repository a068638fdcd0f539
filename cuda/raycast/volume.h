// Emission and absorption through a transfer function, composited front to back (Levoy, "Display of
// Surfaces from Volume Data").
#pragma once

#include "cuda/raycast/lighting.h"
#include "cuda/raycast/march.h"
#include "cuda/warp/warped_field.h"

namespace burin {

/// A transfer function in evenly spaced entries, constant beyond its ends. Those of tags and selection
/// volumes follow it in the same arrays, over the same values.
struct TransferTable {
  static constexpr int entries = 4096;
  const float* opacity = nullptr;  ///< Of one step: already corrected for the step's length.
  const int* color = nullptr;      ///< See pack_color().
  float first_value = 0, entries_per_value = 0;

  template <class F>
  [[nodiscard]] BURIN_FN Int<F> entry(F value) const {
    return to_int(clamp((value - first_value) * entries_per_value + 0.5F, 0.0F, to_float(entries - 1)));
  }
};

template <class F>
struct Shown {
  F opacity;
  Int<F> color;
};

/// A sample of an edited volume, through its own transfer function and under its paint.
template <class F>
BURIN_OUTLINED Shown<F> show_edited(const WarpedField& field, const TransferTable& transfer, const Vec3<F>& world,
                                    F value, int halvings) {
  Int<F> entry = transfer.entry(value);
  if (!field.edits->has_looks && !any_lane(value > no_value && gather(transfer.opacity, entry) > 0.0F))
    return {0.0F, 0};
  const Dress<F> dress = field.edits->dress(field.chain.trace(world).at);
  entry = entry + dress.look * TransferTable::entries;
  F opacity = select(value > no_value, gather(transfer.opacity, entry), F(0.0F));
  for (int i = 0; i < halvings; ++i) opacity = opacity / (1.0F + sqrt(1.0F - opacity));
  return {opacity, pack_color(dress.paint.over(unpack_color<F>(gather(transfer.color, entry))))};
}

/// A batch's opacities. Its colours are looked up only if they are wanted.
template <class F, class AnyField>
struct Classified {
  F opacity[batch_size];

  template <class Along>
  BURIN_FN Classified(const AnyField& field, const Along& along, const TransferTable& transfer, const Batch<F>& batch) {
    along.sample(batch, opacity);
    if constexpr (AnyField::has_edges) {
      if (field.edits != nullptr) {
        dressed_ = true;
        BURIN_UNROLL
        for (int i = 0; i < batch_size; ++i) {
          const Shown<F> shown = show_edited(field, transfer, along.ray(batch.t(i)), opacity[i], batch.halvings);
          opacity[i] = select(batch.due(i), shown.opacity, F(0.0F));
          entries_[i] = shown.color;
        }
        return;
      }
    }
    BURIN_UNROLL
    for (int i = 0; i < batch_size; ++i) entries_[i] = transfer.entry(opacity[i]);
    BURIN_UNROLL
    for (int i = 0; i < batch_size; ++i) {
      const Mask<F> due = AnyField::has_edges ? batch.due(i) && opacity[i] > no_value : batch.due(i);
      opacity[i] = select(due, gather(transfer.opacity, entries_[i]), F(0.0F));
      for (int k = 0; k < batch.halvings; ++k) opacity[i] = opacity[i] / (1.0F + sqrt(1.0F - opacity[i]));
    }
  }

  [[nodiscard]] BURIN_FN Vec3<F> color(const TransferTable& transfer, int i) const {
    return unpack_color<F>(dressed_ ? entries_[i] : gather(transfer.color, entries_[i]));
  }

 private:
  Int<F> entries_[batch_size];  ///< Or the colours themselves, if it is dressed.
  bool dressed_ = false;
};

/// Samples that are composited, and wait to be lit. A gradient costs several samples, so a stretch of
/// them is lit once: where its opacity rises, or else at its centre of weight. That place moves
/// smoothly from ray to ray, so the lighting shows no rings.
template <class F>
struct Stretch {
  Vec3<F> color;  ///< Times the weight.
  F weight = 0.0F;
  F emphasis = 0.0F, moment = 0.0F;
  Int<F> first = 0, last = 0;  ///< The batches that it spans, by their k.

  [[nodiscard]] BURIN_FN F centre() const { return moment / max(emphasis, F(1e-30F)); }

  /// A boundary that hides what is behind it stays in one stretch. Others end at multiples of 4, 8 or 16
  /// samples, the faintest last, so that a packet's lanes end theirs together.
  [[nodiscard]] BURIN_FN Mask<F> ends_before(int k, F through) const {
    const Int<F> start = select(weight > 0.03F, Int<F>(k), select(weight > 0.015F, Int<F>(k & ~7), Int<F>(k & ~15)));
    const Mask<F> hides = through < select(is_young(k), 0.25F * weight, 0.03F * weight);
    return last < start && weight > 0.0F && !hides && first < k - batch_size;
  }

  [[nodiscard]] BURIN_FN Mask<F> is_young(int k) const { return first >= k - 2 * batch_size; }

  BURIN_FN void clear(Mask<F> lanes) {
    color = select(lanes, Vec3<F>{}, color);
    weight = select(lanes, F(0.0F), weight);
    emphasis = select(lanes, F(0.0F), emphasis);
    moment = select(lanes, F(0.0F), moment);
  }
};

/// A ray ends when less than this much light can still come through.
inline constexpr float spent_light = 1.0F / 256;

/// Boundaries are lit from whichever side is seen. Even matter has no normal, and stays half lit. The
/// gradient is in value ranges for each voxel.
template <class F>
BURIN_FN Lighting<F> light_matter(const Vec3<F>& gradient, const Vec3<F>& sight, const Float3& light) {
  const F slope = length(gradient) + 1e-20F;
  const Vec3<F> normal = gradient * (select(dot(gradient, sight) > 0.0F, F(-1.0F), F(1.0F)) / slope);
  const F boundary = saturate(200.0F * slope);
  return lighting(mix(F(0.6F), direct_light(normal, light), boundary),
                  highlight(normal, normalize(light - sight)) * boundary);
}

template <class AnyField>
struct CastVolume {
  static constexpr const char* name = "cast_volume";
  static constexpr int resident_blocks = AnyField::has_edges ? 2 : 4;
  RaySetup<AnyField> setup;
  TransferTable transfer;
  bool shading;
  Float3 light;  ///< Toward the light, in world space.
  Backdrop background;
  ColorView color;
  Planes depth;  ///< Of the first sample that has any opacity. It may be absent.

  /// `enter` is where the ray came through the bounds in matter, if it did.
  template <class F>
  [[nodiscard]] BURIN_FN Lighting<F> light_at(const Ray<F>& ray, F t, F enter) const {
    Vec3<F> gradient = setup.lit.quick_gradient(ray(t)) * setup.field.voxel_mm;
    if constexpr (!AnyField::has_edges) {  // Matter at the bounds is lit as their flat face.
      const Mask<F> cut = t < enter + 2.0F * setup.field.voxel_mm;
      if (any_lane(cut)) gradient = select(cut, setup.field.cap(ray(enter)).normal, gradient);
    }
    return light_matter(gradient, ray.direction, light);
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const Span<F> span = setup.field.clip(ray);
    const auto along = setup.field.along(ray);
    Vec3<F> sum;
    F through = 1.0F;
    F first_seen = no_depth;
    F last_opacity = 0.0F;
    Stretch<F> unlit;
    const auto shade = [&](Mask<F> lanes) {
      const Lighting<F> lit = light_at(ray, unlit.centre(), select(first_seen <= span.enter, span.enter, F(-no_depth)));
      sum = select(lanes, sum + Lighting<F>{lit.diffuse, lit.specular * unlit.weight}(unlit.color), sum);
      unlit.clear(lanes);
    };

    march(setup, ray, setup.gated(span, ray, tile), [&](const Batch<F>& batch) {
      const Classified<F, AnyField> samples(setup.field, along, transfer, batch);
      const F(&opacity)[batch_size] = samples.opacity;
      const F carried = last_opacity;
      last_opacity = select(batch.live, opacity[batch_size - 1], last_opacity);
      const Mask<F> seen = opacity[0] + opacity[1] + opacity[2] + opacity[3] > 0.0F;
      if (!any_lane(seen)) return seen;

      if (shading) {
        const Mask<F> ended = seen && unlit.ends_before(batch.k, through);
        if (any_lane(ended)) shade(ended);
      }
      if (any_lane(seen && !is_surface(first_seen))) {
        for (int i = 0; i < batch_size; ++i)
          first_seen = select(opacity[i] > 0.0F, min(first_seen, batch.t(i)), first_seen);
      }
      F before = select(unlit.last >= batch.k - batch_size, carried, F(0.0F));
      unlit.first = select(seen && unlit.weight <= 0.0F, Int<F>(batch.k), unlit.first);
      unlit.last = select(seen, Int<F>(batch.k), unlit.last);
      const F say = select(unlit.is_young(batch.k), F(1.0F), F(0.0F));  // Matter far behind must not move the centre.
      BURIN_UNROLL
      for (int i = 0; i < batch_size; ++i) {
        const F weight = through * opacity[i];
        const F emphasis = say * (through * max(opacity[i] - before, F(0.0F)) + 0.05F * weight);
        unlit.color = unlit.color + samples.color(transfer, i) * weight;
        unlit.weight += weight;
        unlit.emphasis += emphasis;
        unlit.moment += emphasis * batch.unclamped_t(i);
        through = through - weight;
        before = opacity[i];
      }
      return through < spent_light;
    });
    if (shading && any_lane(unlit.weight > 0.0F)) shade(unlit.weight > 0.0F);
    sum = sum + unlit.color;

    color.store(tile, background.behind(sum, 1.0F - through));
    if (depth.data != nullptr)
      depth.store(tile, select(is_surface(first_seen), setup.camera.depth_along(ray, first_seen), first_seen));
  }
};

}  // namespace burin
