#include "host/raycast/volume_pass.h"

#include <bit>

#include "cuda/image/composite.h"
#include "cuda/raycast/mip.h"
#include "cuda/raycast/surface.h"
#include "cuda/runtime/launch.h"
#include "host/scene/surfaces.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

CombineRule rule_of(Combine combine) {
  switch (combine) {
    case Combine::sum: return CombineRule::sum;
    case Combine::difference: return CombineRule::difference;
    case Combine::mix: break;
  }
  return CombineRule::mix;
}

}  // namespace

void DeviceTransfer::update(const SceneVolume& entry, double step, const Field& field) {
  std::vector<Transfer> transfers = extra_transfers(entry);
  transfers.insert(transfers.begin(), entry.transfer);
  for (Transfer& transfer : transfers) {
    if (transfer.opacity.empty()) transfer.opacity = entry.transfer.opacity;
    if (transfer.color.empty()) transfer.color = entry.transfer.color;
  }
  const std::tuple key(transfers, step, field.low, field.high);
  if (tabulated_ == key) return;
  tabulated_.reset();

  // The entries span only the values that both occur and matter, with one to spare at each end.
  constexpr int entries = TransferTable::entries;
  double low = field.high;
  double high = field.low;
  for (const Transfer& transfer : transfers) {
    low = clamp<double>(min(transfer.opacity.front()[0], transfer.color.front()[0]), field.low, low);
    high = clamp<double>(max(transfer.opacity.back()[0], transfer.color.back()[0]), high, field.high);
  }
  const double width = max(high - low, 1e-3 * max<double>(field.high - field.low, 1e-20)) / (entries - 3);
  const auto value_of = [&](double index) { return low + (index - 1) * width; };

  std::vector<ClassifiedSample<float>> shown;
  visible.clear();
  for (const Transfer& transfer : transfers) {
    for (int i = 0; i < entries; ++i) {
      const auto value = clamp<double>(value_of(i), field.low, field.high);
      const auto color = curve_at(transfer.color, value);
      shown.push_back({static_cast<float>(1 - std::pow(1 - curve_at(transfer.opacity, value)[1], step)),
                       pack_color(float3_of({color[1], color[2], color[3]}))});
      if (shown.back().opacity == 0) continue;
      if (i == 0 || shown.end()[-2].opacity == 0)
        visible.push_back({i == 0 ? -3e38F : static_cast<float>(value_of(i - 0.75)), 0});
      visible.back().y = i == entries - 1 ? 3e38F : static_cast<float>(value_of(i + 0.75));
    }
  }
  entries_.upload(shown);
  table = {entries_.data(), static_cast<float>(value_of(0)), static_cast<float>(1 / width), min_value_of(visible)};
  tabulated_ = key;
}

void DeviceTransfer::cast_threshold(const Frame& frame) {
  threshold_depth = {};
  const std::optional<double>& threshold = frame.scene.volumes[0].threshold;
  if (!threshold) return;
  const PlanarImage planes = threshold_depth_.resize(frame.size, 5);
  threshold_caster_.cast(frame, {{.volume = frame.index, .iso = *threshold}},
                         {planes, planes.plane(1), planes.plane(4)});
  threshold_depth = planes;
}

void VolumePass::draw(DeviceScene& content, const Scene& scene, const PlanarImage& occluder, const ColorView& color) {
  std::vector<int> shown;
  for (int index = 0; index < std::ssize(scene.volumes); ++index) {
    if (shows_voxels(scene.volumes[index])) shown.push_back(index);
  }
  const bool together = scene.style == Style::volume && shown.size() > 1;
  for (std::size_t i = 0; i < (together ? 1 : shown.size()); ++i) {
    const bool covers = occluder.data != nullptr || i > 0;
    const ColorView own = covers ? above_.resize(color.size) : color;
    const Scene alone = with_volume_alone(scene, shown[i]);
    Frame frame{content, together ? scene : alone, shown[i]};
    frame.background.transparent |= covers;
    if (together) {
      composite_several(frame, shown, occluder, own);
    } else if (scene.style == Style::mip) {
      project_maximum(frame, occluder, own);
    } else {
      composite(frame, occluder, own);
    }
    if (covers) launch(frame.device, over(color.size), CompositePicture{own, color});
  }
  if (occluder.data != nullptr) drawn_.reset();
}

void VolumePass::describe(const Frame& frame, SnapPixels& snap) {
  if (drawn_ != std::pair(frame.scene, frame.volume.revision())) {
    Image<int> unused(frame.device);
    const ColorView color = unused.resize(frame.size);
    frame.scene.style == Style::mip ? project_maximum(frame, {}, color) : composite(frame, {}, color);
  }
  snap.depth = depth_.view();
  snap.limits = {tables_[0].threshold_depth};
  if (frame.scene.style != Style::volume) return;
  snap.transfer = tables_[0].table;
  snap.doubt = depth_doubt_;
}

