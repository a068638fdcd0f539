#include "host/parts/device_scene.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "host/base/words.h"
#include "host/parts/range_shape.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

VoxelGrid grid_of(const Volume& volume) {
  return {VolumeData::of(volume).voxels.size, VolumeData::of(volume).to_world};
}

}  // namespace

DeviceScene::DeviceScene(Device& device, const std::vector<LoadedVolume>& loaded, Diagnostics diagnostics)
    : diagnostics_(std::move(diagnostics)), parts_(loaded.size()), surface_bodies_(device) {
  for (const LoadedVolume& own : loaded)
    entries_.push_back({own, std::make_unique<DeviceVolume>(device, own.voxels, own.shown), PlacedWindows(device)});
}

bool DeviceScene::holds(const std::vector<LoadedVolume>& loaded) const {
  return std::ranges::equal(entries_, loaded, {}, &Entry::loaded);
}

const DeviceScene::Entry& DeviceScene::entry(int index) const {
  if (index < 0 || index >= std::ssize(entries_))
    throw Error(fmt::format("there is no volume {}; the scene's are 0 to {}", index, entries_.size() - 1));
  return entries_[index];
}

Field DeviceScene::values_of(Entry& own) {
  if (own.loaded.shown == own.loaded.voxels) return own.scan->field();
  const VolumeData& data = VolumeData::of(own.loaded.voxels);
  if (!own.unsmoothed.owner) own.unsmoothed = device().place({data.voxels, data.memory});
  return field_of(data, own.unsmoothed.view);
}

void DeviceScene::edit_and_find_parts(const Scene& scene, int index) {
  Entry& own = entries_[index];
  const SceneVolume& volume = scene.volumes[index];
  const auto crops = [](const auto& owner) { return std::ranges::count(owner.edits, EditType::crop, &Edit::type) > 0; };
  const bool needs_iso = crops(volume) || std::ranges::any_of(volume.selections, crops);
  own.scan->edit(volume, needs_iso ? scan_body(scene, index).iso : 0);

  std::shared_ptr<const PartCatalog> catalog = own.loaded.catalog;
  if (has_recipes(volume)) {
    if (!own.finder) own.finder.emplace(device(), values_of(own), grid_of(own.loaded.voxels), diagnostics_);
    catalog = own.finder->update(volume, *own.scan, own.loaded.catalog);
  } else {
    own.finder.reset();
  }
  if (catalog != own.catalog) {
    own.catalog = catalog;
    own.regions.reset();
    if (own.parts && catalog) own.parts->assign(*catalog);
    ++catalog_revision_;
  }
  if (!has_part_surfaces(volume)) own.parts.reset();
  update_states(volume, index);
}

std::vector<PartInfo> DeviceScene::list_parts(const Scene& scene, int volume) {
  static_cast<void>(entry(volume));
  edit_and_find_parts(scene, volume);
  Entry& own = entries_[volume];
  std::map<SharedVoxels, std::optional<double>> means;
  std::vector<PartInfo> parts;
  for (const PartState& state : parts_[volume]) {
    const SharedVoxels& voxels = own.catalog->entries[parts.size()].voxels;
    means[voxels] = own.means.contains(voxels)
                        ? own.means[voxels]
                        : mean_value(device(), values_of(own), grid_of(own.loaded.voxels), *voxels);
    parts.emplace_back(state.info).mean = means[voxels];
  }
  own.means = std::move(means);
  return parts;
}

void DeviceScene::update(const Scene& scene) {
  for (int index = 0; index < std::ssize(entries_); ++index) {
    Entry& own = entries_[index];
    const SceneVolume& volume = scene.volumes[index];
    edit_and_find_parts(scene, index);
    if (has_part_surfaces(volume)) {
      if (!own.parts) own.parts.emplace(device(), DeviceParts::Shape::smooth).assign(*own.catalog);
      // A mask's values have no surface finer than its voxels.
      const bool has_slopes = own.finder && !own.scan->statistics().labels && own.loaded.shown == own.loaded.voxels;
      own.parts->edit(volume, *own.scan, has_slopes, parts_[index], {diagnostics_.progress, "the parts' shapes"});
    }
    place_windows(scene, index);
    own.scan->cut_and_deform(&own.windows, {.own = volume.deform, .time = scene.time, .clip = scene.slice});
    if (own.parts) own.parts->cut_and_deform(scene, *own.scan, own.windows, parts_[index]);

    revision_ = max(revision_, own.scan->revision());
    for (const PlannedBody& body : part_bodies(scene, index)) revision_ = max(revision_, volume_of(body).revision());
  }
}

