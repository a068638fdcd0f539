#include "host/segment/voxel_mask.h"

#include "cuda/runtime/launch.h"

namespace burin {

std::size_t count_voxels(const Runs& runs) {
  std::size_t count = 0;
  for (const LabelRun& run : runs) count += run.length;
  return count;
}

HostMask::HostMask(const VoxelBox& box, const Runs& runs) : first_(box.first), size_(box.size()) {
  words_.resize(view().word_count());
  add(runs);
}

void HostMask::add(const Runs& runs) {
  for (const auto& [x, y, z, length] : runs) {
    const Int3 start = Int3{x, y, z} - first_;
    Bits* word = &words_[view().index_of(start)];
    for (int from = start.x & 31, to = from + length; to > 0; from -= 32, to -= 32)
      *word++ |= low_bits(to) & ~low_bits(from);
  }
}

int HostMask::count_along(const Int3& from, int length) const {
  int count = 0;
  for (int x = 0; x < length; x += 32)
    count += count_bits(view().from(from - first_ + Int3{x, 0, 0}) & low_bits(length - x));
  return count;
}

Runs HostMask::runs() const {
  Runs runs;
  const int across = view().word_grid().x;
  for (int row = 0; row < size_.y * size_.z; ++row) {
    const auto place = vec_cast<std::uint16_t>(first_ + Int3{0, row % size_.y, row / size_.y});
    bool open = false;
    for (int i = 0; i <= across; ++i) {
      const Bits word = i < across ? words_[row * across + i] : 0;
      for (Bits changes = word ^ (word << 1U | (open ? 1U : 0U)); changes != 0; changes &= changes - 1, open = !open) {
        const auto x = static_cast<std::uint16_t>(place.x + 32 * i + lowest_bit(changes));
        if (open) runs.back().length = x - runs.back().x;
        if (!open) runs.push_back({x, place.y, place.z, 0});
      }
    }
  }
  return runs;
}

VoxelMask::VoxelMask(Device& device, const Int3& size, int planes)
    : size_(size), words_(device, static_cast<std::size_t>(MaskView{nullptr, size}.word_count()) * planes) {
  words_.fill_bytes(0);
}

VoxelMask::VoxelMask(Device& device, const HostMask& mask) : size_(mask.size_), words_(device) {
  words_.upload(mask.words_);
}

HostMask VoxelMask::download(int plane) const {
  HostMask mask(VoxelBox::of(size_));
  device().download(mask.words_.data(), view(plane).words, mask.words_.size() * sizeof(Bits));
  return mask;
}

void VoxelMask::combine(SetOp op, const MaskView& other, int plane, const Int3& offset) {
  launch(device(), {view().word_count()}, CombineMasks{view(plane), other, offset, op});
}

VoxelMask VoxelMask::complement() const {
  VoxelMask rest(device(), size_);
  rest.combine(SetOp::complement, view());
  return rest;
}

}  // namespace burin