void VolumePass::composite(const Frame& frame, const PlanarImage& occluder, const ColorView& color) {
  DeviceTransfer& own = tables_[0];
  drawn_.reset();
  own.update(frame.scene.volumes[0], frame.scene.step, frame.volume.field());
  own.cast_threshold(frame);
  const bool adapts = occluder.data == nullptr && AdaptiveCast::suits(frame, frame.volume);
  AdaptiveCast::Launches<CompositedImages> launches;
  frame.with_rays(own.skip, own.visible, [&]<class AnyField>(RaySetup<AnyField> rays) {
    if (adapts) rays.ray_start = AdaptiveCast::beams;
    cache_.trace(rays, frame.size);
    own.skip.prepass(rays, frame.size);
    rays.limits = {own.threshold_depth, occluder};
    const auto add = [&]<class Own>(RaySetup<Own> setup) {
      launches.emplace_back([&frame, &own, setup](const RayLattice& lattice, const CompositedImages& out) mutable {
        setup.share.lattice = lattice;
        launch(frame.device, over(out.color.size),
               CastVolume<Own>{setup, own.table, frame.scene.shading, transpose(frame.camera.to_view) * frame.light,
                               frame.background, out.color, out.depth});
      });
    };
    if constexpr (AnyField::is_warped) {
      if (rays.field.edits == nullptr) return add(std::bit_cast<RaySetup<UneditedField>>(rays));
    }
    add(rays);
  });
  adaptive_.run(frame, launches, adapts, {color, keeps_depth ? depth_.resize(frame.size) : PlanarImage{}});
  depth_doubt_ = adapts ? AdaptiveCast::depth_steps : 1;  // A march's rounded weights may move it by one.
  drawn_ = {frame.scene, frame.volume.revision()};
}

void VolumePass::composite_several(const Frame& frame, const std::vector<int>& volumes, const PlanarImage& occluder,
                                   const ColorView& color) {
  const Scene& scene = frame.scene;
  drawn_.reset();
  int refinement = 0;
  float finest = 1e30F;
  for (const int i : volumes) finest = min(finest, frame.content.volume(i).field().voxel_mm);
  std::vector<RayVolume> cast;
  for (const int i : volumes) {
    DeviceVolume& volume = frame.content.volume(i);
    DeviceTransfer& own = tables_[i];
    own.update(scene.volumes[i], scene.step * finest / volume.field().voxel_mm, volume.field());
    const Scene alone = with_volume_alone(scene, i);
    own.cast_threshold({frame.content, alone, i});
    refinement = max(refinement, volume.warped().refinement);
    cast.push_back({volume.warped(),
                    scene.volumes[i].prefilter ? volume.coarse() : volume.warped(),
                    scene.skip ? own.skip.update(volume, own.visible) : nullptr,
                    own.table,
                    {own.threshold_depth, occluder}});
  }
  several_.upload(cast);
  launch(
      frame.device, over(frame.size),
      CastVolumes{several_.data(), static_cast<int>(cast.size()), rule_of(scene.combine), frame.camera,
                  static_cast<float>(scene.step) * finest, refinement, scene.shading,
                  transpose(frame.camera.to_view) * frame.light, frame.background, color, depth_.resize(frame.size)});
}

void VolumePass::project_maximum(const Frame& frame, const PlanarImage& occluder, const ColorView& color) {
  const Statistics& statistics = frame.volume.statistics();
  const Float2 window{static_cast<float>(statistics.low), static_cast<float>(statistics.high)};
  const float contrast = dot(frame.background.color, Float3{0.3F, 0.6F, 0.1F}) > 0.5F ? 0 : 1;
  drawn_.reset();
  tables_[0].cast_threshold(frame);
  frame.with_rays(tables_[0].skip, values_from(statistics.low), [&]<class AnyField>(RaySetup<AnyField> rays) {
    cache_.trace(rays, frame.size);
    tables_[0].skip.prepass(rays, frame.size);
    rays.limits = {tables_[0].threshold_depth, occluder};
    launch(frame.device, over(frame.size),
           CastMaximum<AnyField>{
               rays, frame.scene.skip ? frame.volume.ranges().high : nullptr, window, frame.background,
               frame.index > 0 ? float3_of(volume_tint(frame.index)) : Float3{contrast, contrast, contrast}, color,
               depth_.resize(frame.size)});
  });
  drawn_ = {frame.scene, frame.volume.revision()};
}

}  // namespace burin
