#include "host/parts/recipe.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/words.h"
#include "host/parts/range_shape.h"
#include "host/segment/morphology.h"
#include "host/segment/pieces.h"
#include "host/segment/selection.h"

namespace burin {
namespace {

VoxelMask mask_of(const RecipeContext& context, const Runs& runs) {
  return {*context.device, HostMask(VoxelBox::of(context.grid.size), runs)};
}

/// What all of a region's keys allow.
VoxelMask select_region(const PartRegion& region, const std::vector<SharedVoxels>& parts,
                        const RecipeContext& context) {
  const VoxelGrid& grid = context.grid;
  HostMask named(VoxelBox::of(grid.size));
  for (const SharedVoxels& part : parts) named.add(part->runs_on(grid));
  VoxelMask mask(*context.device, named);
  if (region.part.empty()) mask = mask.complement();
  const auto restrict_to = [&](const auto& add, const auto& solid) {
    const VoxelMask inside(*context.device, grid.size);
    add(inside, grid.to_world, solid);
    mask.combine(SetOp::intersect, inside.view());
  };
  if (region.tag) {
    const VoxelMask tagged = select_tag(*context.device, grid.size, context.tags, *region.tag);
    if (tagged.download().runs().empty())
      context.notice(fmt::format("no edit has given a voxel the tag {}", *region.tag));
    mask.combine(SetOp::intersect, tagged.view());
  }
  if (region.box) restrict_to(add_box, *region.box);
  if (region.lasso) restrict_to(add_lasso, *region.lasso);
  return mask;
}

Runs choose_pieces(const VoxelMask& mask, const Recipe& recipe, const RecipeContext& context) {
  const Pieces pieces(mask);
  if (pieces.runs.empty()) return {};
  std::vector<bool> chosen(pieces.sizes.size(), !recipe.keep);
  if (recipe.keep && recipe.keep->largest) chosen[std::ranges::max_element(pieces.sizes) - pieces.sizes.begin()] = true;
  if (recipe.keep && !recipe.keep->at.empty()) {
    // A point that was picked on the surface lies between voxels, and the steps before may have worn that away.
    const double radius = length(context.grid.spacing()) + recipe.open.value_or(0) + recipe.shrink.value_or(0);
    const HostMask voxels = mask.download();
    for (const Vector& point : recipe.keep->at) {
      const std::optional<Int3> voxel = nearest_voxel(voxels, context.grid, point, radius);
      if (voxel) chosen[pieces.at(*voxel)] = true;
      if (!voxel) context.reject("keep: the point " + describe_miss(point, recipe.range, context));
    }
  }
  for (std::size_t piece = 0; recipe.min_volume && piece < chosen.size(); ++piece) {
    const double volume = static_cast<double>(pieces.sizes[piece]) * context.grid.voxel_volume();
    if (volume * (1 + 1e-6) < *recipe.min_volume) chosen[piece] = false;
  }
  return pieces.united(chosen);
}

/// The range whose isosurfaces bound the result: its own, or the one that all the parts that it lies within have.
std::optional<ValueRange> bounding_range(const Recipe& recipe, const NamedParts& named) {
  if (recipe.grow.value_or(0) != recipe.shrink.value_or(0)) return std::nullopt;
  std::optional<ValueRange> range = recipe.range;
  for (std::size_t i = 0; !recipe.range && i < recipe.within.size(); ++i) {
    for (const SharedVoxels& part : named[i]) {
      if (!part->range || (range && range != part->range)) return std::nullopt;
      range = part->range;
    }
  }
  return range;
}

}  // namespace

std::optional<Int3> nearest_voxel(const HostMask& mask, const VoxelGrid& grid, const Vector& point, double radius) {
  const VoxelBox box = VoxelBox::around(grid.to_world, to_glm(point), radius).within(VoxelBox::of(grid.size));
  std::optional<Int3> nearest;
  for (int i = 0; i < static_cast<int>(box.count()); ++i) {
    const Int3 voxel = box.first + cell_at(box.size(), i);
    if (!mask.at(voxel)) continue;
    if (const double apart = length(grid.to_world(to_glm(voxel)) - to_glm(point)); apart <= radius)
      std::tie(nearest, radius) = std::pair(voxel, apart);
  }
  return nearest;
}

std::string describe_miss(const Vector& point, const std::optional<ValueRange>& range, const RecipeContext& context) {
  const std::string place = fmt::format("[{:g}]", fmt::join(point, ", "));
  const glm::dvec3 voxel = glm::round(inverse(context.grid.to_world)(to_glm(point)));
  if (glm::clamp(voxel, glm::dvec3(0), to_glm(context.grid.size) - 1.0) != voxel)
    return place + " lies outside the volume";
  const auto [x, y, z] = vec_cast<std::uint16_t>(voxel);
  const double value =
      mean_value(*context.device, context.scan, context.grid, {context.grid, {{x, y, z, 1}}}).value_or(0);
  if (range && (value < range->at(0) || value > range->at(1)))
    return fmt::format("{} has the value {:.5g}, outside the range {:g}", place, value, fmt::join(*range, " to "));
  return place + " lies outside what the part's other keys leave of it";
}

std::vector<SharedVoxels> run_recipe(const Recipe& recipe, const NamedParts& named, const RecipeContext& context) {
  Device& device = *context.device;
  const VoxelGrid& grid = context.grid;
  const auto [low, high] = recipe.range.value_or(ValueRange{});
  VoxelMask mask = recipe.range
                       ? select_range(device, context.scan.voxels, {static_cast<float>(low), static_cast<float>(high)})
                       : VoxelMask(device, grid.size).complement();
  Runs runs = mask.download().runs();
  if (runs.empty()) {
    context.reject(fmt::format("it is empty: no voxel has a value from {:g} to {:g}; the scan's run from {:g} to {:g}",
                               low, high, context.scan.low, context.scan.high));
    return {};
  }

  const auto step = [&](const char* key, bool wanted, const auto& change) {
    if (!wanted || runs.empty()) return;
    change();
    runs = mask.download().runs();
    if (runs.empty()) context.reject(fmt::format("it is empty after {}", key));
  };
  const auto morph = [&](const char* key, const std::optional<double>& radius, const auto& operation) {
    step(key, radius > 0, [&] {
      if (const double voxel = std::ranges::min(to_vector(grid.spacing())); *radius < 0.999 * voxel)
        context.notice(
            fmt::format("{} does nothing, since {:g} mm is less than a voxel of {:.3g} mm", key, *radius, voxel));
      mask = about(context.task.name + ": " + key,
                   [&] { return operation(mask, {*radius, grid.to_world.linear}, context.task); });
    });
  };
  const auto combine = [&](SetOp op, const std::vector<PartRegion>& regions, std::size_t first) {
    VoxelMask any(device, grid.size);
    for (std::size_t i = 0; i < regions.size(); ++i) {
      any.combine(SetOp::unite, about(context.task.name, [&] {
                                  return select_region(regions[i], named[first + i], context);
                                }).view());
    }
    mask.combine(op, any.view());
  };
  step("within", !recipe.within.empty(), [&] { combine(SetOp::intersect, recipe.within, 0); });
  step("without", !recipe.without.empty(), [&] { combine(SetOp::subtract, recipe.without, recipe.within.size()); });
  morph("open", recipe.open, opened);
  morph("shrink", recipe.shrink, eroded);
  step(recipe.min_volume ? "min_volume" : "keep", recipe.keep || recipe.min_volume,
       [&] { mask = mask_of(context, choose_pieces(mask, recipe, context)); });
  morph("grow", recipe.grow, dilated);
  morph("close", recipe.close, closed);
  step("fill", recipe.fill == true, [&] { mask = with_holes_filled(mask); });
  if (runs.empty()) return {};

  std::vector<Runs> each;
  if (recipe.split == true) {
    const Pieces pieces(mask);
    if (pieces.sizes.size() > max_parts) {
      context.reject(fmt::format("split: it has {} pieces, and a volume may have {} parts; set a min_volume",
                                 pieces.sizes.size(), max_parts));
      return {};
    }
    each = pieces.split();
  } else {
    each.push_back(std::move(runs));
  }
  std::vector<SharedVoxels> parts;
  parts.reserve(each.size());
  for (Runs& own : each)
    parts.push_back(std::make_shared<PartVoxels>(grid, std::move(own), bounding_range(recipe, named)));
  return parts;
}

}  // namespace burin