void DeviceScene::update_states(const SceneVolume& volume, int index) {
  Entry& own = entries_[index];
  own.parts_input.update({volume.parts, has_part_surfaces(volume), own.catalog}, [&] {
    std::vector<std::string> see_through;
    parts_[index].clear();
    if (own.catalog) parts_[index] = own.catalog->states(volume, see_through);
    if (!see_through.empty() && see_through != own.told_see_through) {
      diagnostics_.notice(
          fmt::format("drawn see-through, since other parts lie within: {}. Give an opacity to change that",
                      fmt::join(see_through, ", ")));
    }
    own.told_see_through = see_through;
  });
}

void DeviceScene::place_windows(const Scene& scene, int index) {
  const SceneVolume& volume = scene.volumes[index];
  std::vector<PlannedBody> outermost;
  std::vector<std::uint64_t> key;
  if (!volume.cutaways.empty()) {
    if (!shows_scan_surface(volume)) outermost = part_bodies(scene, index);
    if (outermost.empty()) outermost = {scan_body(scene, index)};
    key = {entries_[index].scan->edit_count(), catalog_revision_, std::bit_cast<std::uint64_t>(outermost[0].iso)};
    for (const PlannedBody& body : outermost) key.push_back(body.segment);
  }
  const auto surface_of = [&](const Cutaway& window) {
    return isosurface(window.iso ? std::vector{scan_body(scene, index, window.iso)} : outermost, FieldStage::edited);
  };
  entries_[index].windows.update(volume.cutaways, key, surface_of, diagnostics_.reject);
}

const LabelGrid& DeviceScene::regions(int volume) {
  std::optional<RegionGrid>& grid = entries_.at(volume).regions;
  if (!grid) grid.emplace(device(), *catalog(volume));
  return grid->view();
}

DeviceVolume& DeviceScene::volume_of(const PlannedBody& body) const {
  return body.segment < 0 ? volume(body.volume) : entry(body.volume).parts.value().at(body.segment);
}

float DeviceScene::voxel_mm(const PlannedBody& body) const {
  const float own = volume_of(body).field().voxel_mm;
  if (body.segment < 0) return own;
  return max(
      own, static_cast<float>(std::ranges::min(to_vector(catalog(body.volume)->voxels(body.segment).grid.spacing()))));
}

std::vector<PlannedBody> DeviceScene::part_bodies(const Scene& scene, int volume) const {
  std::vector<PlannedBody> bodies;
  for (int part = 0; has_part_surfaces(scene.volumes.at(volume)) && part < std::ssize(parts_[volume]); ++part) {
    if (shows(parts_[volume][part])) bodies.push_back({volume, part});
  }
  return bodies;
}

PlannedBody DeviceScene::scan_body(const Scene& scene, int volume, std::optional<double> iso) const {
  const DeviceVolume& scan = this->volume(volume);
  return {.volume = volume,
          .iso = iso ? *iso : surface_value(scene.volumes[volume], scene.style, scan.statistics()),
          .prefilter = scene.volumes[volume].prefilter};
}

std::optional<PlannedBody> DeviceScene::body_near(const Scene& scene, int volume, const Vector& point) const {
  if (!has_part_surfaces(scene.volumes.at(volume))) return scan_body(scene, volume);
  const PartCatalog& parts = *catalog(volume);
  const double voxel = std::ranges::max(to_vector(parts.grid.spacing()));
  const bool has_scan = shows_scan_surface(scene.volumes[volume]);
  int nearest = -1;
  double least = has_scan ? 1.5 * voxel : 1e30;
  for (int part = 0; part < std::ssize(parts_[volume]); ++part) {
    // Where parts touch, the one that shows is meant.
    const double handicap = shows(parts_[volume][part]) ? 0 : 1.5 * voxel;
    if (const double apart = parts.voxels(part).distance(to_glm(point), least) + handicap; apart < least)
      std::tie(nearest, least) = std::pair(part, apart);
  }
  if (nearest < 0) return scan_body(scene, volume);
  return shows(parts_[volume][nearest]) ? std::optional(PlannedBody{volume, nearest}) : std::nullopt;
}

Isosurface DeviceScene::isosurface(const std::vector<PlannedBody>& bodies, FieldStage stage) {
  std::vector<Body> fields;
  float finest = 1e30F;
  for (const PlannedBody& body : bodies) {
    const DeviceVolume& own = volume_of(body);
    const WarpedField& undeformed = stage == FieldStage::edited ? own.edits().without_windows() : own.edits().field();
    fields.push_back({.field = stage == FieldStage::deformed ? own.warped() : undeformed,
                      .iso = static_cast<float>(body.iso),
                      .closed = body.segment >= 0});
    finest = min(finest, voxel_mm(body));
  }
  surface_bodies_.upload(fields);
  return {surface_bodies_.data(), static_cast<int>(fields.size()), finest};
}

}  // namespace burin
