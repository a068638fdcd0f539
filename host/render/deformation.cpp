#include "host/render/deformation.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"
#include "host/base/words.h"
#include "host/scene/timeline.h"

namespace burin {

bool Deformation::update(const Source& source, std::vector<Warp> warps, double time, const std::optional<Slice>& clip) {
  std::vector<double> amounts(warps.size());
  for (std::size_t i = 0; i < warps.size(); ++i) amounts[i] = amount_at(warps[i] = posed(warps[i], time), time);
  bool changed = false;
  input_.update({warps, amounts, clip, source.revision}, [&] {
    changed = true;
    const Field& plain = source.field.source;
    Box matter;
    const Int3 last = plain.voxels.size - Int3{1, 1, 1};
    for (int i = 0; i < 8; ++i)
      matter.add(source.to_world(vec_cast<double>(Int3{i % 2 * last.x, i / 2 % 2 * last.y, i / 4 * last.z})));
    const Double3 middle = matter.middle();

    field_ = source.field;
    report_ = {};
    std::vector<WarpStage> stages;
    for (std::size_t i = 0; i < warps.size(); ++i) {
      StageMaker& maker = i < makers_.size() ? makers_[i] : makers_.emplace_back(stages_.device());
      const auto stage =
          about(fmt::format("deform[{}]", i), [&] { return maker.make(warps[i], amounts[i], middle, matter); });
      if (stage) stages.insert(stages.begin(), *stage);
      report_.residuals.push_back(maker.residuals);
      report_.inversion_residual = max(report_.inversion_residual, maker.inversion_residual);
      field_.difference_mm = max(field_.difference_mm, static_cast<float>(maker.node_spacing));
    }
    if (clip) stages.insert(stages.begin(), clip_stage(*clip));
    ranges_ = source.ranges;
    box_to_world_ = source.to_world;
    if (stages.empty()) return;

    stages_.upload(stages);
    field_.chain = {stages_.data(), static_cast<int>(stages.size())};
    for (const WarpStage& stage : stages) field_.has_cuts |= cuts(stage.kind);
    field_.interpolated =
        std::ranges::all_of(stages, [](const WarpStage& stage) { return is_interpolated(stage.kind); });
    make_blocks(source, matter.grown(2 * plain.voxel_mm));
  });
  return changed;
}

void Deformation::make_blocks(const Source& source, const Box& matter) {
  constexpr double most_blocks = 128;  // Along a side.
  if (!(matter.longest() < 1e5 * source.field.voxel_mm))
    throw Error("deform: it spreads the volume over more than 100000 voxels");
  const double typical_voxel = std::cbrt(abs(determinant(source.to_world.linear)));
  const double block_mm = max(block_cells * typical_voxel, matter.longest() / most_blocks);
  const auto count = [&](double side) { return max(static_cast<int>(std::ceil(side / block_mm)), 2); };
  const Int3 blocks{count(matter.sides().x), count(matter.sides().y), count(matter.sides().z)};
  box_to_world_ = NodeGrid{matter.low, block_mm / block_cells, {}}.to_world();
  field_.box.voxels = {.size = blocks * block_cells + Int3{1, 1, 1}};
  field_.box.to_voxel = narrow(inverse(box_to_world_));

  Device& device = stages_.device();
  const Affine<double> corner_to_world = NodeGrid{matter.low, block_mm, {}}.to_world();
  const Planes corners = corners_.resize({blocks.x + 1, (blocks.y + 1) * (blocks.z + 1)}, 4);
  launch(device, over(corners.size), TraceCorners{field_, narrow(corner_to_world), blocks.y + 1, corners});
  lows_.resize(cell_count(blocks));
  highs_.resize(lows_.size());
  ranges_ = {lows_.data(), highs_.data(), blocks};
  folds_.fill_bytes(0);
  const float handedness = field_.has_cuts ? 0 : determinant(field_.source.to_voxel.linear);
  launch(device, over(blocks),
         WarpBlocks{corners,
                    field_.source.voxels,
                    field_.refinement == 0,
                    static_cast<float>(block_mm),
                    source.ranges,
                    ranges_,
                    {field_.source.low, field_.source.high},
                    handedness,
                    folds_.data()});
  if (const std::vector<int> folds = folds_.download(); folds[0] > 0) {
    report_.fold = to_vector(corner_to_world(
        vec_cast<double>(Int3{folds[1] % blocks.x, folds[1] / blocks.x % blocks.y, folds[1] / blocks.x / blocks.y})));
  }
}

}  // namespace burin
