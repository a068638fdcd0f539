#include "host/render/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/raycast/slice.h"

namespace burin {

Pipeline::Pipeline(Device& device, const Scene& loaded, const std::vector<Volume>& shown,
                   const Diagnostics& diagnostics)
    : device_(&device),
      diagnostics_(diagnostics),
      labels_(device, diagnostics),
      illustration_(device, volumes_, labels_),
      surface_(device),
      volume_pass_(device),
      color_(device) {
  for (const SceneVolume& entry : loaded.volumes)
    volumes_.emplace_back(device, entry.voxels.value(), shown.at(volumes_.size()));
}

bool Pipeline::holds(const std::vector<Volume>& shown) const {
  return std::ranges::equal(volumes_, shown, {}, &DeviceVolume::shown);
}

void Pipeline::update(const Scene& scene) {
  for (std::size_t i = 0; i < volumes_.size(); ++i) {
    const SceneVolume& entry = scene.volumes[i];
    const auto crops = [](const auto& owner) {
      return std::ranges::count(owner.edits, EditType::crop, &Edit::type) > 0;
    };
    const bool needs_surface = !entry.cutaways.empty() || crops(entry) || std::ranges::any_of(entry.selections, crops);
    volumes_[i].update(entry, needs_surface ? surface_value(entry, scene.style, volumes_[i].statistics()) : 0,
                       scene.time, scene.slice, diagnostics_);
  }
}

DeviceVolume& Pipeline::volume(int index) {
  if (index < 0 || index >= std::ssize(volumes_))
    throw Error(fmt::format("there is no volume {}; the scene's are 0 to {}", index, volumes_.size() - 1));
  return volumes_[index];
}

SurfacePass& Pipeline::shaded_surface(const Frame& frame) {
  surface_.update(frame, outermost_iso(frame.scene));
  return surface_;
}

ColorView Pipeline::draw(Scene scene, const std::array<int, 2>& pixels, Shot shot) {
  const ColorView color = color_.resize(int2_of(pixels));
  if (has_strokes(scene.style)) {
    illustration_.update(scene, shot);
    illustration_.strokes().rasterise(color);
    labels_.composite(color);
    return color;
  }
  scene.size = pixels;
  const Frame frame{*device_, scene, volume()};
  LabelPass::Depths known;
  if (has_surface(scene.style)) {
    shaded_surface(frame).shade(frame, color);
    known[{0, outermost_iso(scene)}] = surface_.images().depth;
  } else if (scene.style == Style::mip) {
    volume_pass_.project_maximum(frame, color);
  } else if (scene.volumes.size() > 1) {
    volume_pass_.composite_several(frame, volumes_, color);
  } else {
    volume_pass_.composite(frame, color);
  }
  if (scene.slice && scene.slice->show && scene.style != Style::mip) show_slice(frame, color);
  labels_.update(scene, volumes_, known);
  labels_.composite(color);
  return color;
}

void Pipeline::show_slice(const Frame& frame, const ColorView& color) {
  const Slice& slice = frame.scene.slice.value();
  const Statistics& statistics = frame.volume.statistics();
  const Float2 window{static_cast<float>(statistics.low), static_cast<float>(statistics.high)};
  launch(*device_, over(frame.size),
         ShowSlice{frame.volume.warped(), frame.camera, float3_of(slice.point), normalize(float3_of(slice.normal)),
                   window, color});
}

Drawing Pipeline::strokes(const Scene& scene, Shot shot) {
  constexpr float image_fineness = 4;
  illustration_.update(scene, shot);
  Drawing drawing = illustration_.strokes().read();
  drawing.labels = labels_.lettering(image_fineness);
  return drawing;
}

}  // namespace burin
