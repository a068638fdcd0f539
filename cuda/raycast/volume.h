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

/// Samples that are composited, and not yet lit. A gradient costs several samples, so a segment of them is lit once:
/// where its opacity rises, or else at its centre of weight. If a segment ended with a batch, the picture would have a
/// seam between the rays on which it ends and those on which it goes on. So it ends at a distance from its centre, and
/// the sample there is shared with the next segment.
template <class F>
struct UnlitSegment {
  Vec3<F> color;  ///< Times the weight, from 0 to 255.
  F weight = 0.0F;
  F emphasis = 0.0F, moment = 0.0F;

  [[nodiscard]] BURIN_FN F centre() const { return moment / max(emphasis, F(1e-30F)); }

  BURIN_FN void add(const UnlitSegment& other) {
    color = color + other.color;
    weight += other.weight;
    emphasis += other.emphasis;
    moment += other.moment;
  }

  BURIN_FN void add(const Vec3<F>& own_color, F own_weight, F own_emphasis, float t) {
    add({own_color * own_weight, own_weight, own_emphasis, own_emphasis * t});
  }

  BURIN_FN void scale(F factor) {
    color = color * factor;
    weight = weight * factor;
    emphasis = emphasis * factor;
    moment = moment * factor;
  }
};

/// The fraction of a segment that may end in the batch at sample k. Faint ones wait for a multiple of 8 or 16 samples,
/// so that a packet's lanes end theirs together.
template <class F>
BURIN_FN F readiness(int k, F weight) {
  const float least = k % 16 == 0 ? -1.0F : (k % 8 == 0 ? 0.015F : 0.03F);
  return saturate((weight - least) * 100.0F);
}

/// A ray ends when less than this much light can still come through.
inline constexpr float min_transmittance = 1.0F / 256;

/// Boundaries are lit from whichever side is seen. A uniform region has no gradient, and is half lit. The
/// gradient is in value ranges for each voxel. `rises` says that low values are transparent, so that it points inward.
template <class F>
BURIN_FN Lighting<F> light_sample(const Vec3<F>& gradient, const Vec3<F>& sight, const Float3& light, bool rises) {
  const F slope = length(gradient) + 1e-20F;
  // A ray that grazes a boundary may be lit just past it. Its normal must not turn over there, or it is a black dot.
  const F per_slope = 1.0F / slope;
  const F side = clamp((dot(gradient, sight) * per_slope + (rises ? 0.4F : -0.4F)) * -6.0F, -1.0F, 1.0F);
  const Vec3<F> normal = gradient * (side * per_slope);
  const F boundary = saturate(200.0F * slope);
  return lighting(mix(F(0.6F), direct_light(normal, light), boundary),
                  highlight(normal, normalize(light - sight)) * boundary);
}

/// Within a thin layer the gradient passes through zero, where its direction is noise. Lit by that, the layer would
/// show dark cracks. So a gradient that is weak beside those just before it takes their light.
template <class F>
struct RecentLight {
  Lighting<F> light{0.0F, 0.0F};
  F strength = 0.0F;  ///< A squared gradient.
  F t = 0.0F;

  /// `fraction` is how much this sample counts for later ones.
  BURIN_FN Lighting<F> steady(const Lighting<F>& own, F own_strength, F own_t, F fraction, float voxel_mm) {
    constexpr float weak = 0.22F;
    const F left = strength * square(saturate(1.0F - (own_t - t) * (0.12F / voxel_mm)));
    const F share = (own_strength + 1e-20F) / (own_strength + weak * left + 1e-20F);
    const Lighting<F> mixed{mix(light.diffuse, own.diffuse, share), mix(light.specular, own.specular, share)};
    const Mask<F> counts = fraction > 0.0F;
    const F taken = select(left > 0.0F, fraction * own_strength / (fraction * own_strength + 0.25F * left), F(1.0F));
    light = {select(counts, mix(light.diffuse, mixed.diffuse, taken), light.diffuse),
             select(counts, mix(light.specular, mixed.specular, taken), light.specular)};
    strength = select(counts, max(left, fraction * own_strength), strength);
    t = select(counts, own_t, t);
    return mixed;
  }
};

template <class AnyField>
struct CastVolume {
  static constexpr const char* name = "cast_volume";
  static constexpr int resident_blocks = std::is_same_v<AnyField, WarpedField> ? 2 : 3;
  RaySetup<AnyField> setup;
  TransferTable transfer;
  bool shading;
  Float3 light;  ///< Toward the light, in world space.
  Backdrop background;
  ColorView color;
  PlanarImage depth;  ///< Of the first sample that has any opacity. It may be absent.

