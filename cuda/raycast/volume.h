// Emission and absorption through a transfer function, composited front to back (Levoy, "Display of
// Surfaces from Volume Data").
#pragma once

#include "cuda/field/warped_field.h"
#include "cuda/raycast/lighting.h"
#include "cuda/raycast/march.h"

namespace burin {

template <class F>
struct ClassifiedSample {
  F opacity;     ///< Of one step: already corrected for the step's length.
  Int<F> color;  ///< See pack_color().
};

/// A transfer function in evenly spaced entries, constant beyond its ends. Those of tags and selection
/// volumes follow it in the same array, over the same values.
struct TransferTable {
  static constexpr int entries = 4096;
  const ClassifiedSample<float>* table = nullptr;
  float first_value = 0, entries_per_value = 0;
  float min_visible = 0;  ///< No lower value has any opacity, in any of them.

  template <class F>
  [[nodiscard]] BURIN_FN ClassifiedSample<F> operator()(F value, Int<F> transfer_index = 0) const {
    const Int<F> entry = to_int(clamp((value - first_value) * entries_per_value + 0.5F, 0.0F, to_float(entries - 1)));
    ClassifiedSample<F> found;
    gather_pair(table, entry + transfer_index * entries, found.opacity, found.color);
    return found;
  }
};

/// A sample of an edited volume, through its own transfer function and under its paint.
template <class F>
BURIN_OUTLINED ClassifiedSample<F> classify_edited(const WarpedField& field, const TransferTable& transfer,
                                                   const Vec3<F>& world, F value) {
  if (!any_lane(value >= transfer.min_visible)) return {0.0F, 0};
  const Material<F> material = field.edits->material(field.chain.to_source(world).at);
  const ClassifiedSample<F> bare = transfer(value, material.transfer_index);
  return {bare.opacity, pack_color(material.paint.over(unpack_color<F>(bare.color)))};
}

/// Applies the transfer function to a batch. It returns false, and leaves `samples` unset, if all values are
/// transparent.
template <class F, class AnyField, class Along>
BURIN_FN bool classify(const AnyField& field, const Along& along, const TransferTable& transfer, const Batch<F>& batch,
                       ClassifiedSample<F> (&samples)[batch_size]) {
  F values[batch_size];
  along.sample(batch, values);
  if (!any_lane(batch.live && max(max(values[0], values[1]), max(values[2], values[3])) >= transfer.min_visible))
    return false;
  BURIN_UNROLL
  for (int i = 0; i < batch_size; ++i) {
    if constexpr (AnyField::is_warped) {
      samples[i] = field.edits != nullptr ? classify_edited(field, transfer, along.ray(batch.t(i)), values[i])
                                          : transfer(values[i]);
      samples[i].opacity = select(values[i] > no_value, samples[i].opacity, F(0.0F));
      for (int k = 0; k < batch.halvings; ++k)
        samples[i].opacity = samples[i].opacity / (1.0F + sqrt(1.0F - samples[i].opacity));
    } else {
      samples[i] = transfer(values[i]);
    }
    samples[i].opacity = select(batch.due(i), samples[i].opacity, F(0.0F));
  }
  return true;
}

/// Samples that are composited, and not yet lit. A gradient costs several samples, so a segment of
/// them is lit once: where its opacity rises, or else at its centre of weight. That place moves
/// smoothly from ray to ray, so the lighting shows no rings.
template <class F>
struct UnlitSegment {
  Vec3<F> color;  ///< Times the weight, from 0 to 255.
  F weight = 0.0F;
  F emphasis = 0.0F, moment = 0.0F;
  Int<F> first = 0, last = 0;  ///< The batches that it spans, by their k.

  [[nodiscard]] BURIN_FN F centre() const { return moment / max(emphasis, F(1e-30F)); }

