// Masks, pieces and the random walker, against SciPy.
#include <fmt/core.h>

#include "host/field/device_volume.h"
#include "host/segment/morphology.h"
#include "host/segment/pieces.h"
#include "host/segment/random_walker.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// SciPy's answers come through files of one byte for each voxel.
class Segmenting : public testing::Test {
 protected:
  /// Python has `shape`, `rng` and `save(name, array)`, for arrays indexed [z, y, x].
  void python(const std::string& statements) const {
    const Outcome outcome = run({"/usr/bin/python3", "-c",
                                 fmt::format(R"(
import numpy as np, scipy.ndimage as nd
shape = ({}, {}, {}); rng = np.random.default_rng(7)
save = lambda name, a: np.ascontiguousarray(a, 'u1').tofile(name)
)",
                                             size.z, size.y, size.x) +
                                     statements},
                                folder.path());
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  [[nodiscard]] Runs runs_in(const std::string& file, int value = 1) const {
    const std::string bytes = read_file(folder / file);
    Runs runs;
    append_runs(runs, VoxelBox::of(size),
                [&](const Int3& voxel) { return bytes.at(cell_index(size, voxel)) == value; });
    return runs;
  }

  [[nodiscard]] VoxelMask mask_in(const std::string& file, int value = 1) const {
    return {*device, HostMask(VoxelBox::of(size), runs_in(file, value))};
  }

  struct Walk {
    VoxelMask allowed, seeds, domain;
    RandomWalker::Problem problem;
  };

  /// From the files "domain" and "seeds", whose labels start at 1.
  [[nodiscard]] Walk walk_of(int parts) const {
    Walk walk{VoxelMask(*device, size, parts), VoxelMask(*device, size, parts + 1), mask_in("domain")};
    for (int part = 0; part < parts; ++part) {
      walk.allowed.combine(SetOp::unite, walk.domain.view(), part);
      for (const int plane : {part, parts}) walk.seeds.combine(SetOp::unite, mask_in("seeds", part + 1).view(), plane);
      walk.problem.names.push_back(std::to_string(part));
    }
    walk.problem.allowed = walk.allowed.view();
    walk.problem.seeds = walk.seeds.view();
    walk.problem.domain = walk.domain.view();
    walk.problem.domain_voxels = count_voxels(runs_in("domain"));
    return walk;
  }

  RandomWalker walker_on(const std::string& file, const glm::dvec3& spacing) {
    const std::string bytes = read_file(folder / file);
    const Volume volume({size.x, size.y, size.z}, std::vector<std::uint8_t>(bytes.begin(), bytes.end()));
    return {*device, scan.emplace(*device, volume, volume).field(), spacing};
  }

  [[nodiscard]] static double dice(const RandomWalker::Solution& solution, int part, VoxelMask other) {
    const auto count = [](const HostMask& mask) { return static_cast<double>(count_voxels(mask.runs())); };
    const double total = count(other.download()) + count(solution.assigned.download(part));
    other.combine(SetOp::intersect, solution.assigned.view(part));
    return 2 * count(other.download()) / total;
  }

  Int3 size{71, 23, 13};
  TempDir folder;
  std::unique_ptr<Device> device = open_device(backend());
  std::optional<DeviceVolume> scan;
};

TEST_F(Segmenting, PiecesAndHolesEqualScipys) {
  python(R"(
for i, share in enumerate((0.1, 0.33, 0.75)):
    mask = rng.random(shape) < share
    save(f'mask{i}', mask); save(f'filled{i}', nd.binary_fill_holes(mask))
    labels, _ = nd.label(mask)
    (labels[mask] - 1).astype('<i4').tofile(f'labels{i}')
)");
  for (const std::string i : {"0", "1", "2"}) {
    const Pieces pieces(mask_in("mask" + i));
    std::vector<int> labels;
    for (std::size_t run = 0; run < pieces.runs.size(); ++run)
      labels.insert(labels.end(), pieces.runs[run].length, pieces.piece_of_run[run]);
    EXPECT_TRUE(read_file(folder / ("labels" + i)) ==
                std::string(reinterpret_cast<char*>(labels.data()), 4 * labels.size()));
    EXPECT_TRUE(with_holes_filled(mask_in("mask" + i)).download().runs() == runs_in("filled" + i));
  }
}