  /// `enter` is where the ray came through the bounds in material, if it did.
  template <class F>
  [[nodiscard]] BURIN_FN Lighting<F> light_at(const Ray<F>& ray, F t, F enter, F& strength) const {
    Vec3<F> gradient = setup.lit.quick_gradient(ray(t)) * setup.field.voxel_mm;
    strength = dot(gradient, gradient);
    const bool rises = transfer.min_visible > setup.field.low;
    if constexpr (!AnyField::is_warped) {  // Material at the bounds is lit as their flat face.
      const Mask<F> cut = t < enter + 2.0F * setup.field.voxel_mm;
      if (any_lane(cut)) gradient = select(cut, setup.field.cap(ray(enter)).normal * (rises ? -1.0F : 1.0F), gradient);
    }
    return light_sample(gradient, ray.direction, light, rises);
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const SpacedTile<F> pixels = setup.share.lattice.pixels(tile);
    if (!setup.share.has(pixels)) return;
    if (!is_surface(setup.ray_start.of(pixels))) {
      color.store(tile, background.behind(Vec3<F>{}, F(0.0F)));
      if (depth.data != nullptr) depth.store(tile, F(no_depth));
      return;
    }
    const Ray<F> ray = setup.camera.ray(pixels.centre());
    const Span<F> span = setup.field.clip(ray);
    const auto along = setup.along(ray, pixels);
    Vec3<F> sum;
    F transmittance = 1.0F;
    F first_seen = no_depth;
    F last_opacity = 0.0F;
    Int<F> last_seen = 0;  // The k of a batch.
    UnlitSegment<F> unlit;
    RecentLight<F> recent;
    const auto shade = [&](F fraction) {
      const F t = unlit.centre();
      F strength = 0.0F;
      const Lighting<F> own = light_at(ray, t, select(first_seen <= span.enter, span.enter, F(-no_depth)), strength);
      const Lighting<F> lit = recent.steady(own, strength, t, fraction, setup.field.voxel_mm);
      const Vec3<F> shaded = Lighting<F>{lit.diffuse * (1.0F / 255), lit.specular * unlit.weight}(unlit.color);
      sum = select(fraction > 0.0F, sum + shaded * fraction, sum);
      unlit.scale(1.0F - fraction);
    };

    march(setup.field, setup.block_distance, setup.step_mm, ray, setup.limited(span, ray, pixels),
          setup.ray_start.of(pixels), [&](const Batch<F>& batch) {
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

            if (any_lane(seen && !is_surface(first_seen))) {
              for (int i = 0; i < batch_size; ++i)
                first_seen = select(opacity[i] > 0.0F, min(first_seen, batch.t(i)), first_seen);
            }
            if (!shading) {
              BURIN_UNROLL
              for (int i = 0; i < batch_size; ++i) {
                const F weight = transmittance * opacity[i];
                unlit.color = unlit.color + unpack_bytes<F>(samples[i].color) * weight;
                transmittance = transmittance - weight;
              }
              return transmittance < min_transmittance;
            }
            F before = select(last_seen >= batch.k - batch_size, carried, F(0.0F));
            last_seen = select(seen, Int<F>(batch.k), last_seen);
            const F first_age =
                select(unlit.weight > 0.0F, (batch.unclamped_t(0) - unlit.centre()) * (1.0F / setup.step_mm), F(0.0F));
            F unlit_weight = unlit.weight;
            UnlitSegment<F> next;
            BURIN_UNROLL
            for (int i = 0; i < batch_size; ++i) {
              const float t = batch.unclamped_t(i);
              const F age = first_age + (t - batch.unclamped_t(0)) * (1.0F / setup.step_mm);
              // What is nearly hidden is not worth a gradient, and must not move the centre from far behind.
              const F showing = saturate(60.0F * transmittance - 1.5F * unlit_weight);
              const F later = saturate(age - min(3.0F + 9.0F * square(unlit_weight), F(8.0F))) * showing;
              const F weight = transmittance * opacity[i];
              const F emphasis = transmittance * max(opacity[i] - before, F(0.0F)) + 0.05F * weight;
              const Vec3<F> emitted = unpack_bytes<F>(samples[i].color);
              const F kept = emphasis * (1.0F - later) * saturate(2.5F - 0.25F * age);
              unlit.add(emitted, weight * (1.0F - later), kept, t);
              next.add(emitted, weight * later, emphasis * later, t);
              transmittance = transmittance - weight;
              unlit_weight += weight;
              before = opacity[i];
            }
            const F ending = select(next.weight > 0.0F, readiness(batch.k, unlit_weight), F(0.0F));
            if (any_lane(ending > 0.0F)) shade(ending);
            unlit.add(next);
            return transmittance < min_transmittance;
          });
    if (any_lane(unlit.weight > 0.0F)) shade(select(unlit.weight > 0.0F, F(1.0F), F(0.0F)));
    sum = sum + unlit.color * (1.0F / 255);

    color.store(tile, background.behind(sum, 1.0F - transmittance));
    if (depth.data != nullptr)
      depth.store(tile, select(is_surface(first_seen), setup.camera.depth_along(ray, first_seen), first_seen));
  }
};

}  // namespace burin