  /// A boundary that hides what is behind it stays in one segment. Others end at multiples of 4, 8 or 16
  /// samples, the faintest last, so that a packet's lanes end theirs together.
  [[nodiscard]] BURIN_FN Mask<F> ends_before(int k, F transmittance) const {
    const Int<F> start = select(weight > 0.03F, Int<F>(k), select(weight > 0.015F, Int<F>(k & ~7), Int<F>(k & ~15)));
    const Mask<F> hides = transmittance < select(is_young(k), 0.25F * weight, 0.03F * weight);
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
inline constexpr float min_transmittance = 1.0F / 256;

/// Boundaries are lit from whichever side is seen. A uniform region has no gradient, and is half lit. The
/// gradient is in value ranges for each voxel.
template <class F>
BURIN_FN Lighting<F> light_sample(const Vec3<F>& gradient, const Vec3<F>& sight, const Float3& light) {
  const F slope = length(gradient) + 1e-20F;
  const Vec3<F> normal = gradient * (select(dot(gradient, sight) > 0.0F, F(-1.0F), F(1.0F)) / slope);
  const F boundary = saturate(200.0F * slope);
  return lighting(mix(F(0.6F), direct_light(normal, light), boundary),
                  highlight(normal, normalize(light - sight)) * boundary);
}

template <class AnyField>
struct CastVolume {
  static constexpr const char* name = "cast_volume";
  static constexpr int resident_blocks = AnyField::is_warped ? 2 : 4;
  RaySetup<AnyField> setup;
  TransferTable transfer;
  bool shading;
  Float3 light;  ///< Toward the light, in world space.
  Backdrop background;
  ColorView color;
  PlanarImage depth;  ///< Of the first sample that has any opacity. It may be absent.

  /// `enter` is where the ray came through the bounds in material, if it did.
  template <class F>
  [[nodiscard]] BURIN_FN Lighting<F> light_at(const Ray<F>& ray, F t, F enter) const {
    Vec3<F> gradient = setup.lit.quick_gradient(ray(t)) * setup.field.voxel_mm;
    if constexpr (!AnyField::is_warped) {  // Material at the bounds is lit as their flat face.
      const Mask<F> cut = t < enter + 2.0F * setup.field.voxel_mm;
      if (any_lane(cut)) gradient = select(cut, setup.field.cap(ray(enter)).normal, gradient);
    }
    return light_sample(gradient, ray.direction, light);
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const Span<F> span = setup.field.clip(ray);
    const auto along = setup.along(ray, tile);
    Vec3<F> sum;
    F transmittance = 1.0F;
    F first_seen = no_depth;
    F last_opacity = 0.0F;
    UnlitSegment<F> unlit;
    const auto shade = [&](Mask<F> lanes) {
      const Lighting<F> lit = light_at(ray, unlit.centre(), select(first_seen <= span.enter, span.enter, F(-no_depth)));
      sum = select(lanes, sum + Lighting<F>{lit.diffuse * (1.0F / 255), lit.specular * unlit.weight}(unlit.color), sum);
      unlit.clear(lanes);
    };

    march(setup.field, setup.block_distance, setup.step_mm, ray, setup.limited(span, ray, tile),
          setup.ray_start.of(tile), [&](const Batch<F>& batch) {
            ClassifiedSample<F> samples[batch_size];
            if (!classify(setup.field, along, transfer, batch, samples)) {
              last_opacity = select(batch.live, F(0.0F), last_opacity);
              return Mask<F>(false);
            }
            const F opacity[batch_size] = {samples[0].opacity, samples[1].opacity, samples[2].opacity,
                                           samples[3].opacity};
            const F carried = last_opacity;
            last_opacity = select(batch.live, opacity[batch_size - 1], last_opacity);
            const Mask<F> seen = opacity[0] + opacity[1] + opacity[2] + opacity[3] > 0.0F;
            if (!any_lane(seen)) return seen;

            if (shading) {
              const Mask<F> ended = seen && unlit.ends_before(batch.k, transmittance);
              if (any_lane(ended)) shade(ended);
            }
            if (any_lane(seen && !is_surface(first_seen))) {
              for (int i = 0; i < batch_size; ++i)
                first_seen = select(opacity[i] > 0.0F, min(first_seen, batch.t(i)), first_seen);
            }
            F before = select(unlit.last >= batch.k - batch_size, carried, F(0.0F));
            unlit.first = select(seen && unlit.weight <= 0.0F, Int<F>(batch.k), unlit.first);
            unlit.last = select(seen, Int<F>(batch.k), unlit.last);
            const F relevance =
                select(unlit.is_young(batch.k), F(1.0F), F(0.0F));  // EditedSample far behind must not move the centre.
            BURIN_UNROLL
            for (int i = 0; i < batch_size; ++i) {
              const F weight = transmittance * opacity[i];
              const F emphasis = relevance * (transmittance * max(opacity[i] - before, F(0.0F)) + 0.05F * weight);
              unlit.color = unlit.color + unpack_bytes<F>(samples[i].color) * weight;
              unlit.weight += weight;
              unlit.emphasis += emphasis;
              unlit.moment += emphasis * batch.unclamped_t(i);
              transmittance = transmittance - weight;
              before = opacity[i];
            }
            return transmittance < min_transmittance;
          });
    if (shading && any_lane(unlit.weight > 0.0F)) shade(unlit.weight > 0.0F);
    sum = sum + unlit.color * (1.0F / 255);

    color.store(tile, background.behind(sum, 1.0F - transmittance));
    if (depth.data != nullptr)
      depth.store(tile, select(is_surface(first_seen), setup.camera.depth_along(ray, first_seen), first_seen));
  }
};

}  // namespace burin
