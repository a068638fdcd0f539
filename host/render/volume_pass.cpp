#include "host/render/volume_pass.h"

#include "cuda/raycast/mip.h"
#include "cuda/runtime/launch.h"
#include "host/scene/transfer.h"

namespace burin {

void Tabulated::update(const Transfer& transfer, double step, const Field& field) {
  const std::tuple key(transfer, step, field.low, field.high);
  if (tabulated_ == key) return;
  tabulated_.reset();

  // The entries span only the values that both occur and matter, with one to spare at each end.
  constexpr int entries = TransferTable::entries;
  const auto low = clamp<double>(min(transfer.opacity.front()[0], transfer.color.front()[0]), field.low, field.high);
  const auto high = clamp<double>(max(transfer.opacity.back()[0], transfer.color.back()[0]), field.low, field.high);
  const double width = max(high - low, 1e-3 * max<double>(field.high - field.low, 1e-20)) / (entries - 3);
  const auto value_of = [&](double entry) { return low + (entry - 1) * width; };

  std::vector<float> opacities(entries);
  std::vector<int> colors(entries);
  visible.clear();
  for (int i = 0; i < entries; ++i) {
    const auto value = clamp<double>(value_of(i), field.low, field.high);
    const auto color = curve_at(transfer.color, value);
    opacities[i] = static_cast<float>(1 - std::pow(1 - curve_at(transfer.opacity, value)[1], step));
    colors[i] = pack_color(float3_of({color[1], color[2], color[3]}));
    if (opacities[i] == 0) continue;
    if (i == 0 || opacities[i - 1] == 0)
      visible.push_back({i == 0 ? -3e38F : static_cast<float>(value_of(i - 0.75)), 0});
    visible.back().y = i == entries - 1 ? 3e38F : static_cast<float>(value_of(i + 0.75));
  }
  opacity_.upload(opacities);
  color_.upload(colors);
  table = {opacity_.data(), color_.data(), static_cast<float>(value_of(0)), static_cast<float>(1 / width)};
  tabulated_ = key;
}

void VolumePass::composite(const Frame& frame, const ColorView& color) {
  Tabulated& own = tables_[0];
  own.update(frame.scene.volumes[0].transfer, frame.scene.step, frame.volume.field());
  frame.with_rays(own.skip, own.visible, [&]<class AnyField>(const RaySetup<AnyField>& rays) {
    launch(frame.device, over(frame.size),
           CastVolume<AnyField>{rays, own.table, frame.scene.shading, transpose(frame.camera.to_view) * frame.light,
                                frame.background, color, depth_.resize(frame.size)});
  });
}

void VolumePass::composite_several(const Frame& frame, std::deque<ResidentVolume>& volumes, const ColorView& color) {
  const Scene& scene = frame.scene;
  float finest = 1e30F;
  for (const ResidentVolume& volume : volumes) finest = min(finest, volume.field().voxel_mm);
  std::vector<RayVolume> parts;
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    ResidentVolume& volume = volumes[i];
    Tabulated& own = tables_[i];
    own.update(scene.volumes[i].transfer, scene.step * finest / volume.field().voxel_mm, volume.field());
    parts.push_back({volume.warped(), scene.volumes[i].prefilter ? volume.coarse() : volume.warped(),
                     scene.skip ? own.skip.update(volume, own.visible) : nullptr, own.table});
  }
  several_.upload(parts);
  launch(
      frame.device, over(frame.size),
      CastVolumes{several_.data(), static_cast<int>(parts.size()), static_cast<Blend>(scene.combine), frame.camera,
                  static_cast<float>(scene.step) * finest, scene.shading, transpose(frame.camera.to_view) * frame.light,
                  frame.background, color, depth_.resize(frame.size)});
}

void VolumePass::project_maximum(const Frame& frame, const ColorView& color) {
  const Levels& levels = frame.volume.levels();
  const Float2 window{static_cast<float>(levels.low), static_cast<float>(levels.high)};
  const float contrast = dot(frame.background.color, Float3{0.3F, 0.6F, 0.1F}) > 0.5F ? 0 : 1;
  frame.with_rays(tables_[0].skip, values_from(levels.low), [&]<class AnyField>(const RaySetup<AnyField>& rays) {
    launch(frame.device, over(frame.size),
           CastMaximum<AnyField>{rays,
                                 frame.scene.skip ? frame.volume.ranges().high : nullptr,
                                 window,
                                 frame.background,
                                 {contrast, contrast, contrast},
                                 color,
                                 depth_.resize(frame.size)});
  });
}

}  // namespace burin
