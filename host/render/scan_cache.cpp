#include "host/render/scan_cache.h"

#include "host/scene/names.h"
#include "host/volume/mask.h"
#include "host/volume/statistics.h"
#include "host/warp/landmarks.h"

namespace burin {

Volume read_scan(const SceneVolume& entry, ReadOptions options) {
  if (std::error_code unknown; !entry.fingerprint.empty() && !fs::exists(entry.path, unknown) && !unknown) {
    throw Error(entry.path.string() +
                ": the scan has moved since the scene was saved; put it back, or correct the scene's path");
  }
  options.reading = entry.read;
  return read_volume(entry.path, options);
}

Scene with_unsmoothed_masks(Scene scene) {
  for (SceneVolume& entry : scene.volumes) entry.smooth = entry.smooth.value_or(false);
  return scene;
}

void ScanCache::load(SceneVolume& entry, const ReadOptions& options) {
  for (Warp& warp : entry.deform) load_landmark_files(warp);
  if (!entry.voxels) {
    std::error_code missing;
    const auto written = fs::last_write_time(entry.path, missing);
    input_.update({entry.path, written, entry.read}, [&] { volume_ = read_scan(entry, options); });
    entry.voxels = volume_;
  }
  if (entry.fingerprint.empty()) return;
  compared_.update({*entry.voxels, entry.fingerprint}, [&] {
    if (VolumeData::of(*entry.voxels).fingerprint() == entry.fingerprint) return;
    options.notify(entry.path.string() +
                   ": the scan has changed since the scene was saved, so its edits and labels may not fit");
  });
}

Volume ScanCache::shown_for(const SceneVolume& entry, Style style) {
  const Volume& volume = entry.voxels.value();
  if (!has_surface(style) || !entry.surfaces.empty() || entry.peaks || entry.smooth == false) return volume;
  const Statistics& statistics = VolumeData::of(volume).statistics();
  if (!entry.smooth && !statistics.labels) return volume;
  const double iso = entry.iso.value_or(statistics.iso);
  smoothed_input_.update({volume, iso}, [&] { smoothed_ = smooth_mask(volume, iso); });
  return smoothed_.value();
}

}  // namespace burin
