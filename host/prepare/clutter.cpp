#include "host/prepare/clutter.h"

#include <algorithm>

#include "host/segment/morphology.h"
#include "host/segment/selection.h"

namespace burin {
namespace {

/// Lengths are in millimetres, along the grid's axes.
struct PieceShape {
  VoxelBox box;
  double volume = 0;
  glm::dvec3 sides{};
  glm::dvec3 faces{};  ///< Its area, as seen along each axis from both sides. What the scan's box cuts is left out.
  int probes = 0, bare = 0;

  [[nodiscard]] double thickness() const { return 2 * volume / (faces.x + faces.y + faces.z + 1e-9); }
};

Int3 first_of(const LabelRun& run) { return {run.x, run.y, run.z}; }

/// Whether air lies just beyond a piece, one way from one of its voxels, and no soft tissue.
bool meets_air(const VolumeData& scan, const CtScale& ct, double iso, Int3 voxel, int axis, int way) {
  const int skin = static_cast<int>(std::ceil(2 / scan.spacing()[axis]));
  for (int outside = 0; outside <= skin && is_within(scan.voxels.size, voxel); voxel[axis] += way) {
    const double value = scan.value_at(voxel);
    if (value < mix(ct.air, ct.water, 0.6)) return true;
    outside += value < iso ? 1 : 0;
  }
  return !is_within(scan.voxels.size, voxel);
}

/// Whether a run of a CT scan is unlike any of a body's. Bone lies in soft tissue, and skin encloses that.
bool is_bare_run(const VolumeData& scan, const CtScale& ct, double iso, const LabelRun& run) {
  const Int3 middle = first_of(run) + Int3{run.length / 2, 0, 0};
  if (iso < ct.water) {
    const auto is_soft = [&](int eighths) {
      const double value = scan.value_at(first_of(run) + Int3{run.length * eighths / 8, 0, 0});
      return value > ct.from_hounsfield(-160) && value < ct.from_hounsfield(110);
    };
    return std::ranges::count_if(std::array{1, 3, 5, 7}, is_soft) < 2;
  }
  return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
    return meets_air(scan, ct, iso, middle, axis, 1) && meets_air(scan, ct, iso, middle, axis, -1);
  });
}

std::vector<PieceShape> measure_pieces(const VolumeData& scan, const Statistics& statistics, double iso,
                                       const Pieces& pieces) {
  constexpr std::size_t probes_each = 60;
  const Int3 size = scan.voxels.size;
  const glm::dvec3 spacing = scan.spacing();
  const HostMask mask(VoxelBox::of(size), pieces.runs);
  std::vector<PieceShape> shapes(pieces.sizes.size());
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    const LabelRun& run = pieces.runs[i];
    PieceShape& shape = shapes[pieces.piece_of_run[i]];
    shape.box.add({first_of(run), first_of(run) + Int3{run.length - 1, 0, 0}});
    shape.volume += run.length;
    shape.faces.x += (run.x > 0 ? 1 : 0) + (run.x + run.length < size.x ? 1 : 0);
    for (const int side : {1, 2, 4, 5}) {
      const Int3 beside = first_of(run) + face_step(side);
      if (is_within(size, beside)) shape.faces[side % 3] += run.length - mask.count_along(beside, run.length);
    }
    const auto due = static_cast<std::size_t>(shape.volume) * probes_each / pieces.sizes[pieces.piece_of_run[i]];
    if (!statistics.ct || std::cmp_greater_equal(shape.probes, due)) continue;
    ++shape.probes;
    shape.bare += is_bare_run(scan, *statistics.ct, iso, run) ? 1 : 0;
  }
  const double voxel = spacing.x * spacing.y * spacing.z;
  for (PieceShape& shape : shapes) {
    shape.volume *= voxel;
    shape.faces *= voxel / spacing;
    shape.sides = to_glm(shape.box.size()) * spacing;
  }
  return shapes;
}

/// A table is a thin, broad sheet that runs straight along one of the scan's axes.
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
    if (shape.faces[axis] < limits.bends * area && shape.sides[axis] > 0.5 * scan_sides[axis] &&
        breadth > max(limits.thin * shape.thickness(), limits.broad * across(scan_sides)))
      return true;
  }
  return false;
}

bool is_bare(const PieceShape& shape) { return shape.bare > 0.6 * shape.probes; }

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
  mark([&](const PieceShape& shape) { return is_bare(shape) || is_in_corner(shape.box, scan.voxels.size); });
}

/// The span of the chain that each chosen piece forms with the others near it.
std::vector<double> chain_spans(Device& device, const VolumeData& scan, const Pieces& pieces,
                                const std::vector<bool>& chosen, double gap) {
  const VoxelMask mask(device, HostMask(VoxelBox::of(scan.voxels.size), pieces.united(chosen)));
  const Pieces chains(dilated(mask, {gap / 2, scan.to_world.linear}));
  std::vector<VoxelBox> boxes(chains.sizes.size());
  std::vector<int> chain_of(chosen.size(), -1);
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    const int piece = pieces.piece_of_run[i];
    if (!chosen[piece]) continue;
    const Int3 first = first_of(pieces.runs[i]);
    if (chain_of[piece] < 0) chain_of[piece] = chains.at(first);
    boxes[chain_of[piece]].add({first, first + Int3{pieces.runs[i].length - 1, 0, 0}});
  }
  std::vector<double> spans(chosen.size());
  for (std::size_t i = 0; i < spans.size(); ++i)
    spans[i] = chain_of[i] < 0 ? 0 : length(to_glm(boxes[chain_of[i]].size()) * scan.spacing());
  return spans;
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
  const std::vector<PieceShape> shapes = measure_pieces(scan, {}, 0, pieces);
  std::vector<bool> tables(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i)
    tables[i] = is_straight_sheet(shapes[i], to_glm(scan.voxels.size) * scan.spacing(), {0.2, 3, 0.07});
  return pieces.united(tables);
}

std::vector<PieceKind> classify_pieces(Device& device, const VolumeData& scan, const Statistics& statistics, double iso,
                                       const Pieces& pieces) {
  std::vector<PieceKind> kinds(pieces.sizes.size(), PieceKind::subject);
  if (kinds.size() < 2) return kinds;
  const std::vector<PieceShape> shapes = measure_pieces(scan, statistics, iso, pieces);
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

  // A piece that is short and slight is a speck, unless it is a link of a chain, as in a rib that has broken up.
  std::vector<bool> links(kinds.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    constexpr double millilitre = 1000;
    const PieceShape& shape = shapes[i];
    const double longest = std::ranges::max(to_vector(shape.sides)) / span;
    const bool is_slight = shape.volume < (pieces.sizes[i] < 200 ? 0.02 : 0.002) * largest;
    const bool is_bone = statistics.hounsfield && iso > 0 && !is_bare(shape) && shape.volume > millilitre;
    links[i] =
        kinds[i] == PieceKind::subject && longest > 0.016 && pieces.sizes[i] > 3 && shape.volume < 0.05 * largest;
    if (longest < 0.06 && is_slight && !is_bone) kinds[i] = PieceKind::speck;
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
