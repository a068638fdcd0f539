#include "host/raycast/surface_pass.h"

#include "cuda/raycast/material.h"
#include "cuda/raycast/occlusion.h"
#include "cuda/raycast/shade.h"

namespace burin {
namespace {

/// The scene without the keys that do not affect a G-buffer. A new key counts until it is listed here, so the
/// G-buffer is never stale.
Scene gbuffer_keys(Scene scene) {
  scene.style = {};
  scene.background = {};
  scene.hatch = {};
  scene.contour = {};
  scene.pen = {};
  scene.print = {};
  scene.volumes[0].labels.clear();
  scene.volumes[0].measures.clear();
  return scene;
}

}  // namespace

void SurfacePass::update(const Frame& frame, double iso, const Float2& slab) {
  input_.update({gbuffer_keys(frame.scene), iso, slab, frame.volume.revision()}, [&] { cast(frame, iso, slab); });
}

void SurfacePass::cast(const Frame& frame, double iso, const Float2& slab) {
  planes_.resize(frame.size, 6);
  const GBuffer out = images();
  frame.with_rays(skip_, values_from(iso), [&]<class AnyField>(RaySetup<AnyField> rays) {
    skip_.prepass(rays, frame.size);
    rays.slab = slab;
    launch(frame.device, over(frame.size), CastSurface<AnyField>{rays, static_cast<float>(iso), frame.light, out});
  });
  PlanarImage selected;
  has_material_ = frame.volume.warped().edits != nullptr;
  if (has_material_) {
    selected = material_.resize(frame.size, 5).plane(4);
    launch(
        frame.device, over(frame.size),
        SampleMaterial{frame.volume.warped(), frame.camera, out.depth, paint(), selected, regions_.resize(frame.size)});
  }
  // With the B-spline's own blur, this takes the normal at a scale of about 0.9 voxels.
  const float voxel_pixels = frame.volume.field().voxel_mm / frame.pixel_mm;
  smoother_.smooth(frame.camera, out.depth, out.normal, 4, min(0.68F * voxel_pixels, 12 * frame.unit), 1, selected);
  occlude(frame);
}

void SurfacePass::occlude(const Frame& frame) {
  const float radius = min(0.11F * static_cast<float>(frame.volume.diagonal()) / frame.pixel_mm, 180 * frame.unit);
  const Float2 to_light{frame.light.x, frame.light.y};
  HorizonOcclusion kernel{frame.camera, images(), {}, {}, visibility()};
  for (int direction = 0; direction < HorizonOcclusion::directions; ++direction) {
    const auto heading = [&](float twist) {
      const float angle = 2 * pi * (to_float(direction) + twist) / HorizonOcclusion::directions;
      return Float2{std::cos(angle), std::sin(angle)};
    };
    kernel.weight[direction] = (1 + 0.7F * dot(heading(0), to_light)) / HorizonOcclusion::directions;
    // Neighbouring directions look at different distances, so that no edge casts a sharp echo.
    const float stagger = std::fmod(0.618F * to_float(direction), 1.0F);
    for (int step = 0; step < HorizonOcclusion::steps; ++step) {
      const float out = (to_float(step) + 0.25F + 0.75F * stagger) / HorizonOcclusion::steps;
      const Float2 offset =
          heading(std::fmod(0.382F * to_float(step), 1.0F) - 0.5F) * (2 + radius * out * (0.2F + 0.8F * out));
      kernel.taps[direction][step] = {{to_int(std::round(offset.x)), to_int(std::round(offset.y))},
                                      1 - 0.7F * out * out};
    }
  }
  launch(frame.device, over(frame.size), kernel);
  smoother_.smooth(frame.camera, images().depth, visibility(), 1, 0.035F * radius);
}

void SurfacePass::shade(const Frame& frame, const ColorView& color) {
  PlanarImage albedo;
  if (frame.scene.style == Style::curvature) {
    albedo = albedo_.resize(frame.size, 3);
    launch(frame.device, over(frame.size),
           ColorByCurvature{frame.volume.warped(), frame.volume.coarse(), frame.camera, images().depth, albedo});
  }
  launch(
      frame.device, over(frame.size),
      ShadeSurface{images(), visibility(), albedo, paint(), frame.scene.shading, frame.light, frame.background, color});
}

}  // namespace burin
