#include "host/render/volume_pass.h"

#include "cuda/raycast/mip.h"
#include "cuda/raycast/surface.h"
#include "cuda/runtime/launch.h"
#include "host/scene/transfer.h"

namespace burin {

void Tabulated::update(const SceneVolume& entry, double step, const Field& field) {
  std::vector<Transfer> looks = other_looks(entry);
  looks.insert(looks.begin(), entry.transfer);
  for (Transfer& look : looks) {
    if (look.opacity.empty()) look.opacity = entry.transfer.opacity;
    if (look.color.empty()) look.color = entry.transfer.color;
  }
  const std::tuple key(looks, step, field.low, field.high);
  if (tabulated_ == key) return;
  tabulated_.reset();

  // The entries span only the values that both occur and matter, with one to spare at each end.
  constexpr int entries = TransferTable::entries;
  double low = field.high;
  double high = field.low;
  for (const Transfer& look : looks) {
    low = clamp<double>(min(look.opacity.front()[0], look.color.front()[0]), field.low, low);
    high = clamp<double>(max(look.opacity.back()[0], look.color.back()[0]), high, field.high);
  }
  const double width = max(high - low, 1e-3 * max<double>(field.high - field.low, 1e-20)) / (entries - 3);
  const auto value_of = [&](double index) { return low + (index - 1) * width; };

  std::vector<Shown<float>> shown;
  visible.clear();
  for (const Transfer& look : looks) {
    for (int i = 0; i < entries; ++i) {
      const auto value = clamp<double>(value_of(i), field.low, field.high);
      const auto color = curve_at(look.color, value);
      shown.push_back({static_cast<float>(1 - std::pow(1 - curve_at(look.opacity, value)[1], step)),
                       pack_color(float3_of({color[1], color[2], color[3]}))});
      if (shown.back().opacity == 0) continue;
      if (i == 0 || shown.end()[-2].opacity == 0)
        visible.push_back({i == 0 ? -3e38F : static_cast<float>(value_of(i - 0.75)), 0});
      visible.back().y = i == entries - 1 ? 3e38F : static_cast<float>(value_of(i + 0.75));
    }
  }
  shown_.upload(shown);
  table = {shown_.data(), static_cast<float>(value_of(0)), static_cast<float>(1 / width), least_of(visible)};
  tabulated_ = key;
}

void Tabulated::close_gate(const Frame& frame) {
  gate = {};
  const std::optional<double>& threshold = frame.scene.volumes[0].threshold;
  if (!threshold) return;
  gate = {gate_.resize(frame.size, 5)};
  frame.with_rays(gate_skip_, values_from(*threshold), [&]<class AnyField>(RaySetup<AnyField> rays) {
    gate_skip_.scout(rays, frame.size);
    launch(frame.device, over(frame.size),
           CastSurface<AnyField>{
               rays, setting(threshold), frame.light, {gate.depth, gate.depth.plane(1), gate.depth.plane(4)}});
  });
}

void VolumePass::describe(const Frame& frame, SnapPixels& snap) const {
  snap.depth = depth_.view();
  snap.gate = tables_[0].gate;
  if (frame.scene.style == Style::volume) snap.transfer = tables_[0].table;
}

void VolumePass::composite(const Frame& frame, const ColorView& color) {
  Tabulated& own = tables_[0];
  drawn_.reset();
  own.update(frame.scene.volumes[0], frame.scene.step, frame.volume.field());
  own.close_gate(frame);
  frame.with_rays(own.skip, own.visible, [&]<class AnyField>(RaySetup<AnyField> rays) {
    lattice_.trace(rays, frame.size);
    own.skip.scout(rays, frame.size);
    rays.gate = own.gate;
    launch(frame.device, over(frame.size),
           CastVolume<AnyField>{rays, own.table, frame.scene.shading, transpose(frame.camera.to_view) * frame.light,
                                frame.background, color, keeps_depth ? depth_.resize(frame.size) : Planes{}});
  });
  drawn_ = {frame.scene, frame.volume.revision()};
}

void VolumePass::composite_several(const Frame& frame, std::deque<ResidentVolume>& volumes, const ColorView& color) {
  const Scene& scene = frame.scene;
  drawn_.reset();
  int refinement = 0;
  float finest = 1e30F;
  for (const ResidentVolume& volume : volumes) finest = min(finest, volume.field().voxel_mm);
  std::vector<RayVolume> parts;
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    ResidentVolume& volume = volumes[i];
    Tabulated& own = tables_[i];
    own.update(scene.volumes[i], scene.step * finest / volume.field().voxel_mm, volume.field());
    const Scene alone = with_volume_alone(scene, static_cast<int>(i));
    own.close_gate({frame.device, alone, volume});
    refinement = max(refinement, volume.warped().refinement);
    parts.push_back({volume.warped(), scene.volumes[i].prefilter ? volume.coarse() : volume.warped(),
                     scene.skip ? own.skip.update(volume, own.visible) : nullptr, own.table, own.gate});
  }
  several_.upload(parts);
  launch(
      frame.device, over(frame.size),
      CastVolumes{several_.data(), static_cast<int>(parts.size()), static_cast<Blend>(scene.combine), frame.camera,
                  static_cast<float>(scene.step) * finest, refinement, scene.shading,
                  transpose(frame.camera.to_view) * frame.light, frame.background, color, depth_.resize(frame.size)});
}

void VolumePass::project_maximum(const Frame& frame, const ColorView& color) {
  const Levels& levels = frame.volume.levels();
  const Float2 window{static_cast<float>(levels.low), static_cast<float>(levels.high)};
  const float contrast = dot(frame.background.color, Float3{0.3F, 0.6F, 0.1F}) > 0.5F ? 0 : 1;
  drawn_.reset();
  tables_[0].close_gate(frame);
  frame.with_rays(tables_[0].skip, values_from(levels.low), [&]<class AnyField>(RaySetup<AnyField> rays) {
    lattice_.trace(rays, frame.size);
    tables_[0].skip.scout(rays, frame.size);
    rays.gate = tables_[0].gate;
    launch(frame.device, over(frame.size),
           CastMaximum<AnyField>{rays,
                                 frame.scene.skip ? frame.volume.ranges().high : nullptr,
                                 window,
                                 frame.background,
                                 {contrast, contrast, contrast},
                                 color,
                                 depth_.resize(frame.size)});
  });
  drawn_ = {frame.scene, frame.volume.revision()};
}

}  // namespace burin
