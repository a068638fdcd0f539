#pragma once

#include <burin/edit.h>

#include <array>
#include <deque>

#include "cuda/edit/brush.h"
#include "cuda/runtime/buffer.h"
#include "host/edit/bricking.h"

namespace burin {

/// Where a change of edits has changed a grid.
struct GridChange {
  VoxelBox anything, shape;  ///< Paint and tags leave the shape alone.
};

/// The working copies of one grid, on a device, and the edits that have been replayed onto them. A layer
/// exists only while an edit needs it.
class EditedGrid {
 public:
  /// The scan's own grid.
  EditedGrid(Device& device, const Field& scan, const Affine<double>& to_world);
  /// A selection volume, which starts from what `coarse` holds now.
  EditedGrid(const EditedGrid& coarse, const VoxelBox& box, int scale);

  /// Undoes the edits that the list no longer has, and applies its new ones. `iso` is for crops.
  GridChange update(const std::vector<Edit>& edits, double iso);

  [[nodiscard]] EditGrid view() const;
  [[nodiscard]] const Affine<double>& to_world() const { return to_world_; }
  /// Of the layers, and of what undoing needs.
  [[nodiscard]] std::size_t layer_bytes() const;
  [[nodiscard]] std::size_t undo_bytes() const { return undo_bytes_; }

 private:
  enum Layer : std::uint8_t { values, erased, paint, tags, layer_count };

  struct Step {
    Edit edit;
    double iso;
    GridChange change;
    Buffer<Brick> bricks;
    std::vector<std::pair<Layer, Buffer<int>>> other_words;
    std::vector<Layer> made;
    bool forgotten = false;  ///< Its words have been dropped, so undoing it means starting again.
  };

  [[nodiscard]] Device& device() const { return nearby_.device(); }
  [[nodiscard]] int* words(Layer layer) const;
  void make(Layer layer);
  void start_again();
  [[nodiscard]] std::vector<Dab> dabs_of(const Edit& edit) const;
  [[nodiscard]] DabBricks brush_of(const Edit& edit, Dab dab) const;
  [[nodiscard]] std::vector<Segment> region_of(const Edit& crop) const;
  void apply(const Edit& edit, double iso);
  void swap(const Step& step) const;
  void undo();

  Field field_;  ///< With the unedited voxels, or a selection's size alone.
  Affine<double> to_world_;
  Upsampling scan_;
  const EditedGrid* coarse_ = nullptr;
  std::array<std::optional<Buffer<int>>, layer_count> layers_;
  /// Layers whose first edit has just been undone. A stroke that grows is applied again at once, and takes them back.
  std::array<std::optional<Buffer<int>>, layer_count> spare_;
  std::deque<Step> steps_;
  std::size_t undo_bytes_ = 0;
  Buffer<int> nearby_;
  Buffer<Segment> segments_;
};

}  // namespace burin
