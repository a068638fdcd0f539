// Emission and absorption through a transfer function, composited front to back (Levoy, "Display of
// Surfaces from Volume Data").
#pragma once

#include "cuda/raycast/lighting.h"
#include "cuda/raycast/march.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// A transfer function in evenly spaced entries, constant beyond its ends.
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

struct CastVolume {
  static constexpr const char* name = "cast_volume";
  RaySetup setup;
  TransferTable transfer;
  bool shading;
  Float3 light;  ///< Toward the light, in world space.
  Float3 background;
  ColorView color;
  Planes depth;  ///< Of the first sample that has any opacity.

  /// A ray ends when less than this much light can still come through.
  static constexpr float spent = 1.0F / 256;
  /// Lighting is the costly part of a sample. It is renewed for each sample that weighs this much,
  /// and at every `relight_period`-th of the fainter ones.
  static constexpr float heavy = 0.03F;
  static constexpr int relight_period = 4;

  template <class F>
  [[nodiscard]] BURIN_FN Lighting<F> light_at(const Ray<F>& ray, F t, const Vec3<F>& halfway) const {
    const Vec3<F> gradient = setup.field.quick_gradient(ray(t));
    const F slope = length(gradient) + 1e-20F;
    // Boundaries are lit from whichever side is seen. Even matter has no normal, and stays half lit.
    const Vec3<F> normal = gradient * (select(dot(gradient, ray.direction) > 0.0F, F(-1.0F), F(1.0F)) / slope);
    const F boundary = saturate(slope * (200.0F * setup.field.voxel_mm));
    return lighting(mix(F(0.6F), direct_light(normal, light), boundary), highlight(normal, halfway) * boundary);
  }

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const Span<F> span = setup.field.clip(ray);
    const Vec3<F> halfway = normalize(light - ray.direction);
    Vec3<F> sum;
    F through = 1.0F;
    F first_seen = no_depth;
    Lighting<F> lit{1.0F, 0.0F};
    Int<F> last_seen = -2;
    F cap_ends = 0.0F;

    march(setup, ray, span, [&](int k, F t, Mask<F> due) {
      const Int<F> entry = transfer.entry(setup.field.quick_value(ray(t)));
      const F weight = select(due, through * gather(transfer.opacity, entry), F(0.0F));
      const Mask<F> seen = weight > 0.0F;
      if (!any_lane(seen)) return seen;

      if (shading) {
        const Mask<F> cut = seen && t <= span.enter;
        if (any_lane(cut)) {  // Matter at the bounds is lit as their flat face, for two voxels in.
          const F tone = direct_light(setup.field.cap(ray(t)).normal, light);
          lit.diffuse = select(cut, lighting(tone, F(0.0F)).diffuse, lit.diffuse);
          cap_ends = select(cut, t + 2.0F * setup.field.voxel_mm, cap_ends);
        }
        const Mask<F> stale = weight > heavy || last_seen < k - 1 || Mask<F>(k % relight_period == 0);
        const Mask<F> renew = seen && stale && t > cap_ends;
        if (any_lane(renew)) {
          const Lighting<F> now = light_at(ray, t, halfway);
          lit = {select(renew, now.diffuse, lit.diffuse), select(renew, now.specular, lit.specular)};
        }
        last_seen = select(seen, Int<F>(k), last_seen);
      }
      sum = sum + lit(unpack_color<F>(gather(transfer.color, entry))) * weight;
      through = through - weight;
      first_seen = select(seen, min(first_seen, t), first_seen);
      return through < spent;
    });

    color.store(tile, pack_color(sum + background * through));
    depth.store(tile, select(is_surface(first_seen), setup.camera.depth_along(ray, first_seen), first_seen));
  }
};

}  // namespace burin
