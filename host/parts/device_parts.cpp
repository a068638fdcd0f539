#include "host/parts/device_parts.h"

#include <fmt/core.h>

#include <map>

#include "host/base/words.h"
#include "host/parts/range_shape.h"
#include "host/parts/shape_builder.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

/// Offsets are scaled from the scan's values to those of a part's field.
SceneVolume edits_for_part(const SceneVolume& entry, const Field& scan, const Field& part) {
  SceneVolume own{.edits = entry.edits};
  for (const Selection& selection : entry.selections)
    own.edits.insert(own.edits.end(), selection.edits.begin(), selection.edits.end());
  for (const Tag& tag : entry.tags) own.tags.push_back({.id = tag.id, .color = tag.color});
  for (Edit& edit : own.edits) {
    const double offset = edit.offset ? 2 * *edit.offset / max(scan.high - scan.low, 1e-20F) : 1;
    // Adding swells the parts under the brush. More would start a new lump in every part whose box is there.
    edit.offset = edit.type == EditType::add ? min(offset, 0.45) * 2 * max(-part.low, 0.0F)
                                             : offset * 2 * max(part.high, -part.low);
  }
  return own;
}

}  // namespace

void DeviceParts::assign(const PartCatalog& catalog) {
  std::map<const PartVoxels*, Entry> kept;
  for (Entry& own : shapes_) kept[own.voxels.get()] = std::move(own);
  shapes_.clear();
  for (const PartCatalog::Entry& part : catalog.entries)
    shapes_.emplace_back(std::move(kept[part.voxels.get()])).voxels = part.voxels;
  catalog_ = &catalog;
  levels_ = choose_shape_levels(catalog);
}

void DeviceParts::edit(const SceneVolume& entry, const DeviceVolume& scan, bool has_slopes,
                       const std::vector<PartState>& states, const Task& task) {
  ShapeBuilder builder(*device_);
  const auto field_of = [&](int part) {
    const PartVoxels& voxels = *shapes_[part].voxels;
    if (shape_ == Shape::voxels) return sharp_shape(voxels);
    return voxels.range && has_slopes ? range_shape(*device_, scan.field(), voxels)
                                      : builder.build(voxels, levels_[part]);
  };
  for (int part = 0; part < std::ssize(shapes_); ++part) {
    Entry& own = shapes_[part];
    if (!shows(states[part]) || own.edit_count == scan.edit_count()) continue;
    if (!own.volume) {
      task.report(part / static_cast<double>(shapes_.size()));
      const Volume field = field_of(part);
      own.volume = std::make_unique<DeviceVolume>(*device_, field, field);
    }
    own.volume->edit(edits_for_part(entry, scan.field(), own.volume->field()), 0);
    own.edit_count = scan.edit_count();
  }
}

void DeviceParts::cut_and_deform(const Scene& scene, const DeviceVolume& scan, const PlacedWindows& windows,
                                 const PlacedCuts& cuts, const std::vector<PartState>& states) {
  const double explosion = explosion_of(scene);
  for (int part = 0; part < std::ssize(shapes_); ++part) {
    const PartState& state = states[part];
    if (!shows(state)) continue;
    const Vector shift = to_vector((catalog_->voxels(part).center - catalog_->center) * explosion);
    about(state.info.name, [&] {
      at(part).cut_and_deform(
          state.cut ? &windows : nullptr,
          {state.deform, scene.time, &scan.deformation(), shift,
           state.cut ? cuts.acting_on(catalog_->entries[part].is_named()) : std::vector<PlacedCut>{}});
    });
  }
}

}  // namespace burin
