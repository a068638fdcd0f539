#include "host/parts/device_parts.h"

#include <fmt/core.h>

#include "host/base/words.h"
#include "host/parts/shape_builder.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

/// A part's field runs from -0.5 to about 0.5, so offsets are scaled to that.
SceneVolume edits_for_parts(const SceneVolume& entry, const Field& scan) {
  SceneVolume own{.edits = entry.edits};
  for (const Selection& selection : entry.selections)
    own.edits.insert(own.edits.end(), selection.edits.begin(), selection.edits.end());
  for (const Tag& tag : entry.tags) own.tags.push_back({.id = tag.id, .color = tag.color});
  for (Edit& edit : own.edits) {
    const double offset = edit.offset ? 2 * *edit.offset / max(scan.high - scan.low, 1e-20F) : 1;
    // Adding swells the parts under the brush. More would start a new lump in every part whose box is there.
    edit.offset = edit.type == EditType::add ? min(offset, 0.45) : offset;
  }
  return own;
}

}  // namespace

DeviceParts::DeviceParts(Device& device, const PartCatalog& catalog, Shape shape)
    : device_(&device),
      catalog_(&catalog),
      shape_(shape),
      levels_(choose_shape_levels(catalog)),
      shapes_(levels_.size()) {}

void DeviceParts::edit(const SceneVolume& entry, const DeviceVolume& scan, const std::vector<PartState>& states) {
  ShapeBuilder builder(*device_);
  std::optional<SceneVolume> edits;
  for (int part = 0; part < std::ssize(shapes_); ++part) {
    Entry& own = shapes_[part];
    if (!shows(states[part]) || own.edit_count == scan.edit_count()) continue;
    if (!own.volume) {
      const Volume field =
          shape_ == Shape::smooth ? builder.build(*catalog_, part, levels_[part]) : sharp_shape(*catalog_, part);
      own.volume = std::make_unique<DeviceVolume>(*device_, field, field);
    }
    if (!edits) edits = edits_for_parts(entry, scan.field());
    own.volume->edit(*edits, 0);
    own.edit_count = scan.edit_count();
  }
}

void DeviceParts::cut_and_deform(const Scene& scene, const DeviceVolume& scan, const PlacedWindows& windows,
                                 const std::vector<PartState>& states) {
  const double explosion = explosion_of(scene);
  for (int part = 0; part < std::ssize(shapes_); ++part) {
    const PartState& state = states[part];
    if (!shows(state)) continue;
    const Vector shift = to_vector((catalog_->entries[part].center - catalog_->center) * explosion);
    about(state.info.name, [&] {
      at(part).cut_and_deform(state.cut ? &windows : nullptr, {state.deform, scene.time, &scan.deformation(), shift,
                                                               state.cut ? scene.slice : std::nullopt});
    });
  }
}

}  // namespace burin
