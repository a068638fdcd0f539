#include "host/edit/edited_volume.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "cuda/runtime/device.h"
#include "host/base/vectors.h"
#include "host/base/words.h"

namespace burin {
namespace {

/// The smallest box of whole voxels around a selection's.
VoxelBox voxels_of(const Selection& selection, const AffineMap& to_world, const Int3& size) {
  constexpr std::size_t max_voxels = std::size_t{1} << 28U;
  const AffineMap to_voxel = inverse(to_world);
  VoxelBox box;
  for (int corner = 0; corner < 8; ++corner) {
    const auto end = [&](int axis) { return ((corner >> axis) % 2 == 0 ? selection.from : selection.to).at(axis); };
    const glm::dvec3 voxel = to_voxel(glm::dvec3{end(0), end(1), end(2)});
    for (int axis = 0; axis < 3; ++axis) {
      const double held = clamp(voxel[axis], -1.0, static_cast<double>(size[axis]));
      box.first[axis] = min(box.first[axis], static_cast<int>(std::floor(held + 1e-6)));
      box.last[axis] = max(box.last[axis], static_cast<int>(std::ceil(held - 1e-6)));
    }
  }
  box = box.within(VoxelBox::of(size));
  if (VoxelBox{box.first, box.last - Int3{1, 1, 1}}.empty()) {
    throw Error("the box is flat, or lies outside the scan");
  }
  const std::size_t voxels = cell_count((box.last - box.first) * selection.scale);
  if (voxels > max_voxels)
    throw Error(
        fmt::format("it would have {} voxels, and may have {}; use a smaller box or scale", voxels, max_voxels));
  return box;
}

}  // namespace

std::vector<Transfer> extra_transfers(const SceneVolume& entry) {
  std::vector<Transfer> transfers;
  const auto add_all = [&](const auto& owners) {
    for (const auto& owner : owners) {
      if (owner.transfer != Transfer{}) transfers.push_back(owner.transfer);
    }
  };
  add_all(entry.selections);
  add_all(entry.tags);
  return transfers;
}

EditedVolume::EditedVolume(Device& device, const Field& scan, const AffineMap& to_world)
    : unedited_(scan), to_world_(to_world), on_device_(device) {}

const EditedGrid& EditedVolume::selection(int index) const {
  if (index < 0 || index >= std::ssize(selections_)) {
    throw Error(fmt::format("there is no selection {}; the volume has {}, counted from 0", index, selections_.size()));
  }
  return *selections_[index].grid;
}

void EditedVolume::update_selections(const std::vector<Selection>& selections, double iso, GridChange& change) {
  const VoxelBox beneath = change.anything.grown(2);
  for (std::size_t i = selections.size(); i < selections_.size(); ++i) change.shape.add(selections_[i].box);
  selections_.resize(selections.size());
  for (std::size_t i = 0; i < selections.size(); ++i) {
    const Selection& wanted = selections[i];
    Selected& own = selections_[i];
    const std::tuple place(wanted.from, wanted.to, wanted.scale);
    if (!own.grid || own.place != place || !beneath.within(own.box).empty()) {
      change.shape.add(own.box);
      own = {
          place,
          about(fmt::format("selections[{}]", i), [&] { return voxels_of(wanted, to_world_, unedited_.voxels.size); }),
          {}};
      own.grid = std::make_unique<EditedGrid>(*scan_, own.box, wanted.scale);
      change.shape.add(own.box);
    }
    const VoxelBox fine = own.grid->update(wanted.edits, iso).shape.divided(Int3{1, 1, 1} * wanted.scale);
    if (!fine.empty()) change.shape.add(VoxelBox{fine.first + own.box.first, fine.last + own.box.first}.grown(1));
  }
}

WarpedField EditedVolume::publish(const EditedField& edited, int slot) {
  const Field& source = edited.grids[0].field;
  WarpedField field{.source = source,
                    .box = source,
                    .difference_mm = source.voxel_mm,
                    .voxel_mm = source.voxel_mm,
                    .low = source.low};
  bool has_material = false;
  for (const EditGrid& grid : std::span(edited.grids, edited.grid_count)) {
    has_material |= grid.paint != nullptr || grid.tags != nullptr;
    field.reshaped |= grid.erased != nullptr || grid.scale > 1 || edited.window_count > 0;
    field.refinement = max(field.refinement, std::countr_zero(static_cast<unsigned>(grid.scale)));
  }
  if (has_material || field.reshaped) field.edits = on_device_.data() + slot;
  on_device_.device().upload(on_device_.data() + slot, &edited, sizeof edited);
  return field;
}

bool EditedVolume::cut(const PlacedWindows* windows) {
  has_windows_ = windows != nullptr && !windows->prisms().empty();
  const std::uint64_t revision = windows != nullptr ? windows->revision() : 0;
  if (windows_revision_ == revision) return false;
  EditedField edited = layers_;
  if (windows != nullptr) {
    for (const CutawayPrism& prism : windows->prisms()) edited.windows[edited.window_count++] = prism;
  }
  field_ = publish(edited, 1);
  windows_revision_ = revision;
  return true;
}

std::optional<VoxelBox> EditedVolume::update(const SceneVolume& entry, double iso) {
  std::optional<VoxelBox> changed;
  const bool sound = input_.input().has_value();
  input_.update({entry.edits, entry.selections, entry.tags, iso}, [&] {
    GridChange change;
    if (!sound) {  // The last attempt failed part of the way, if there was one.
      if (scan_) change.anything = change.shape = VoxelBox::of(unedited_.voxels.size);
      selections_.clear();
      scan_ = std::make_unique<EditedGrid>(on_device_.device(), unedited_, to_world_);
      on_device_.resize(2);
    }
    const GridChange own = scan_->update(entry.edits, iso);
    change.anything.add(own.anything);
    region_.update(*scan_, unedited_, change.anything);
    change.shape.add(own.shape);
    update_selections(entry.selections, iso, change);

    EditedField edited{.grids = {scan_->view()}};
    int transfers = 0;
    for (std::size_t i = 0; i < selections_.size(); ++i) {
      EditGrid& grid = edited.grids[edited.grid_count++] = selections_[i].grid->view();
      if (entry.selections[i].transfer != Transfer{}) grid.transfer_index = ++transfers;
    }
    for (const Tag& tag : entry.tags) {
      if (tag.transfer != Transfer{}) edited.tag_transfers[tag.id] = ++transfers;
      if (tag.color) edited.tag_paints[tag.id] = pack_color(float3_of(*tag.color));
    }
    edited.has_transfers = transfers > 0;
    layers_ = edited;
    without_windows_ = publish(edited, 0);
    windows_revision_.reset();
    changed = change.shape;
  });
  return changed;
}

}  // namespace burin
