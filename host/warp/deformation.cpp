#include "host/warp/deformation.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"
#include "host/base/words.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

/// Most of an atlas's parts lie clear of a cut, and then need no warped kernels.
std::vector<CutRegion> regions_near(const std::vector<PlacedCut>& cuts, const Box& extent) {
  std::vector<CutRegion> regions;
  for (const auto& [region, serial] : cuts) {
    // A window's rim is in device memory.
    if (region.kind == CutKind::window ||
        region.distance(vec_cast<float>(extent.middle())) < 0.5 * length(extent.sides()))
      regions.push_back(region);
  }
  return regions;
}

}  // namespace

bool Deformation::update(const Source& source, Warps wanted) {
  std::vector<Warp>& warps = wanted.own;
  std::vector<double> amounts(warps.size());
  for (std::size_t i = 0; i < warps.size(); ++i)
    amounts[i] = amount_at(warps[i] = posed(warps[i], wanted.time), wanted.time);
  const Deformation* shared = wanted.shared != nullptr && !wanted.shared->own_steps_.empty() ? wanted.shared : nullptr;
  bool changed = false;
  input_.update(
      {warps, amounts, wanted.shift, wanted.cuts, source.revision, shared != nullptr ? shared->revision_ : 0}, [&] {
        ++revision_;
        own_steps_.clear();
        changed = true;
        const Field& plain = source.field.source;
        Box extent;
        const Int3 last = plain.voxels.size - Int3{1, 1, 1};
        for (int i = 0; i < 8; ++i)
          extent.add(source.to_world(to_glm(Int3{i % 2 * last.x, i / 2 % 2 * last.y, i / 4 * last.z})));
        const WarpedGrid grid{plain.voxels.size, source.to_world};

        field_ = source.field;
        report_ = {};
        std::vector<WarpStep> steps;
        std::vector<GridRoughness> grids;
        const auto prepend = [&](const WarpStep& step, const GridRoughness& roughness = {}) {
          steps.insert(steps.begin(), step);
          grids.insert(grids.begin(), roughness);
        };
        for (std::size_t i = 0; i < warps.size(); ++i) {
          WarpBuilder& builder = i < builders_.size() ? builders_[i] : builders_.emplace_back(steps_.device());
          const auto step =
              about(fmt::format("deform[{}]", i), [&] { return builder.make(warps[i], amounts[i], grid, extent); });
          if (step) prepend(own_steps_.emplace_back(*step, &builder).first, builder.roughness);
          report_.residuals.push_back(builder.residuals);
          report_.warnings.push_back(builder.warning);
          report_.inversion_residual = max(report_.inversion_residual, builder.inversion_residual);
          field_.difference_mm = max(field_.difference_mm, static_cast<float>(builder.node_spacing));
        }
        if (shared != nullptr) {
          for (const auto& [step, builder] : shared->own_steps_) {
            prepend(step, builder->roughness);
            extent = builder->image_of(extent);
            field_.difference_mm = max(field_.difference_mm, static_cast<float>(builder->node_spacing));
          }
        }
        if (const glm::dvec3 shift = to_glm(wanted.shift); length(shift) > 1e-6) {
          prepend(shift_step(shift));
          extent = {extent.low + shift, extent.high + shift};
        }
        if (const std::vector<CutRegion> regions = regions_near(wanted.cuts, extent); !regions.empty()) {
          regions_.upload(regions);
          prepend({.kind = WarpKind::clip, .count = static_cast<int>(regions.size()), .regions = regions_.data()});
        }
        ranges_ = source.ranges;
        box_to_world_ = source.to_world;
        if (steps.empty()) return;

        steps_.upload(steps);
        grids_.upload(grids);
        field_.chain = {steps_.data(), static_cast<int>(steps.size())};
        for (const WarpStep& step : steps) field_.has_cuts |= cuts(step.kind);
        field_.interpolated =
            std::ranges::all_of(steps, [](const WarpStep& step) { return is_interpolated(step.kind); });
        const auto is_seam = [](const WarpStep& step) { return cuts(step.kind) && step.kind != WarpKind::clip; };
        make_blocks(source, extent.grown(2 * plain.voxel_mm), std::ranges::any_of(steps, is_seam));
      });
  return changed;
}

void Deformation::make_blocks(const Source& source, const Box& extent, bool has_seams) {
  constexpr double max_blocks = 128;  // Along a side.
  if (!(extent.longest() < 1e5 * source.field.voxel_mm))
    throw Error("deform: it spreads the volume over more than 100000 voxels");
  const double typical_voxel = std::cbrt(abs(determinant(source.to_world.linear)));
  const double block_mm = max(block_cells * typical_voxel, extent.longest() / max_blocks);
  const auto count = [&](double side) { return max(static_cast<int>(std::ceil(side / block_mm)), 2); };
  const Int3 blocks{count(extent.sides().x), count(extent.sides().y), count(extent.sides().z)};
  box_to_world_ = NodeGrid{extent.low, block_mm / block_cells, {}}.to_world();
  field_.box.voxels = {.size = blocks * block_cells + Int3{1, 1, 1}};
  field_.box.to_voxel = narrow(inverse(box_to_world_));

  Device& device = steps_.device();
  const AffineMap corner_to_world = NodeGrid{extent.low, block_mm, {}}.to_world();
  const PlanarImage corners = corners_.resize({blocks.x + 1, (blocks.y + 1) * (blocks.z + 1)}, 5);
  launch(device, over(corners.size),
         TraceCorners{field_, grids_.data(), narrow(corner_to_world), static_cast<float>(block_mm), blocks.y + 1,
                      corners});
  lows_.resize(cell_count(blocks));
  highs_.resize(lows_.size());
  ranges_ = {lows_.data(), highs_.data(), blocks};
  folds_.fill_bytes(0);
  const Mat3<float>& to_voxel = field_.source.to_voxel.linear;
  const float handedness = field_.has_cuts ? 0 : determinant(to_voxel);
  launch(device, over(blocks),
         WarpMinMax{corners,
                    field_.source.voxels,
                    field_.refinement == 0,
                    has_seams,
                    static_cast<float>(block_mm),
                    {length(to_voxel.x), length(to_voxel.y), length(to_voxel.z)},
                    source.ranges,
                    ranges_,
                    {field_.source.low, field_.source.high},
                    handedness,
                    folds_.data()});
  if (const std::vector<int> folds = folds_.download(); folds[0] > 0) {
    report_.fold = to_vector(corner_to_world(
        to_glm(Int3{folds[1] % blocks.x, folds[1] / blocks.x % blocks.y, folds[1] / blocks.x / blocks.y})));
  }
}

}  // namespace burin
