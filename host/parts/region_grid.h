#pragma once

#include "cuda/parts/regions.h"
#include "cuda/runtime/buffer.h"
#include "host/parts/catalog.h"

namespace burin {

/// An atlas on a device, for colouring a surface: each voxel has the nearest label within a few millimetres.
class RegionGrid {
 public:
  /// Without `spreads`, a voxel has only its own label, as a section must show it.
  RegionGrid(Device& device, const PartCatalog& catalog, bool spreads);

  /// Label i + 1 is the catalog's part i.
  [[nodiscard]] const LabelGrid& view() const { return view_; }

 private:
  Buffer<int> labels_;
  LabelGrid view_;
};

}  // namespace burin
