#include "host/prepare/clean.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "host/prepare/clutter.h"
#include "host/prepare/piece_shapes.h"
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

/// Adds the fills for a run, and for the voxels around it that lie between `fill` and `least`. Those hold its blurred
/// edge, which the style `volume` would show.
void add_fills(const VolumeData& scan, const LabelRun& run, double fill, double least, std::vector<VoxelFill>& fills) {
  const Int3 first = first_of(run);
  const VoxelBox around =
      VoxelBox{first, first + Int3{run.length - 1, 0, 0}}.grown(1).within(VoxelBox::of(scan.voxels.size));
  for (int z = around.first.z; z <= around.last.z; ++z) {
    for (int y = around.first.y; y <= around.last.y; ++y) {
      bool is_open = false;
      for (int x = around.first.x; x <= around.last.x; ++x) {
        const double value = scan.value_at({x, y, z});
        const bool in_run = y == first.y && z == first.z && x >= first.x && x < first.x + run.length;
        const bool goes = in_run || (value > fill && value < least);
        if (goes && !is_open) fills.push_back({vec_cast<std::uint16_t>(Int3{x, y, z}), 0, fill});
        if (goes) ++fills.back().count;
        is_open = goes;
      }
    }
  }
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

Cleaned clean_scan(Device& device, const Volume& scan, const Statistics& statistics, double iso, bool in_place) {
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

  const std::vector<double> values = surroundings(data, pieces, goes, iso);
  std::vector<VoxelFill> fills;
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    if (const int piece = pieces.piece_of_run[i]; goes[piece])
      add_fills(data, pieces.runs[i], values[piece], least, fills);
  }
  return {in_place ? VolumeData::filled_in_place(scan, std::move(fills)) : VolumeData::filled(scan, fills),
          describe_clutter(kinds)};
}

}  // namespace burin
