// A slice through the deformed volume, after Brunet, Nowak and Gleicher, "Integrating Dynamic Deformations into
// Interactive Volume Visualization", section 4.
#pragma once

#include "cuda/field/warped_field.h"
#include "cuda/raycast/projection.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// Shows the values on a clip plane that faces the eye: in grey, or in the colour of the part that is cut there.
struct ShowSlice {
  static constexpr const char* name = "show_slice";
  static constexpr int resident_blocks = 2;
  WarpedField field;
  Projection camera;
  Float3 point, normal;
  Float2 window;             ///< The values shown as black and as white.
  PlanarImage depth, paint;  ///< Of the opaque surfaces. Either may be absent.
  ColorView color;

  BURIN_FN void operator()(Int3 pixel) const {
    const Ray<float> ray = camera.ray(Float2{to_float(pixel.x) + 0.5F, to_float(pixel.y) + 0.5F});
    const float height = dot(ray.origin - point, normal);
    if (height <= 0 || dot(ray.direction, normal) > -1e-4F) return;
    const float t = height / -dot(ray.direction, normal);
    const float behind = depth.data == nullptr ? no_depth : depth(pixel.x, pixel.y) - camera.depth_along(ray, t);
    if (behind < -0.5F * field.voxel_mm) return;  // A part that the slice spares.
    const float level = (field.value(ray(t) - normal * (0.01F * field.voxel_mm)) - window.x) / (window.y - window.x);
    const float opacity = smoothstep(0.02F, 0.06F, level);  // Air stays clear.
    if (opacity <= 0) return;
    Float3 shown = Float3{1, 1, 1} * saturate(level);
    if (paint.data != nullptr && behind < 0.5F * field.voxel_mm) {
      const Paint<float> own = Paint<float>::load(paint, Row<float>{{pixel.x, pixel.y}});
      shown = mix(shown, own.over(shown), 0.45F);
    }
    const int below = color(pixel.x, pixel.y);
    color(pixel.x, pixel.y) = pack_color(mix(unpack_color<float>(below), shown, opacity),
                                         mix(to_float((below >> 24) & 255) / 255, 1.0F, opacity));
  }
};

}  // namespace burin
