// Sets of voxels: as bits on a device, as bits on the host, and as runs.
#pragma once

#include "cuda/runtime/buffer.h"
#include "cuda/segment/mask.h"
#include "host/edit/bricking.h"
#include "host/volume/label_map.h"

namespace burin {

using Runs = std::vector<LabelRun>;

[[nodiscard]] std::size_t count_voxels(const Runs& runs);

/// The voxels of a box for which `holds(voxel)`.
template <class Test>
void append_runs(Runs& runs, const VoxelBox& box, const Test& holds) {
  for (int z = box.first.z; z <= box.last.z; ++z) {
    for (int y = box.first.y; y <= box.last.y; ++y) {
      for (int x = box.first.x, start = x; x <= box.last.x + 1; ++x) {
        if (x <= box.last.x && holds(Int3{x, y, z})) continue;
        const auto first = vec_cast<std::uint16_t>(Int3{start, y, z});
        if (x > start) runs.push_back({first.x, first.y, first.z, static_cast<std::uint16_t>(x - start)});
        start = x + 1;
      }
    }
  }
}

class HostMask {
 public:
  /// It covers a box of a grid, which must hold the runs.
  explicit HostMask(const VoxelBox& box, const Runs& runs = {});

  void add(const Runs& runs);
  [[nodiscard]] bool at(const Int3& voxel) const { return view().at(voxel - first_); }
  /// How many of so many voxels along x it has.
  [[nodiscard]] int count_along(const Int3& from, int length) const;
  [[nodiscard]] Runs runs() const;

 private:
  friend class VoxelMask;
  [[nodiscard]] MaskView view() const { return {words_.data(), size_}; }

  Int3 first_, size_;
  mutable std::vector<Bits> words_;
};

class VoxelMask {
 public:
  /// It starts empty.
  VoxelMask(Device& device, const Int3& size, int planes = 1);
  VoxelMask(Device& device, const HostMask& mask);

  [[nodiscard]] Device& device() const { return words_.device(); }
  [[nodiscard]] MaskView view(int plane = 0) const { return MaskView{words_.data(), size_}.plane(plane); }
  [[nodiscard]] HostMask download(int plane = 0) const;

  /// The other's voxel `offset` lies on this one's first.
  void combine(SetOp op, const MaskView& other, int plane = 0, const Int3& offset = {});
  [[nodiscard]] VoxelMask complement() const;

 private:
  Int3 size_;
  Buffer<Bits> words_;
};

}  // namespace burin
