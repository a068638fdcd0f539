#include "host/render/surface_pass.h"

#include "cuda/edit/dress.h"
#include "cuda/raycast/occlusion.h"
#include "cuda/raycast/shade.h"

namespace burin {

void SurfacePass::cast(const Frame& frame, double iso, const Float2& slab) {
  planes_.resize(frame.size, 6);
  const SurfaceImages out = images();
  frame.with_rays(skip_, values_from(iso), [&]<class AnyField>(RaySetup<AnyField> rays) {
    skip_.scout(rays, frame.size);
    rays.slab = slab;
    launch(frame.device, over(frame.size), CastSurface<AnyField>{rays, static_cast<float>(iso), frame.light, out});
  });
  Planes selected;
  dressed_ = frame.volume.warped().edits != nullptr;
  if (dressed_) {
    selected = dress_.resize(frame.size, 5).plane(4);
    launch(
        frame.device, over(frame.size),
        DressSurface{frame.volume.warped(), frame.camera, out.depth, paint(), selected, regions_.resize(frame.size)});
  }
  // With the B-spline's own blur, this takes the normal at a scale of about 0.9 voxels.
  const float voxel_pixels = frame.volume.field().voxel_mm / frame.pixel_mm;
  smoother_.smooth(frame.camera, out.depth, out.normal, 4, min(0.68F * voxel_pixels, 12 * frame.unit), 1, selected);
  occlude(frame);
}

void SurfacePass::occlude(const Frame& frame) {
  const float radius = min(0.11F * static_cast<float>(frame.volume.diagonal()) / frame.pixel_mm, 180 * frame.unit);
  const Float2 to_light{frame.light.x, frame.light.y};
  Occlude kernel{frame.camera, images(), {}, {}, openness()};
  for (int direction = 0; direction < Occlude::directions; ++direction) {
    const auto heading = [&](float twist) {
      const float angle = 2 * pi * (to_float(direction) + twist) / Occlude::directions;
      return Float2{std::cos(angle), std::sin(angle)};
    };
    kernel.share[direction] = (1 + 0.7F * dot(heading(0), to_light)) / Occlude::directions;
    // Neighbouring directions look at different distances, so that no edge casts a sharp echo.
    const float stagger = std::fmod(0.618F * to_float(direction), 1.0F);
    for (int step = 0; step < Occlude::steps; ++step) {
      const float out = (to_float(step) + 0.25F + 0.75F * stagger) / Occlude::steps;
      const Float2 offset =
          heading(std::fmod(0.382F * to_float(step), 1.0F) - 0.5F) * (2 + radius * out * (0.2F + 0.8F * out));
      kernel.looks[direction][step] = {{to_int(std::round(offset.x)), to_int(std::round(offset.y))},
                                       1 - 0.7F * out * out};
    }
  }
  launch(frame.device, over(frame.size), kernel);
  smoother_.smooth(frame.camera, images().depth, openness(), 1, 0.035F * radius);
}

void SurfacePass::shade(const Frame& frame, const ColorView& color) {
  Planes albedo;
  if (frame.scene.style == Style::curvature) {
    albedo = albedo_.resize(frame.size, 3);
    launch(frame.device, over(frame.size),
           ColorByCurvature{frame.volume.warped(), frame.volume.coarse(), frame.camera, images().depth, albedo});
  }
  launch(
      frame.device, over(frame.size),
      ShadeSurface{images(), openness(), albedo, paint(), frame.scene.shading, frame.light, frame.background, color});
}

}  // namespace burin
