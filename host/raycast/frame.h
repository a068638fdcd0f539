#pragma once

#include <burin/scene.h>

#include "cuda/raycast/march.h"
#include "cuda/runtime/image_view.h"
#include "host/base/vectors.h"
#include "host/parts/device_scene.h"
#include "host/raycast/skip_map.h"
#include "host/scene/camera.h"
#include "host/scene/look.h"

namespace burin {

/// What every pass of one picture starts from. The scene is resolved, so all its optional keys are set.
struct Frame {
  DeviceScene& content;
  const Scene& scene;
  int index = 0;  ///< Of the frame's volume. A pass that reads its keys needs a scene with that volume alone.

  Device& device = content.device();
  DeviceVolume& volume = content.volume(index);
  Int2 size = int2_of(scene.size);
  Projection camera = project(scene.camera.value(), scene.size);
  /// The side of a pixel at the camera's target.
  float pixel_mm = static_cast<float>(pixel_at_target(scene.camera.value(), scene.size));
  /// The finest detail that a drawing shows, in pixels.
  float unit = static_cast<float>(detail_unit(scene.size));
  /// Toward the light, in view space.
  Float3 light = normalize(float3_of({scene.light[0], -scene.light[1], -scene.light[2]}));
  Backdrop background{float3_of(scene.background.value()), scene.transparent};

  /// The min and the max depth of some world points.
  [[nodiscard]] Float2 depth_range(std::span<const glm::dvec3> points) const {
    Float2 range{no_depth, -no_depth};
    for (const glm::dvec3& point : points) {
      const float depth = dot(camera.to_view.z, vec_cast<float>(point) - camera.eye);
      range = {min(range.x, depth), max(range.y, depth)};
    }
    return range;
  }

  /// Calls `cast` with a RaySetup. A volume with no warp or cut gets kernels that know of none, and so do
  /// the rays that meet no edit: then there are two calls.
  template <class Cast>
  void with_rays(SkipMap& skip, const std::vector<Float2>& visible, const Cast& cast) const {
    const WarpedField& field = volume.warped();
    const WarpedField lit = scene.volumes[0].prefilter ? volume.coarse() : field;
    const float step_mm = static_cast<float>(scene.step) * field.voxel_mm;
    const int* distances = scene.skip ? skip.update(volume, visible) : nullptr;
    const bool composites_paint = field.edits != nullptr && scene.style == Style::volume;
    const bool is_plain = field.chain.count == 0 && !field.reshaped && !composites_paint;
    RayShare share;
    if (!is_plain || volume.is_sculpted()) share.bins = volume.edited_bins(camera, size);
    if (share.bins.data != nullptr) {
      cast(RaySetup<Field>{volume.field(), scene.volumes[0].prefilter ? lit.source : volume.field(), camera, step_mm,
                           distances, share});
      share.edited = 1;
    }
    if (is_plain) return cast(RaySetup<Field>{field.source, lit.source, camera, step_mm, distances, share});
    cast(RaySetup<WarpedField>{field, lit, camera, step_mm, distances, share});
  }
};

inline Scene with_volume_alone(Scene scene, int volume) {
  scene.volumes = {scene.volumes.at(volume)};
  return scene;
}

/// The values on and within the surface at `iso`.
inline std::vector<Float2> values_from(double iso) { return {{static_cast<float>(iso), 3e38F}}; }

/// The value of a key that resolving has set.
template <class T>
float setting(const std::optional<T>& key) {
  return static_cast<float>(key.value());
}

}  // namespace burin
