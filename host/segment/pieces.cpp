#include "host/segment/pieces.h"

#include <algorithm>

#include "cuda/runtime/launch.h"
#include "cuda/runtime/primitives.h"
#include "cuda/segment/pieces.h"

namespace burin {

Pieces::Pieces(const VoxelMask& mask) : runs(mask.download().runs()) {
  if (runs.empty()) return;
  Device& device = mask.device();
  const int words = mask.view().word_count();
  const Buffer<int> first_runs(device, words);
  launch(device, {words}, CountRuns{mask.view(), first_runs.data()});
  make_primitives(device)->exclusive_scan(first_runs.data(), words);

  const Extent each_run{static_cast<int>(runs.size())};
  const Buffer<int> parents(device, runs.size());
  const Buffer<int> roots(device, runs.size());
  launch(device, each_run, PlantTrees{{parents.data()}});
  launch(device, {words}, JoinRuns{mask.view(), first_runs.data(), {parents.data()}});
  launch(device, each_run, FindRoots{{parents.data()}, roots.data()});

  // A root comes before the other runs of its piece.
  piece_of_run = roots.download();
  for (int run = 0; run < each_run.x; ++run) {
    int& piece = piece_of_run[run];
    if (piece == run) sizes.push_back(0);
    piece = piece == run ? static_cast<int>(sizes.size()) - 1 : piece_of_run[piece];
    sizes[piece] += runs[run].length;
  }
}

int Pieces::at(const Int3& voxel) const {
  const auto end_of = [](const LabelRun& run) { return std::array<int, 3>{run.z, run.y, run.x + run.length}; };
  const auto run = std::ranges::upper_bound(runs, std::array{voxel.z, voxel.y, voxel.x}, {}, end_of);
  const bool holds = run != runs.end() && run->z == voxel.z && run->y == voxel.y && run->x <= voxel.x;
  return holds ? piece_of_run[run - runs.begin()] : -1;
}

Runs Pieces::united(const std::vector<bool>& chosen) const {
  Runs kept;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (chosen[piece_of_run[run]]) kept.push_back(runs[run]);
  }
  return kept;
}

std::vector<Runs> Pieces::split() const {
  std::vector<std::pair<std::size_t, Runs>> sized(sizes.size());
  for (std::size_t piece = 0; piece < sizes.size(); ++piece) sized[piece].first = sizes[piece];
  for (std::size_t run = 0; run < runs.size(); ++run) sized[piece_of_run[run]].second.push_back(runs[run]);
  std::ranges::stable_sort(sized, std::greater(), &std::pair<std::size_t, Runs>::first);
  std::vector<Runs> each;
  each.reserve(sized.size());
  for (auto& [size, own] : sized) each.push_back(std::move(own));
  return each;
}

VoxelMask with_holes_filled(const VoxelMask& mask) {
  const Int3 size = mask.view().size;
  const Pieces hollows(mask.complement());
  std::vector<bool> open(hollows.sizes.size());
  for (std::size_t i = 0; i < hollows.runs.size(); ++i) {
    const auto& [x, y, z, length] = hollows.runs[i];
    if (x == 0 || y == 0 || z == 0 || x + length == size.x || y + 1 == size.y || z + 1 == size.z)
      open[hollows.piece_of_run[i]] = true;
  }
  return VoxelMask(mask.device(), HostMask(VoxelBox::of(size), hollows.united(open))).complement();
}

}  // namespace burin
