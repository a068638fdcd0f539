// The snapping cursor of Wu, Yauri Vidalón and Watanabe, "Snapping a Cursor on Volume Data".
//
// The cursor lands on what is drawn, since it uses the ray caster's own result and no second model of the volume:
//
//   1. Cast.     While it draws, each ray stores the depth of its first visible sample (volume.h, surface.h).
//                With a noise threshold, it ignores all that lies before the value first reaches that
//                (DepthLimits in march.h).
//   2. Refine.   A composited picture's depth is that of a sample. Bisection moves it to where the opacity
//                sets in (SnapPixels, below).
//   3. Unproject. The depth and the pixel give a world point, and the inverse warp gives its source.
//
// The host keeps the result as a DepthImage, so a move of the mouse is one lookup.
#pragma once

#include "cuda/field/body.h"
#include "cuda/raycast/volume.h"

namespace burin {

/// All that a cursor needs to know of a pixel.
struct Snapped {
  float depth;
  float value;
  Float3 source;  ///< In the undeformed volume.
  int body, id;   ///< As in GBuffer and PartId; negative where there is none.
};

/// Reads a ray cast's depths. Those of a composited picture are the first visible sample's, so each is
/// first narrowed to where, since the sample before, the opacity sets in.
struct SnapPixels {
  static constexpr const char* name = "snap_pixels";
  static constexpr int resident_blocks = 2;
  WarpedField field;   ///< The volume's own.
  const Body* bodies;  ///< If the depths are a G-buffer's. A body may have warps of its own.
  PlanarImage body;
  ImageView<int> ids;
  Projection camera;
  PlanarImage depth;
  TransferTable transfer;  ///< With no entries, the depths are exact.
  DepthLimits limits;
  float step_mm;
  int doubt;         ///< An interpolated depth may be so many steps from its ray's first visible sample.
  Int2 first, size;  ///< The part of the picture.
  Snapped* snapped;

  [[nodiscard]] BURIN_FN bool shows(const Float3& world) const {
    const WarpedSample<float> here = field.sample(field.chain.to_source(world));
    if (here.inside < 0) return false;
    return (field.edits != nullptr ? classify_edited(field, transfer, world, here.value) : transfer(here.value))
               .opacity > 0;
  }

  BURIN_FN void operator()(Int3 item) const {
    const Tile<float> pixel{{first.x + item.x, first.y + item.y}};
    Snapped& out = snapped[item.y * size.x + item.x];
    out = {depth(pixel.x, pixel.y), 0, {}, -1, -1};
    if (!is_surface(out.depth)) return;
    const Ray<float> ray = camera.ray(pixel.centre());
    float t = out.depth / camera.depth_along(ray, 1.0F);
    const float start = limits.start(camera, ray, pixel);
    for (int i = -doubt; doubt > 0 && i <= doubt; ++i) {
      const float sample = max(t + to_float(i) * step_mm, start);
      if (!shows(ray(sample))) continue;
      t = sample;
      break;
    }
    float before = min(max(t - step_mm, start), t);
    for (int i = 0; i < 7 && transfer.table != nullptr; ++i) {
      const float middle = 0.5F * (before + t);
      (shows(ray(middle)) ? t : before) = middle;
    }
    const int index = body.data != nullptr ? to_int(body(pixel.x, pixel.y)) : 0;
    const WarpChain& chain = (bodies != nullptr ? bodies[index].field : field).chain;
    SourcePoint<float> point = chain.to_source(ray(t));
    // The two faces of a split have one source. A point just under this one tells them apart.
    if (point.cut < 0.03F * field.voxel_mm) point = chain.to_source(ray(t + 0.04F * field.voxel_mm));
    out = {camera.depth_along(ray, t), field.sample(point).value, point.at, index,
           ids.data != nullptr ? ids(pixel.x, pixel.y) : -1};
  }
};

}  // namespace burin
