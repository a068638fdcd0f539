#include "host/prepare/piece_shapes.h"

#include <utility>

namespace burin {
namespace {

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

/// Whether no soft tissue lies one way from a voxel, itself included, up to the end of the scan.
bool is_outside_body(const VolumeData& scan, const CtScale& ct, Int3 voxel, int side) {
  int soft = 0;
  for (; soft < 3 && is_within(scan.voxels.size, voxel); voxel = voxel + face_step(side)) {
    const double value = scan.value_at(voxel);
    soft = value > ct.from_hounsfield(-160) && value < ct.from_hounsfield(110) ? soft + 1 : 0;
  }
  return soft < 3;
}

bool lies_in_air(const VolumeData& scan, const CtScale& ct, double iso, const LabelRun& run) {
  const Int3 middle = first_of(run) + Int3{run.length / 2, 0, 0};
  if (iso < ct.water)
    return std::ranges::any_of(std::array{0, 1, 3, 4},
                               [&](int side) { return is_outside_body(scan, ct, middle, side); });
  return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
    return meets_air(scan, ct, iso, middle, axis, 1) && meets_air(scan, ct, iso, middle, axis, -1);
  });
}

}  // namespace

bool PieceShape::is_rod() const {
  // The sum of the squared eigenvalues nears their squared sum as one comes to dominate.
  const auto trace = [](const glm::dmat3& matrix) { return matrix[0][0] + matrix[1][1] + matrix[2][2]; };
  return trace(covariance * covariance) > 0.7 * square(trace(covariance));
}

std::vector<PieceShape> measure_pieces(const VolumeData& scan, const Pieces& pieces, const std::optional<CtScale>& ct,
                                       double iso) {
  constexpr std::size_t probes_each = 60;
  const Int3 size = scan.voxels.size;
  const glm::dvec3 spacing = scan.spacing();
  const HostMask mask(VoxelBox::of(size), pieces.runs);
  std::vector<PieceShape> shapes(pieces.sizes.size());
  std::vector<glm::dvec3> sums(shapes.size(), glm::dvec3{0});
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    const LabelRun& run = pieces.runs[i];
    PieceShape& shape = shapes[pieces.piece_of_run[i]];
    shape.box.add({first_of(run), first_of(run) + Int3{run.length - 1, 0, 0}});
    shape.volume += run.length;
    const glm::dvec3 middle = to_glm(first_of(run)) + glm::dvec3{(run.length - 1) / 2.0, 0, 0};
    const double count = run.length;
    sums[pieces.piece_of_run[i]] += middle * count;
    shape.covariance +=
        (glm::outerProduct(middle, middle) + diagonal_matrix({count * count / 12, 1.0 / 12, 1.0 / 12})) * count;
    shape.faces.x += (run.x > 0 ? 1 : 0) + (run.x + run.length < size.x ? 1 : 0);
    for (const int side : {1, 2, 4, 5}) {
      const Int3 beside = first_of(run) + face_step(side);
      if (is_within(size, beside)) shape.faces[side % 3] += run.length - mask.count_along(beside, run.length);
    }
    const auto due = static_cast<std::size_t>(shape.volume) * probes_each / pieces.sizes[pieces.piece_of_run[i]];
    if (!ct || std::cmp_greater_equal(shape.probes, due)) continue;
    ++shape.probes;
    shape.bare += lies_in_air(scan, *ct, iso, run) ? 1 : 0;
  }
  const double voxel = spacing.x * spacing.y * spacing.z;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    PieceShape& shape = shapes[i];
    const glm::dvec3 mean = sums[i] / shape.volume;
    shape.covariance = diagonal_matrix(spacing) * (shape.covariance / shape.volume - glm::outerProduct(mean, mean)) *
                       diagonal_matrix(spacing);
    shape.volume *= voxel;
    shape.faces *= voxel / spacing;
    shape.sides = to_glm(shape.box.size()) * spacing;
  }
  return shapes;
}

}  // namespace burin
