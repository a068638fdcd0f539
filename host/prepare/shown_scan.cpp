#include "host/prepare/shown_scan.h"

#include <fmt/core.h>

#include <utility>

#include "host/prepare/clean.h"
#include "host/prepare/mask.h"
#include "host/prepare/thick_slices.h"
#include "host/scene/names.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

bool has_automatic_surface(const SceneVolume& entry, Style style) {
  return !entry.iso && entry.surfaces.empty() && !entry.peaks &&
         (has_surface(style) || (style == Style::volume && entry.transfer.opacity.empty()));
}

}  // namespace

bool needs_smoothing(const Volume& scan) {
  return VolumeData::of(scan).statistics().labels || has_thick_slices(VolumeData::of(scan));
}

Volume ShownScan::smoothed(Device& device, const SceneVolume& entry, Style style, double iso) {
  const Volume& scan = entry.voxels.value();
  const Statistics& statistics = VolumeData::of(scan).statistics();
  if (!entry.smooth.value_or(needs_smoothing(scan)) || style == Style::mip) return scan;
  const bool is_thick = has_thick_slices(VolumeData::of(scan));
  if (statistics.labels || !is_thick) {
    if (!has_surface(style) || !entry.surfaces.empty() || entry.peaks) return scan;
    const double level = entry.iso.value_or(statistics.iso);
    smoothed_input_.update({scan, true, level}, [&] {
      smoothed_ = smooth_mask(scan, level);
      if (is_thick) smoothed_ = interpolate_slices(device, *smoothed_, smoothed_->range()[0]);
    });
  } else {
    // Beside the edges of air, those of bone would count for little.
    const double floor = statistics.ct && iso > statistics.ct->water ? statistics.ct->water : statistics.low;
    smoothed_input_.update({scan, false, floor}, [&] { smoothed_ = interpolate_slices(device, scan, floor); });
  }
  return smoothed_.value();
}

Volume ShownScan::update(Device& device, SceneVolume& entry, Style style, const Notify& notify) {
  const Volume scan = entry.voxels.value();
  if (has_surface(style) ? !shows_scan_surface(entry) : !shows_voxels(entry)) return scan;
  const Statistics& statistics = VolumeData::of(scan).statistics();
  if (!entry.clean && has_automatic_surface(entry, style)) entry.clean = true;
  const double iso = surface_value(entry, style, statistics);
  Volume smooth = smoothed(device, entry, style, iso);
  if (entry.clean != true) return smooth;
  cleaned_input_.update({smooth, iso}, [&] {
    cleaned_.reset();
    const Cleaned cleaned = clean_scan(device, smooth, statistics, iso);
    cleaned_ = cleaned.volume;
    if (!cleaned.went.empty() && std::exchange(told_, scan) != scan) {
      notify(fmt::format(R"(left out {}; --no-clean, or "clean": false, keeps everything)", cleaned.went));
    }
  });
  return cleaned_.value();
}

}  // namespace burin
