#include "host/parts/device_scene.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "host/base/words.h"
#include "host/parts/named_parts.h"
#include "host/parts/range_shape.h"
#include "host/scene/names.h"
#include "host/scene/surfaces.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

VoxelGrid grid_of(const Volume& volume) {
  const VolumeData& data = VolumeData::without_voxels(volume);
  return {data.voxels.size, data.to_world};
}

}  // namespace

DeviceScene::DeviceScene(Device& device, const std::vector<LoadedVolume>& loaded, Diagnostics diagnostics)
    : diagnostics_(std::move(diagnostics)), parts_(loaded.size()), surface_bodies_(device), cuts_(device) {
  for (const LoadedVolume& own : loaded) {
    auto volume = std::make_unique<DeviceVolume>(device, own.voxels, own.shown);
    entries_.push_back({own, std::move(volume), PlacedWindows(device)});
  }
}

bool DeviceScene::holds(const std::vector<LoadedVolume>& loaded) const {
  return std::ranges::equal(entries_, loaded, {}, &Entry::loaded);
}

const DeviceScene::Entry& DeviceScene::entry(int index) const {
  if (index < 0 || index >= std::ssize(entries_))
    throw Error(fmt::format("there is no volume {}; the scene's are 0 to {}", index, entries_.size() - 1));
  return entries_[index];
}

DeviceVolume& DeviceScene::values_of(Entry& own) {
  if (own.loaded.shown == own.loaded.voxels) return *own.scan;
  if (!own.measured) own.measured = std::make_unique<DeviceVolume>(device(), own.loaded.voxels, own.loaded.voxels);
  return *own.measured;
}

DeviceVolume& DeviceScene::measured_volume(const Scene& scene, int index) {
  if (entry(index).loaded.shown == entry(index).loaded.voxels) return volume(index);
  DeviceVolume& own = values_of(entries_[index]);
  own.edit(scene.volumes[index], crop_iso(scene, index));
  own.cut_and_deform(&entries_[index].windows,
                     {.own = scene.volumes[index].deform, .time = scene.time, .cuts = cuts_of({NAN})});
  return own;
}

std::vector<PlacedCut> DeviceScene::cuts_of(const Surface& surface) const {
  if (surface.cut == false) return {};
  return cuts_.acting_on([&](const std::string& pattern) { return is_named_by(surface, pattern); });
}

double DeviceScene::crop_iso(const Scene& scene, int index) const {
  const SceneVolume& volume = scene.volumes[index];
  const auto crops = [](const auto& owner) { return std::ranges::count(owner.edits, EditType::crop, &Edit::type) > 0; };
  return crops(volume) || std::ranges::any_of(volume.selections, crops) ? scan_body(scene, index).iso : 0;
}

void DeviceScene::edit_and_find_parts(const Scene& scene, int index) {
  Entry& own = entries_[index];
  const SceneVolume& volume = scene.volumes[index];
  own.scan->edit(volume, crop_iso(scene, index));

  std::shared_ptr<const PartCatalog> catalog = own.loaded.catalog;
  if (has_recipes(volume)) {
    DeviceVolume& values = values_of(own);
    if (&values != own.scan.get()) values.edit(volume, crop_iso(scene, index));
    if (!own.finder) own.finder.emplace(device(), values.field(), grid_of(own.loaded.voxels), diagnostics_);
    catalog = own.finder->update(volume, values, own.loaded.catalog);
  } else {
    own.finder.reset();
  }
  if (catalog != own.catalog) {
    own.catalog = catalog;
    own.regions.clear();
    if (own.parts && catalog) own.parts->assign(*catalog);
    ++catalog_revision_;
  }
  if (!has_part_surfaces(volume)) own.parts.reset();
  update_states(scene, index);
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
                        : mean_value(device(), values_of(own).field(), grid_of(own.loaded.voxels), *voxels);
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
      const bool has_slopes = own.finder && !own.scan->statistics().labels;
      own.parts->edit(volume, own.finder ? values_of(own) : *own.scan, has_slopes, parts_[index],
                      {diagnostics_.progress, "the parts' shapes"});
    }
    place_windows(scene, index);
  }
  std::vector<std::vector<Surface>> surfaces(scene.volumes.size());
  std::ranges::transform(scene.volumes, surfaces.begin(), &SceneVolume::surfaces);
  patterns_input_.update({scene.cuts, scene.focus.parts, surfaces, catalog_revision_},
                         [&] { check_patterns(scene, *this); });
  cuts_.update(scene, extent(), [&](int cut) -> const WindowTarget& { return window_target(scene, cut); });
  for (int index = 0; index < std::ssize(entries_); ++index) cut_and_deform(scene, index);
}

