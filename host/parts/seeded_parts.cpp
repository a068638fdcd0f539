#include "host/parts/seeded_parts.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/segment/pieces.h"
#include "host/segment/selection.h"

namespace burin {
namespace {

VoxelMask paint_seeds(const SeededPart& part, const HostMask& allowed, const RecipeContext& context) {
  VoxelMask mask(*context.device, context.grid.size);
  for (int index = 0; SeedStroke stroke : part.seeds) {
    stroke.radius = max(stroke.radius, 0.501 * length(context.grid.spacing()));  // So it has a voxel.
    const auto touches = [&](const Vector& point) {
      return nearest_voxel(allowed, context.grid, point, stroke.radius).has_value();
    };
    if (std::ranges::any_of(stroke.path, touches)) {
      add_stroke(mask, context.grid.to_world, stroke);
    } else {
      context.reject(fmt::format(R"(part "{}": seeds[{}]: the seed at {})", part.name, index,
                                 describe_miss(stroke.path[0], part.allowed->range, context)));
    }
    ++index;
  }
  return mask;
}

/// No walk from a piece that has no seed ever meets one.
Runs pieces_with_seeds(const VoxelMask& domain, const Runs& seeds, bool tells, const RecipeContext& context) {
  const Pieces pieces(domain);
  std::vector<bool> seeded(pieces.sizes.size());
  for (const auto& [x, y, z, length] : seeds) seeded.at(pieces.at({x, y, z})) = true;
  Runs kept = pieces.united(seeded);
  if (const auto lost = std::ranges::count(seeded, false); lost > 0 && tells) {
    const auto voxels = static_cast<double>(count_voxels(pieces.runs) - count_voxels(kept));
    context.notice(fmt::format("the seeded parts leave out {} piece{} of {:.3g} ml in all, which no seed touches", lost,
                               lost == 1 ? "" : "s", voxels * context.grid.voxel_volume() / 1000));
  }
  return kept;
}

}  // namespace

std::vector<SharedVoxels> share_out(const std::vector<SeededPart>& parts, RandomWalker& walker,
                                    const RecipeContext& context) {
  Device& device = *context.device;
  const VoxelGrid& grid = context.grid;
  const auto count = static_cast<int>(parts.size());
  if (count == 1) {
    context.reject(
        fmt::format(R"(part "{}": it is the only one with seeds; give at least one more part some)", parts[0].name));
  }

  RandomWalker::Problem problem;
  VoxelMask allowed(device, grid.size, count);
  VoxelMask seeds(device, grid.size, count + 1);
  VoxelMask domain(device, grid.size);
  std::vector<bool> has_seeds(count);
  // Where seeds overlap, the later part's win.
  for (int part = count - 1; part >= 0; --part) {
    const HostMask own(VoxelBox::of(grid.size), parts[part].allowed->runs);
    allowed.combine(SetOp::unite, VoxelMask(device, own).view(), part);
    domain.combine(SetOp::unite, allowed.view(part));
    const VoxelMask painted = paint_seeds(parts[part], own, context);
    has_seeds[part] = !painted.download().runs().empty();
    seeds.combine(SetOp::unite, painted.view(), part);
    seeds.combine(SetOp::intersect, allowed.view(part), part);
    seeds.combine(SetOp::subtract, seeds.view(count), part);
    seeds.combine(SetOp::unite, seeds.view(part), count);
    problem.names.insert(problem.names.begin(), parts[part].name);
    if (!problem.contrast) problem.contrast = parts[part].contrast;
  }
  const Runs reached = pieces_with_seeds(domain, seeds.download(count).runs(), count > 1, context);
  std::vector<SharedVoxels> shares(count);
  if (reached.empty()) return shares;
  domain = VoxelMask(device, HostMask(VoxelBox::of(grid.size), reached));
  problem.allowed = allowed.view();
  problem.seeds = seeds.view();
  problem.domain = domain.view();
  problem.domain_voxels = count_voxels(reached);

  const RandomWalker::Solution solution = walker.solve(problem, context.task);
  if (!solution.converged) {
    context.reject(
        fmt::format("the random walker did not converge in {} iterations; add seeds, or give a contrast "
                    "higher than {:.3g}",
                    problem.max_iterations, solution.contrast));
  }
  for (int part = 0; part < count; ++part) {
    Runs runs = solution.assigned.download(part).runs();
    if (!has_seeds[part]) continue;  // That has been said.
    if (runs.empty()) {
      context.reject(
          fmt::format(R"(part "{}": it is empty, since later parts' seeds cover its own)", parts[part].name));
    } else {
      shares[part] = std::make_shared<PartVoxels>(grid, std::move(runs), parts[part].allowed->range);
    }
  }
  return shares;
}

}  // namespace burin
