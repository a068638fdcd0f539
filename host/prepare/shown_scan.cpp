#include "host/prepare/shown_scan.h"

#include <fmt/format.h>

#include <string_view>
#include <utility>
#include <vector>

#include "host/prepare/clean.h"
#include "host/prepare/filters.h"
#include "host/prepare/mask.h"
#include "host/prepare/masked_scan.h"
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
  return VolumeData::without_voxels(scan).statistics().labels || has_thick_slices(VolumeData::without_voxels(scan));
}

Volume ShownScan::mended(Device& device, const SceneVolume& entry, Style style, double iso, const Notify& notify) {
  const Volume& scan = entry.voxels.value();
  const Statistics& statistics = VolumeData::without_voxels(scan).statistics();
  if (entry.clean != true || statistics.labels) return scan;
  emptied_input_.update(scan, [&] { emptied_ = with_empty_outside(device, scan); });
  // A filter suits one level, and would harm any other.
  const bool filters = entry.smooth != false && has_surface(style) && entry.surfaces.empty() && !entry.peaks;
  mended_input_.update({scan, filters, iso}, [&] {
    std::vector<std::string_view> done;
    Volume result = scan;
    const auto take = [&](const Volume& next, std::string_view what) {
      if (std::exchange(result, next) != next) done.push_back(what);
    };
    take(emptied_.value(), "took the one value around the subject as empty");
    const bool is_ct = statistics.ct && statistics.ct->is_calibrated();
    if (filters && is_ct && iso > statistics.ct->water) {
      take(with_thin_bone(device, result, iso), "strengthened bone that is thinner than a voxel");
    } else if (filters) {
      if (!is_ct) take(without_crust(result, iso), "left out the bright crust at the edge of its mask");
      take(denoised(device, result, iso), "smoothed its noise");
    }
    mended_ = result;
    if (!done.empty() && std::exchange(told_mended_, scan) != scan)
      notify(fmt::format(R"({}; --no-clean, or "clean": false, keeps everything)", fmt::join(done, " and ")));
  });
  return mended_.value();
}

Volume ShownScan::smoothed(Device& device, const Volume& scan, const SceneVolume& entry, Style style, double iso,
                           const Notify& notify) {
  if (entry.smooth == false || style == Style::mip) return scan;
  const Volume& measured = entry.voxels.value();
  const Statistics& statistics = VolumeData::without_voxels(measured).statistics();
  const bool is_thick = has_thick_slices(VolumeData::without_voxels(scan));
  if (!entry.smooth && !statistics.labels && !is_thick) return scan;
  if (statistics.labels || !is_thick) {
    if (!has_surface(style) || !entry.surfaces.empty() || entry.peaks) return scan;
    const double level = entry.iso.value_or(statistics.iso);
    smoothed_input_.update({scan, true, level}, [&] {
      const auto interpolated = [&](const Volume& own) {
        return is_thick ? interpolate_slices(device, own, own.range()[0]) : own;
      };
      // Between slices, a high label would swell past a low level. So several labels become one mask first.
      const auto [low, high] = scan.range();
      smoothed_ = is_thick && level > mix(low, high, 0.3) ? smooth_mask(interpolated(scan), level, true)
                                                          : interpolated(smooth_mask(scan, level));
    });
  } else {
    // Beside the edges of air, those of bone would count for little.
    const double floor = statistics.ct && iso > statistics.ct->water ? statistics.ct->water : scan.range()[0];
    smoothed_input_.update({scan, false, floor}, [&] {
      if (std::exchange(told_thick_, measured) != measured)
        notify("its slices are thick, so the shape between them is interpolated; --no-smooth draws them as they are");
      smoothed_ = interpolate_slices(device, scan, floor);
    });
  }
  return smoothed_.value();
}

Volume ShownScan::update(Device& device, SceneVolume& entry, Style style, bool is_private, const Notify& notify) {
  const Volume& scan = entry.voxels.value();
  if (has_surface(style) ? !shows_scan_surface(entry) : !shows_voxels(entry)) return scan;
  if (style == Style::mip && entry.clean != true) return scan;
  const Statistics& statistics = VolumeData::without_voxels(scan).statistics();
  if (!entry.clean && has_automatic_surface(entry, style)) entry.clean = true;
  const double iso = surface_value(entry, style, statistics);
  Volume smooth = smoothed(device, mended(device, entry, style, iso, notify), entry, style, iso, notify);
  if (entry.clean != true) return smooth;
  cleaned_input_.update({smooth, iso}, [&] {
    cleaned_.reset();
    const Cleaned cleaned = clean_scan(device, smooth, statistics, iso, is_private && smooth == scan);
    cleaned_ = cleaned.volume;
    if (!cleaned.went.empty() && std::exchange(told_clean_, scan) != scan) {
      notify(fmt::format(R"(left out {}; --no-clean, or "clean": false, keeps everything)", cleaned.went));
    }
  });
  return cleaned_.value();
}

}  // namespace burin
