#include "host/prepare/clutter.h"

#include <algorithm>

#include "host/prepare/piece_shapes.h"
#include "host/segment/morphology.h"
#include "host/segment/selection.h"

namespace burin {
namespace {

/// A table is a thin, broad sheet that runs straight along one of the scan's axes. Unlike a leaf or a wing, it does
/// not taper toward its ends.
struct SheetLimits {
  double bends = 0.1;  ///< The max share of its area that faces along that axis. A third of a ball's does.
  double thin = 8;     ///< The min of its breadth over its thickness.
  double broad = 0.2;  ///< The min of its breadth over the scan's.
};

bool is_straight_sheet(const PieceShape& shape, const glm::dvec3& scan_sides, const SheetLimits& limits = {}) {
  const double area = shape.faces.x + shape.faces.y + shape.faces.z;
  for (int axis = 0; axis < 3; ++axis) {
    const auto across = [&](const glm::dvec3& sides) {
      return std::hypot(sides[(axis + 1) % 3], sides[(axis + 2) % 3]);
    };
    const double breadth = across(shape.sides);
    const bool is_even = shape.evenness(axis) > 0.88 || shape.sides[axis] >= scan_sides[axis];
    if (is_even && shape.faces[axis] < limits.bends * area && shape.sides[axis] > 0.5 * scan_sides[axis] &&
        breadth > max(limits.thin * shape.thickness(), limits.broad * across(scan_sides)))
      return true;
  }
  return false;
}

bool is_bare(const PieceShape& shape) { return shape.bare > 0.6 * shape.probes; }

/// A holder's scraps lie in air, and are sheets or wires. A bare bone is neither.
bool is_scrap(const PieceShape& shape, const glm::dvec3& scan_sides) {
  Vector sides = to_vector(shape.sides);
  std::ranges::sort(sides);
  return is_bare(shape) && shape.thickness() < max(0.012 * length(scan_sides), sides[1] / 8);
}

/// Scanners reconstruct a disc, so in the corners of the slices there are at most scraps of a holder.
bool is_in_corner(const VoxelBox& box, const Int3& size) {
  const auto is_at_end = [&](int axis) {
    return (box.first[axis] == 0 || box.last[axis] + 1 == size[axis]) && 8 * box.size()[axis] < size[axis];
  };
  return is_at_end(0) && is_at_end(1);
}

void mark_tables(const std::vector<PieceShape>& shapes, const VolumeData& scan, std::vector<PieceKind>& kinds) {
  // The subject may itself be bare or a sheet, so a rule holds only if something substantial is left.
  const auto mark = [&](const auto& is_table) {
    double tables = 0;
    double rest = 0;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      if (kinds[i] != PieceKind::subject) continue;
      tables += is_table(shapes[i]) ? shapes[i].volume : 0;
      rest = is_table(shapes[i]) ? rest : max(rest, shapes[i].volume);
    }
    if (rest < 0.1 * tables) return;
    for (std::size_t i = 0; i < shapes.size(); ++i) kinds[i] = is_table(shapes[i]) ? PieceKind::table : kinds[i];
  };
  const glm::dvec3 sides = to_glm(scan.voxels.size) * scan.spacing();
  mark([&](const PieceShape& shape) { return shape.bare >= 0.2 * shape.probes && is_straight_sheet(shape, sides); });
  mark([&](const PieceShape& shape) { return is_scrap(shape, sides) || is_in_corner(shape.box, scan.voxels.size); });
}

/// The span of the chain that each chosen piece forms with the others near it.
std::vector<double> chain_spans(Device& device, const VolumeData& scan, const Pieces& pieces,
                                const std::vector<bool>& chosen, double gap) {
  // A ball of many voxels is slow to dilate by, and cells a fifth of its width do as well.
  const Int3 cell = vec_cast<int>(glm::max(gap / 4.99 / scan.spacing(), 1.0));
  const auto coarse = [&](const Int3& voxel) { return Int3{voxel.x / cell.x, voxel.y / cell.y, voxel.z / cell.z}; };
  Runs runs = pieces.united(chosen);
  for (LabelRun& run : runs) {
    const Int3 first = coarse(first_of(run));
    const auto narrow = [](int number) { return static_cast<std::uint16_t>(number); };
    run = {narrow(first.x), narrow(first.y), narrow(first.z), narrow((run.x + run.length - 1) / cell.x - first.x + 1)};
  }
  const VoxelMask mask(device, HostMask(VoxelBox{{}, coarse(scan.voxels.size - Int3{1, 1, 1})}, runs));
  const Pieces chains(dilated(mask, {gap / 2, scan.to_world.linear * diagonal_matrix(to_glm(cell))}));
  std::vector<VoxelBox> boxes(chains.sizes.size());
  std::vector<int> chain_of(chosen.size(), -1);
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    const int piece = pieces.piece_of_run[i];
    if (!chosen[piece]) continue;
    const Int3 first = first_of(pieces.runs[i]);
    if (chain_of[piece] < 0) chain_of[piece] = chains.at(coarse(first));
    boxes[chain_of[piece]].add({first, first + Int3{pieces.runs[i].length - 1, 0, 0}});
  }
  std::vector<double> spans(chosen.size());
  for (std::size_t i = 0; i < spans.size(); ++i)
    spans[i] = chain_of[i] < 0 ? 0 : length(to_glm(boxes[chain_of[i]].size()) * scan.spacing());
  return spans;
}

