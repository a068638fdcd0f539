#include "host/render/volume_pass.h"

#include "cuda/raycast/mip.h"
#include "cuda/runtime/launch.h"
#include "host/scene/transfer.h"

namespace burin {

void VolumePass::tabulate(const Frame& frame) {
  const Transfer& transfer = frame.scene.volumes[0].transfer;
  const Field& field = frame.volume.field();
  const std::tuple key(transfer, frame.scene.step, field.low, field.high);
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
  visible_.clear();
  for (int i = 0; i < entries; ++i) {
    const auto value = clamp<double>(value_of(i), field.low, field.high);
    const auto color = curve_at(transfer.color, value);
    opacities[i] = static_cast<float>(1 - std::pow(1 - curve_at(transfer.opacity, value)[1], frame.scene.step));
    colors[i] = pack_color(float3_of({color[1], color[2], color[3]}));
    if (opacities[i] == 0) continue;
    if (i == 0 || opacities[i - 1] == 0)
      visible_.push_back({i == 0 ? -3e38F : static_cast<float>(value_of(i - 0.75)), 0});
    visible_.back().y = i == entries - 1 ? 3e38F : static_cast<float>(value_of(i + 0.75));
  }
  opacity_.upload(opacities);
  color_.upload(colors);
  table_ = {opacity_.data(), color_.data(), static_cast<float>(value_of(0)), static_cast<float>(1 / width)};
  tabulated_ = key;
}

void VolumePass::composite(const Frame& frame, const ColorView& color) {
  tabulate(frame);
  launch(frame.device, over(frame.size),
         CastVolume{frame.rays(skip_, visible_), table_, frame.scene.shading,
                    transpose(frame.camera.to_view) * frame.light, frame.background, color, depth_.resize(frame.size)});
}

void VolumePass::project_maximum(const Frame& frame, const ColorView& color) {
  const Levels& levels = frame.volume.levels();
  const Float2 window{static_cast<float>(levels.low), static_cast<float>(levels.high)};
  const float contrast = dot(frame.background.color, Float3{0.3F, 0.6F, 0.1F}) > 0.5F ? 0 : 1;
  launch(frame.device, over(frame.size),
         CastMaximum{frame.rays(skip_, values_from(levels.low)),
                     frame.scene.skip ? frame.volume.ranges().high : nullptr,
                     window,
                     frame.background,
                     {contrast, contrast, contrast},
                     color,
                     depth_.resize(frame.size)});
}

}  // namespace burin