void DeviceScene::cut_and_deform(const Scene& scene, int index) {
  Entry& own = entries_[index];
  const SceneVolume& volume = scene.volumes[index];
  const std::vector<PlacedCut> usual = cuts_of({NAN});
  own.scan->cut_and_deform(&own.windows, {.own = volume.deform, .time = scene.time, .cuts = usual});
  revision_ = max(revision_, own.scan->revision());

  auto before = std::exchange(own.surfaces, {});
  for (const Surface& surface : has_strokes(scene.style) ? volume.surfaces : std::vector<Surface>{}) {
    if (surface.cut != false && cuts_of(surface) == usual) continue;
    const double iso = thresholded(volume, surface.iso);
    own.surfaces.insert(before.extract(iso));
    std::unique_ptr<DeviceVolume>& copy = own.surfaces[iso];
    if (!copy) copy = std::make_unique<DeviceVolume>(device(), own.loaded.voxels, own.loaded.shown);
    copy->edit(volume, crop_iso(scene, index));
    copy->cut_and_deform(surface.cut != false ? &own.windows : nullptr,
                         {.own = volume.deform, .time = scene.time, .cuts = cuts_of(surface)});
    revision_ = max(revision_, copy->revision());
  }
  if (own.parts) own.parts->cut_and_deform(scene, *own.scan, own.windows, cuts_, parts_[index]);
  for (const PlannedBody& body : part_bodies(scene, index)) revision_ = max(revision_, volume_of(body).revision());
}

const WindowTarget& DeviceScene::window_target(const Scene& scene, int cut) {
  // All that moves a part, or hides it.
  Scene moves{.time = scene.time, .explode = scene.explode, .explode_keyframes = scene.explode_keyframes};
  moves.cuts = {{.around = scene.cuts[cut].around}};
  for (const SceneVolume& volume : scene.volumes)
    moves.volumes.push_back({.deform = volume.deform, .parts = volume.parts});
  WindowTarget& target = targets_[cut].second;
  targets_[cut].first.update({moves, catalog_revision_}, [&] {
    for (int index = 0; index < std::ssize(entries_); ++index) cut_and_deform(scene, index);
    const std::uint64_t revision = target.revision + 1;
    target = points_of_parts(scene, *this, scene.cuts[cut].around);
    target.revision = revision;
    if (target.points.empty())
      diagnostics_.notice(
          fmt::format("cuts[{}]: no part that it is around has a surface that shows, so it cuts nothing", cut));
  });
  return target;
}

Box DeviceScene::extent(int volume) const {
  const VoxelGrid grid = grid_of(entry(volume).loaded.voxels);
  const Int3 last = grid.size - Int3{1, 1, 1};
  Box box;
  for (int i = 0; i < 8; ++i) box.add(grid.to_world(to_glm(Int3{i % 2 * last.x, i / 2 % 2 * last.y, i / 4 * last.z})));
  return box;
}

std::vector<ColorScale> DeviceScene::color_scales(const Scene& scene) const {
  std::vector<ColorScale> scales;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (entries_[i].data && scene.volumes.at(i).data.value().bar) scales.push_back(entries_[i].data->scale);
  }
  return scales;
}

void DeviceScene::update_states(const Scene& scene, int index) {
  Entry& own = entries_[index];
  const SceneVolume& volume = scene.volumes[index];
  std::optional<PartData> data = volume.data;
  if (data) data->bar = true;
  std::error_code missing;
  own.data_input.update({data, last_write_time(data.value_or(PartData{}).path, missing), own.catalog}, [&] {
    ++data_revision_;
    own.data.reset();
    if (data && !own.catalog) throw Error(data->path.string() + ": its numbers colour parts, and the volume has none");
    if (data) own.data = color_by_data(*data, *own.catalog, diagnostics_.notice);
  });
  const bool opened = scene.slice || has_cutaways(volume);
  own.parts_input.update(
      {volume.parts, volume.visible, has_part_surfaces(volume), opened, scene.cuts, scene.focus, data_revision_}, [&] {
        std::vector<std::string> see_through;
        parts_[index].clear();
        if (own.catalog) parts_[index] = own.catalog->states(scene, volume, see_through);
        for (std::size_t i = 0; own.data && i < parts_[index].size(); ++i)
          parts_[index][i].info.color = own.data->colors[i];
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
  if (has_cutaways(volume)) {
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

const LabelGrid& DeviceScene::regions(int volume, bool spreads) {
  return entries_.at(volume).regions.try_emplace(spreads, device(), *catalog(volume), spreads).first->second.view();
}

DeviceVolume& DeviceScene::volume_of(const PlannedBody& body) const {
  const Entry& own = entry(body.volume);
  if (body.segment >= 0) return own.parts.value().at(body.segment);
  const auto copy = own.surfaces.find(body.iso);
  return copy != own.surfaces.end() ? *copy->second : *own.scan;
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
  const auto is_there = [&](int part) {
    const PartState& state = parts_[volume][part];
    if (!shows(state)) return false;
    const WarpedField& field = volume_of({volume, part}).warped();
    return !field.has_cuts || forward_map(device(), field, {float3_of(point)})[0].shown;
  };
  for (int part = 0; part < std::ssize(parts_[volume]); ++part) {
    double apart = parts.voxels(part).distance(to_glm(point), least);
    if (apart >= least) continue;
    // Where parts touch, the one that shows there is meant. In a window that is the one that it spares.
    const bool in_window = has_cutaways(scene.volumes[volume]) && parts_[volume][part].cut;
    apart += is_there(part) ? (in_window ? 0.7 * voxel : 0) : 1.5 * voxel;
    if (apart < least) std::tie(nearest, least) = std::pair(part, apart);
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
