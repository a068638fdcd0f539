#include "host/parts/export_parts.h"

#include <algorithm>

#include "host/field/sampling.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

/// The label map's voxels that a shape may reach.
VoxelBox reach_of(const DeviceVolume& shape, const AffineMap& to_voxel) {
  Box box;
  for (const glm::dvec3& point : shape.hull_points({{0, 3e38F}})) box.add(to_voxel(point));
  if (box.empty()) return {};
  const auto held = [](const glm::dvec3& voxel) { return vec_cast<int>(glm::clamp(voxel, -1e6, 1e6)); };
  return {held(glm::floor(box.low)), held(glm::ceil(box.high))};
}

Runs runs_within(Device& device, const DeviceVolume& shape, const AffineMap& to_world, const VoxelBox& box) {
  Runs runs;
  for (int z = box.first.z; !box.empty() && z <= box.last.z; ++z) {
    const Int3 size{box.size().x, box.size().y, 1};
    const std::vector<float> values =
        sample_grid(device, shape.warped(), {to_world.linear, to_world(glm::dvec3(box.first.x, box.first.y, z))}, size);
    for (int i = 0; i < std::ssize(values); ++i) {
      if (values[i] <= 0) continue;
      const Vec3<std::uint16_t> voxel =
          vec_cast<std::uint16_t>(Int3{box.first.x + i % size.x, box.first.y + i / size.x, z});
      if (i % size.x == 0 || values[i - 1] <= 0) runs.push_back({voxel.x, voxel.y, voxel.z, 0});
      ++runs.back().length;
    }
  }
  return runs;
}

bool meets_edge(const Runs& runs, const Int3& size) {
  return std::ranges::any_of(runs, [&](const LabelRun& run) {
    return min(run.x, min(run.y, run.z)) == 0 || run.x + run.length == size.x || run.y + 1 == size.y ||
           run.z + 1 == size.z;
  });
}

}  // namespace

LabelMap sample_parts(const DeviceScene& content, const Scene& scene, int volume, bool grow) {
  const DeviceVolume& scan = content.volume(volume);
  const SceneVolume& entry = scene.volumes[volume];
  const PartCatalog* catalog = content.catalog(volume);
  if (catalog == nullptr) throw Error(entry.path.string() + ": it has no parts; give it a --segmentation, or a recipe");
  const std::vector<PartState>& states = content.parts()[volume];
  bool changed = grow || scene.slice || !scene.cuts.empty() || explosion_of(scene) != 0 || !entry.edits.empty() ||
                 !entry.selections.empty() || !entry.cutaways.empty();
  for_each_warp(entry, [&](const Warp& /*warp*/) { changed = true; });

  LabelMap map{catalog->grid.size, catalog->grid.to_world};
  DeviceParts shapes(content.device(), DeviceParts::Shape::voxels);
  shapes.assign(*catalog);
  if (changed) {
    shapes.edit(entry, scan, false, states);
    shapes.cut_and_deform(scene, scan, content.windows(volume), content.cuts(), states);
  }
  VoxelBox all;
  for (int part = 0; grow && part < std::ssize(states); ++part) {
    if (shows(states[part])) all.add(reach_of(shapes.at(part), inverse(map.to_world)));
  }
  if (!all.empty()) {
    map = {all.size(), {map.to_world.linear, map.to_world(to_glm(all.first))}};
    if (max(map.size.x, max(map.size.y, map.size.z)) > 0x7FFF) throw Error("the parts are spread over too many voxels");
  }
  int clipped = 0;
  for (int part = 0; part < std::ssize(states); ++part) {
    if (!shows(states[part])) continue;
    const PartInfo& info = states[part].info;
    Runs runs = catalog->voxels(part).runs_on(catalog->grid);
    const bool met_edge = meets_edge(runs, map.size);
    if (changed) {
      const VoxelBox reach = reach_of(shapes.at(part), inverse(map.to_world));
      runs = runs_within(content.device(), shapes.at(part), map.to_world, reach.within(VoxelBox::of(map.size)));
      clipped += !grow && shapes.at(part).warped().chain.count > 0 && meets_edge(runs, map.size) && !met_edge ? 1 : 0;
    }
    if (!runs.empty()) map.segments.push_back({info.name, info.value, info.color, std::move(runs)});
  }
  if (map.segments.size() < states.size())
    content.diagnostics().notice(std::to_string(states.size() - map.segments.size()) +
                                 " parts are hidden, cut away or off the grid, and are left out");
  if (clipped > 0)
    content.diagnostics().notice(std::to_string(clipped) +
                                 " parts are moved partly off the grid; --grow keeps them whole");
  return map;
}

}  // namespace burin
