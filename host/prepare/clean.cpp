#include "host/prepare/clean.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/prepare/clutter.h"
#include "host/segment/selection.h"

namespace burin {
namespace {

/// For each piece that goes, the min of the values two voxels beyond the ends of its runs.
std::vector<double> surroundings(const VolumeData& scan, const Pieces& pieces, const std::vector<bool>& goes,
                                 double iso) {
  std::vector<double> values(goes.size(), iso);
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    const auto& [x, y, z, length] = pieces.runs[i];
    if (!goes[pieces.piece_of_run[i]]) continue;
    double& value = values[pieces.piece_of_run[i]];
    value = min(value, min(scan.value_at({max(x - 2, 0), y, z}),
                           scan.value_at({min(x + length + 1, scan.voxels.size.x - 1), y, z})));
  }
  for (double& value : values) value = value < mix(iso, scan.low, 0.02) ? value : scan.low;
  return values;
}

std::string describe_clutter(const std::vector<PieceKind>& kinds) {
  const auto specks = std::ranges::count(kinds, PieceKind::speck);
  std::vector<std::string> things;
  if (std::ranges::count(kinds, PieceKind::table) > 0)
    things.emplace_back("what looks like the scanner's table or holder");
  if (specks > 0) things.push_back(fmt::format("{} speck{}", specks, specks == 1 ? "" : "s"));
  return fmt::format("{}", fmt::join(things, " and "));
}

}  // namespace

Cleaned clean_scan(Device& device, const Volume& scan, const Statistics& statistics, double iso) {
  const VolumeData& data = VolumeData::of(scan);
  if (iso <= data.low || iso > data.high) return {scan, ""};
  const PlacedVoxels placed = device.place({data.voxels, data.memory});
  const VoxelBox whole = VoxelBox::of(data.voxels.size);
  // Voxels that just equal the level enclose nothing, so they must not tie a speck to the subject.
  const auto level = static_cast<float>(iso);
  const float least = statistics.labels || iso == data.high ? level : std::nextafter(level, 3e38F);
  VoxelMask mask = select_range(device, placed.view, {least, 3e38F});
  const bool is_skin = statistics.ct && statistics.ct->is_calibrated() && iso < statistics.ct->from_hounsfield(-200);
  const Runs table = is_skin ? touching_tables(mask, data, placed.view, *statistics.ct) : Runs{};
  if (!table.empty()) mask.combine(SetOp::subtract, VoxelMask(device, HostMask(whole, table)).view());
  Pieces pieces(mask);
  std::vector<PieceKind> kinds = classify_pieces(device, data, statistics, iso, pieces);
  if (!table.empty()) {
    pieces.runs.insert(pieces.runs.end(), table.begin(), table.end());
    pieces.piece_of_run.resize(pieces.runs.size(), static_cast<int>(kinds.size()));
    kinds.push_back(PieceKind::table);
  }
  std::vector<bool> goes(kinds.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) goes[i] = kinds[i] != PieceKind::subject;
  if (std::ranges::count(goes, true) == 0) return {scan, ""};

  // The voxels around a piece hold its blurred edge, which the style `volume` would show.
  const std::vector<double> fills = surroundings(data, pieces, goes, iso);
  const Volume copy = data.changed([&](const VolumeData::SetValue& set) {
    for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
      if (!goes[pieces.piece_of_run[i]]) continue;
      const auto& [x, y, z, length] = pieces.runs[i];
      const double fill = fills[pieces.piece_of_run[i]];
      const VoxelBox run{{x, y, z}, {x + length - 1, y, z}};
      const VoxelBox around = run.grown(1).within(whole);
      for (int k = 0; std::cmp_less(k, around.count()); ++k) {
        const Int3 voxel = around.first + cell_at(around.size(), k);
        const double value = data.value_at(voxel);
        const bool in_run = voxel.y == y && voxel.z == z && voxel.x >= x && voxel.x < x + length;
        if (in_run || (value > fill && value < least)) set(voxel, fill);
      }
    }
  });
  return {copy, describe_clutter(kinds)};
}

}  // namespace burin