TEST_F(Segmenting, MorphologyEqualsScipysOnAnisotropicAndShearedGrids) {
  const std::vector<Ball> balls{{2.1, diagonal_matrix({0.7, 1.1, 1.9})},
                                {3, diagonal_matrix({1, 1, 1})},
                                {0.4, diagonal_matrix({1, 1, 1})},
                                {2.5, {{0.8, 0, 0}, {0.3, 1, 0}, {-0.5, 0.4, 1.3}}},
                                {4, diagonal_matrix({0.1, 1.5, 5})}};
  std::string script = R"(
mask = nd.gaussian_filter(rng.random(shape), (2, 2, 6)) + 0.01 * rng.random(shape) > 0.505
save('mask', mask)
def answer(i, radius, axes):
    offsets = np.stack(np.mgrid[-4:5, -6:7, -41:42][::-1], -1)
    ball = np.linalg.norm(offsets @ np.reshape(axes, (3, 3)), axis=-1) <= radius + 1e-9
    ball = ball[nd.find_objects(ball.astype(int))[0]]
    eroded = nd.binary_erosion(mask, ball, border_value=1)
    save(f'dilated{i}', nd.binary_dilation(mask, ball)); save(f'eroded{i}', eroded)
    save(f'opened{i}', nd.binary_dilation(eroded, ball))
    save(f'closed{i}', nd.binary_closing(np.pad(mask, [(5, 5), (7, 7), (42, 42)]), ball)[5:-5, 7:-7, 42:-42])
)";
  for (int i = 0; const auto& [radius, axes] : balls) {
    script += fmt::format("answer({}, {}, [", i++, radius);
    for (int k = 0; k < 9; ++k) script += fmt::format("{},", axes[k / 3][k % 3]);
    script += "])\n";
  }
  python(script);
  const VoxelMask mask = mask_in("mask");
  for (int i = 0; const Ball& ball : balls) {
    for (const auto& [name, operation] :
         {std::pair("dilated", &dilated), {"eroded", &eroded}, {"opened", &opened}, {"closed", &closed}}) {
      const Runs wanted = runs_in(name + std::to_string(i));
      EXPECT_FALSE(wanted.empty());
      EXPECT_TRUE(operation(mask, ball, {}).download().runs() == wanted) << name << i;
    }
    ++i;
  }
}

TEST_F(Segmenting, TheWalkerAgreesWithADirectSolve) {
  size = {35, 17, 11};
  python(R"(
import scipy.sparse as sp, scipy.sparse.linalg
values = np.clip(128 + 900 * nd.gaussian_filter(rng.normal(size=shape), 2) / 2 + rng.normal(0, 6, shape), 0, 255).astype('u1')
domain = np.ones(shape, bool); domain[3:8, 5:12, 12:20] = False
seeds = np.zeros(shape, 'u1'); seeds[1:4, 1:4, 2:5] = 1; seeds[7:10, 12:15, 8:11] = 2; seeds[4:7, 6:9, 29:32] = 3; seeds[9, 2, 22] = 1
save('values', values); save('domain', domain); save('seeds', seeds)
v = values.astype(float)
for axis in 1, 2: v = nd.convolve1d(v, [0.25, 0.5, 0.25], axis, mode='nearest')
index = np.arange(v.size).reshape(shape); edges = []
for axis, spacing in enumerate((2.5, 1.2, 1)):
    a, b = np.delete(index, -1, axis).ravel(), np.delete(index, 0, axis).ravel()
    t = ((v.flat[a] - v.flat[b]) / 6) ** 2
    weight = 1 / np.minimum((1 + t / 8) ** 8, 300 * (1 + t)) / spacing ** 2
    edges.append(sp.coo_matrix((weight * (domain.flat[a] & domain.flat[b]), (a, b)), (v.size, v.size)))
laplacian = sp.csgraph.laplacian(sum(edges) + sum(edges).T).tocsr()
free, fixed = (domain & (seeds == 0)).ravel(), seeds.ravel() > 0
sides = -laplacian[free][:, fixed] @ (seeds.ravel()[fixed, None] == [1, 2, 3])
seeds.ravel()[free] = 1 + sp.linalg.spsolve(laplacian[free][:, free].tocsc(), sides).argmax(1)
save('answer', seeds)
)");
  RandomWalker walker = walker_on("values", {1, 1.2, 2.5});
  Walk walk = walk_of(3);
  walk.problem.contrast = 6;
  walk.problem.max_iterations = 2;
  EXPECT_FALSE(walker.solve(walk.problem).converged);
  walk.problem.max_iterations = 1000;
  const RandomWalker::Solution solution = walker.solve(walk.problem);
  EXPECT_TRUE(solution.converged);
  for (int part = 0; part < 3; ++part) EXPECT_GT(dice(solution, part, mask_in("answer", part + 1)), 0.9975);
  // It starts from the last solution.
  EXPECT_LT(4 * walker.solve(walk.problem).iterations, solution.iterations);
}

TEST_F(Segmenting, CoarseToFineFindsWhatTheFullSolveDoes) {
  size = {45, 30, 27};
  python(R"(
z, y, x = np.indices(shape)
a, b = (np.hypot(np.hypot(x - c, y - 14.3), z - 13.4) for c in (12.5, 31))
truth = np.where(np.minimum(a, b) > 10, 3, np.where(a < b, 1, 2))
seeds = (a < 3) * 1 + (b < 3) * 2; seeds[:4, :4, :4] = seeds[-4:, -4:, -4:] = 3
save('values', np.where(truth == 3, 60, 170) + rng.normal(0, 12, shape)); save('truth', truth); save('seeds', seeds); save('domain', x >= 0)
)");
  Walk walk = walk_of(3);
  const RandomWalker::Solution full = walker_on("values", {1, 1, 1}).solve(walk.problem);
  walk.problem.max_nodes = 1000;
  const RandomWalker::Solution banded = walker_on("values", {1, 1, 1}).solve(walk.problem);
  for (int part = 0; part < 3; ++part) {
    EXPECT_GT(dice(banded, part, mask_in("truth", part + 1)), 0.95);
    EXPECT_GT(dice(banded, part, VoxelMask(*device, full.assigned.download(part))), 0.99);
  }
}

}  // namespace
}  // namespace burin::test
