#pragma once

#include <burin/edit.h>

#include <deque>
#include <map>

#include "cuda/edit/brush.h"
#include "cuda/runtime/buffer.h"
#include "host/base/vectors.h"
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
  EditedGrid(Device& device, const Field& scan, const AffineMap& to_world);
  /// A selection volume, which starts from what `coarse` holds now.
  EditedGrid(const EditedGrid& coarse, const VoxelBox& box, int scale);

  /// Undoes the edits that the list no longer has, and applies its new ones. `iso` is for crops.
  GridChange update(const std::vector<Edit>& edits, double iso);

  [[nodiscard]] EditGrid view() const;
  [[nodiscard]] const AffineMap& to_world() const { return to_world_; }
  /// Of the layers, and of what undoing needs.
  [[nodiscard]] std::size_t layer_bytes() const;
  [[nodiscard]] std::size_t undo_bytes() const { return undo_bytes_; }

 private:
  using enum EditLayer;
  using LayerBuffers = std::map<EditLayer, Buffer<int>>;

  struct Step {
    Edit edit;
    double iso;
    GridChange change;
    Buffer<Brick> bricks;
    std::vector<std::pair<EditLayer, Buffer<int>>> other_words;
    std::vector<EditLayer> made;
    bool forgotten = false;  ///< Its undo buffers were freed, so undoing it replays the list.
  };

  [[nodiscard]] Device& device() const { return nearby_.device(); }
  [[nodiscard]] int* words(EditLayer layer) const;
  void make(EditLayer layer);
  void start_again();
  [[nodiscard]] std::vector<BrushOp> ops_of(const Edit& edit) const;
  [[nodiscard]] BrushBricks brush_of(const Edit& edit, BrushOp op) const;
  [[nodiscard]] std::vector<Segment> region_of(const Edit& crop) const;
  void apply(const Edit& edit, double iso);
  void swap(const Step& step) const;
  void undo();

  Field field_;  ///< With the unedited voxels, or a selection's size alone.
  AffineMap to_world_;
  Upsampling scan_;
  const EditedGrid* coarse_ = nullptr;
  LayerBuffers layers_;
  /// Layers whose first edit has just been undone. A stroke that grows is applied again at once, and takes them back.
  LayerBuffers spare_;
  std::deque<Step> steps_;
  std::size_t undo_bytes_ = 0;
  Buffer<int> nearby_;
  Buffer<Segment> segments_;
};

}  // namespace burin