/// Where a table presses on the skin, it is taken for a part of the body. But if it is denser than soft tissue, it can
/// be followed there: this adds the dense pieces that lie mostly in the `table`, with their blurred faces.
Runs with_dense_rest(const Runs& table, const VoxelMask& mask, const VolumeData& scan, const VoxelView& placed,
                     const CtScale& ct) {
  const HostMask known(VoxelBox::of(scan.voxels.size), table);
  const Pieces dense(select_range(mask.device(), placed, {static_cast<float>(ct.from_hounsfield(200)), 3e38F}));
  std::vector<std::size_t> shared(dense.sizes.size());
  for (std::size_t i = 0; i < dense.runs.size(); ++i)
    shared[dense.piece_of_run[i]] += known.count_along(first_of(dense.runs[i]), dense.runs[i].length);
  std::vector<bool> chosen(shared.size());
  for (std::size_t i = 0; i < shared.size(); ++i) chosen[i] = 2 * shared[i] > dense.sizes[i];
  const VoxelMask cores(mask.device(), HostMask(VoxelBox::of(scan.voxels.size), dense.united(chosen)));
  VoxelMask whole = dilated(cores, {clamp(1.5 / scan.voxel_mm(), 1.5, 4.0) * scan.voxel_mm(), scan.to_world.linear});
  whole.combine(SetOp::intersect, mask.view());
  whole.combine(SetOp::unite, VoxelMask(mask.device(), known).view());
  return whole.download().runs();
}

}  // namespace

Runs touching_tables(const VoxelMask& mask, const VolumeData& scan, const VoxelView& placed, const CtScale& ct) {
  // The body is the soft tissue that a ball can enter, with its skin and what that encloses.
  const double radius =
      min(max(0.012 * length(to_glm(scan.voxels.size) * scan.spacing()), scan.voxel_mm()), 8 * scan.voxel_mm());
  const Float2 soft{static_cast<float>(ct.from_hounsfield(-200)), 3e38F};
  const VoxelMask core = eroded(select_range(mask.device(), placed, soft), {radius, scan.to_world.linear});
  VoxelMask rest = dilated(core, {radius + 2 * scan.voxel_mm(), scan.to_world.linear}).complement();
  // An ear is thinner than that ball. But it is soft throughout, while a plastic sheet is so only in its blurred faces.
  const double fine = max(0.3 * radius, std::ranges::max(to_vector(scan.spacing())) * 1.01);
  const VoxelMask only_soft =
      select_range(mask.device(), placed, {soft.x, static_cast<float>(ct.from_hounsfield(150))});
  rest.combine(SetOp::subtract,
               dilated(eroded(only_soft, {fine, scan.to_world.linear}), {2.5 * fine, scan.to_world.linear}).view());
  rest.combine(SetOp::intersect, mask.view());
  const Pieces pieces(rest);
  const std::vector<PieceShape> shapes = measure_pieces(scan, pieces);
  std::vector<bool> tables(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i)
    tables[i] = is_straight_sheet(shapes[i], to_glm(scan.voxels.size) * scan.spacing(), {0.2, 3, 0.07});
  const Runs sheets = pieces.united(tables);
  return sheets.empty() ? sheets : with_dense_rest(sheets, mask, scan, placed, ct);
}

std::vector<PieceKind> classify_pieces(Device& device, const VolumeData& scan, const Statistics& statistics, double iso,
                                       const Pieces& pieces) {
  std::vector<PieceKind> kinds(pieces.sizes.size(), PieceKind::subject);
  if (kinds.size() < 2) return kinds;
  const bool is_ct = statistics.ct && statistics.ct->is_calibrated();
  const bool of_bone = is_ct && iso > statistics.ct->water;
  const std::vector<PieceShape> shapes = measure_pieces(scan, pieces, is_ct ? statistics.ct : std::nullopt, iso);
  mark_tables(shapes, scan, kinds);

  // The subject is the pieces that are nearly as large as the largest.
  double largest = 0;
  for (std::size_t i = 0; i < kinds.size(); ++i)
    largest = kinds[i] == PieceKind::subject ? max(largest, shapes[i].volume) : largest;
  VoxelBox subject;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (kinds[i] == PieceKind::subject && shapes[i].volume > 0.05 * largest) subject.add(shapes[i].box);
  }
  const double span = length(to_glm(subject.size()) * scan.spacing());

  // Branches and chains belong to trees and skeletons. Beside a subject that fills its box, a tiny one is a crumb.
  const glm::dvec3 sides = to_glm(subject.size()) * scan.spacing();
  const double crumb = !of_bone && largest > 0.25 * sides.x * sides.y * sides.z ? 2e-4 * largest : 0;

  // A piece that is short and slight is a speck, unless it is a link of a chain, as in a rib that has broken up.
  std::vector<bool> links(kinds.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    constexpr double millilitre = 1000;
    const PieceShape& shape = shapes[i];
    const double longest = shape.longest() / span;
    const bool is_slight = shape.volume < (pieces.sizes[i] < 200 ? 0.02 : 0.002) * largest;
    const bool is_bone = of_bone && !is_bare(shape) && shape.volume > millilitre;
    const bool may_stay = kinds[i] == PieceKind::subject && shape.volume > crumb;
    links[i] = may_stay && longest > 0.016 && pieces.sizes[i] > 3 && shape.volume < 0.05 * largest;
    const bool is_branch = shape.is_rod() && longest > 0.04 && pieces.sizes[i] >= 16 && may_stay;
    if (longest < 0.06 && is_slight && !is_bone && !is_branch) kinds[i] = PieceKind::speck;
  }
  if (std::ranges::count(links, true) < 2) return kinds;
  const double gap = clamp(0.02 * span / scan.voxel_mm(), 2.0, 10.0) * scan.voxel_mm();
  const std::vector<double> chains = chain_spans(device, scan, pieces, links, gap);
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (kinds[i] == PieceKind::speck && chains[i] > 0.18 * span) kinds[i] = PieceKind::subject;
  }
  return kinds;
}

}  // namespace burin
