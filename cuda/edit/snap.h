// What you see is what you snap (Wu, Yauri Vidalón and Watanabe, "Snapping a Cursor on Volume Data").
#pragma once

#include "cuda/raycast/volume.h"

namespace burin {

/// All that a cursor needs to know of a pixel.
struct Snapped {
  float depth;
  float value;
  Float3 source;  ///< In the undeformed volume.
};

/// Reads a ray cast's depths. Those of a composited picture are the first visible sample's, so each is
/// first narrowed to where, since the sample before, the opacity sets in.
struct SnapPixels {
  static constexpr const char* name = "snap_pixels";
  static constexpr int resident_blocks = 2;
  WarpedField field;
  Projection camera;
  Planes depth;
  TransferTable transfer;  ///< With no entries, the depths are exact.
  NoiseGate gate;
  float step_mm;
  Int2 first, size;  ///< The part of the picture.
  Snapped* snapped;

  [[nodiscard]] BURIN_FN bool shows(const Float3& world) const {
    const Filled<float> matter = field.filled(field.chain.trace(world));
    if (matter.inside < 0) return false;
    return (field.edits != nullptr ? show_edited(field, transfer, world, matter.value) : transfer(matter.value))
               .opacity > 0;
  }

  BURIN_FN void operator()(Int3 item) const {
    const Tile<float> pixel{{first.x + item.x, first.y + item.y}};
    Snapped& out = snapped[item.y * size.x + item.x];
    out = {depth(pixel.x, pixel.y), 0, {}};
    if (!is_surface(out.depth)) return;
    const Ray<float> ray = camera.ray(pixel.centre());
    float t = out.depth / camera.depth_along(ray, 1.0F);
    float before = min(max(t - step_mm, gate.opens(camera, ray, pixel)), t);
    for (int i = 0; i < 7 && transfer.shown != nullptr; ++i) {
      const float middle = 0.5F * (before + t);
      (shows(ray(middle)) ? t : before) = middle;
    }
    const Traced<float> point = field.chain.trace(ray(t));
    out = {camera.depth_along(ray, t), field.filled(point).value, point.at};
  }
};

}  // namespace burin
