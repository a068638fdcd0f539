#include "host/render/scan_cache.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/input/label_files.h"
#include "host/scene/names.h"
#include "host/scene/surfaces.h"
#include "host/scene/timeline.h"
#include "host/volume/statistics.h"
#include "host/warp/landmarks.h"

namespace burin {
namespace {

void require_overlap(const PartCatalog& catalog, const SceneVolume& entry) {
  const VolumeData& scan = VolumeData::without_voxels(entry.voxels.value());
  const AffineMap to_voxel = inverse(scan.to_world);
  const VoxelBox whole = VoxelBox::of(scan.voxels.size);
  for (const PartCatalog::Entry& part : catalog.entries) {
    for (const auto& [x, y, z, length] : part.voxels->runs) {
      const glm::dvec3 voxel = to_voxel(catalog.grid.to_world(glm::dvec3(x + length / 2.0, y, z)));
      if (Box{{}, to_glm(whole.last)}.distance(voxel) < 1) return;
    }
  }
  throw Error(fmt::format(
      "it does not overlap the scan {}: its first part lies at [{:.0f}] mm, and the scan's middle at [{:.0f}] mm",
      entry.path.string(), fmt::join(to_vector(catalog.voxels(0).center), ", "),
      fmt::join(to_vector(scan.to_world(to_glm(whole.last) * 0.5)), ", ")));
}

/// Replaces the names of tissues by their isovalues. Such a surface is automatic, and so is cleaned.
void resolve_tissues(SceneVolume& entry) {
  const auto level_of = [&](Tissue tissue) {
    const Statistics& statistics = VolumeData::without_voxels(entry.voxels.value()).statistics();
    if (tissue == Tissue::bone && !statistics.bone) {
      throw Error(
          fmt::format("{}: bone cannot be told by its value, since the scan does not look like CT; give a number "
                      "for --iso, such as {:g}, or try --contact-sheet",
                      entry.path.string(), statistics.iso));
    }
    entry.clean = entry.clean.value_or(true);
    return tissue == Tissue::skin ? statistics.skin : *statistics.bone;
  };
  if (entry.tissue && !entry.iso) entry.iso = level_of(*entry.tissue);
  entry.tissue.reset();
  for (Surface& surface : entry.surfaces) {
    if (surface.tissue) surface.iso = level_of(*surface.tissue);
    surface.tissue.reset();
  }
}

}  // namespace

Volume read_scan(const SceneVolume& entry, ReadOptions options) {
  if (std::error_code unknown; !entry.fingerprint.empty() && !fs::exists(entry.path, unknown) && !unknown) {
    throw Error(entry.path.string() +
                ": the scan has moved since the scene was saved; put it back, or correct the scene's path");
  }
  options.reading = entry.read;
  return read_volume(entry.path, options);
}

Scene as_measured(Scene scene) {
  for (SceneVolume& entry : scene.volumes) entry.smooth = entry.clean = false;
  return scene;
}

LoadedVolume ScanCache::load(Device& device, SceneVolume& entry, Style style, const ReadOptions& options) {
  for_each_warp(entry, [](Warp& warp) { load_landmark_files(warp); });
  const bool is_fresh = load_voxels(entry, options);
  resolve_tissues(entry);
  if (!entry.segmentation && stands_for_parts(entry, style)) entry.segmentation.emplace();
  if (entry.segmentation) load_catalog(entry, options);
  return {entry.voxels.value(), shown_.update(device, entry, style, is_fresh, options.notify),
          entry.segmentation ? catalog_ : nullptr};
}

ScanCache::FileState ScanCache::state_of(const fs::path& file) {
  std::error_code missing;
  return {file, fs::last_write_time(file, missing)};
}

bool ScanCache::stands_for_parts(const SceneVolume& entry, Style style) {
  const bool uses_values = entry.iso || !entry.surfaces.empty() || entry.peaks || entry.slabs > 1 || entry.smooth ||
                           entry.transfer != Transfer{} || style == Style::mip;
  const auto reads_values = [](const Part& part) { return part.recipe.range || !part.recipe.seeds.empty(); };
  if (std::ranges::any_of(entry.parts, reads_values) || (uses_values && entry.parts.empty())) return false;
  classified_.update(entry.voxels.value(), [&] { is_label_map_ = is_label_map(entry.voxels.value()); });
  if (!is_label_map_ && !entry.parts.empty() && !has_recipes(entry))
    throw Error(
        entry.path.string() +
        ": it is no label map, so it has no parts; give it a --segmentation, or make one with a name and a range");
  return is_label_map_;
}

void ScanCache::load_catalog(const SceneVolume& entry, ReadOptions options) {
  const Segmentation& labels = entry.segmentation.value();
  const bool own = is_own_segmentation(entry);
  const fs::path path = own ? entry.path : labels.path;
  options.reading = own ? entry.read : Reading{.uncorrected = entry.read.uncorrected};
  catalog_input_.update(
      {entry.voxels.value(), labels.voxels, own ? FileState{} : state_of(path), state_of(labels.names)}, [&] {
        catalog_.reset();
        // Voxels in memory may have a path that is not yet a file.
        const std::optional<Volume>& voxels = own ? entry.voxels : labels.voxels;
        std::error_code missing;
        catalog_ = std::make_shared<PartCatalog>(
            load_label_map(voxels && !fs::exists(path, missing) ? "" : path, voxels, labels.names, options));
        if (!own) about(path.empty() ? "the segmentation" : path.string(), [&] { require_overlap(*catalog_, entry); });
      });
}

bool ScanCache::load_voxels(SceneVolume& entry, const ReadOptions& options) {
  bool is_fresh = false;
  if (!entry.voxels) {
    input_.update({state_of(entry.path), entry.read}, [&] {
      volume_ = read_scan(entry, options);
      is_fresh = true;
    });
    entry.voxels = volume_;
  }
  if (entry.fingerprint.empty()) return is_fresh;
  compared_.update({*entry.voxels, entry.fingerprint}, [&] {
    if (VolumeData::of(*entry.voxels).fingerprint() == entry.fingerprint) return;
    options.notify(entry.path.string() +
                   ": the scan has changed since the scene was saved, so its edits and labels may not fit");
  });
  return is_fresh;
}

}  // namespace burin
