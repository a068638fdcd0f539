#include "host/surface/window_maps.h"

#include <algorithm>
#include <span>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "cuda/surface/paths.h"
#include "host/base/maps.h"
#include "host/output/formats.h"

namespace burin {
namespace {

/// About how far a place on the grid lies outside the window. A mask tells only the side, as ±`far`.
std::function<float(const Float2&)> rim_of(const Cutaway& cutaway, const Float2& half, float far) {
  if (!cutaway.mask.empty()) {
    const Picture mask = about(cutaway.mask.string(), [&] { return decode_png(read_file(cutaway.mask)); });
    return [size = mask.size, ink = ink_of(mask), half, far](const Float2& place) {
      if (abs(place.x) >= half.x || abs(place.y) >= half.y) return far;
      const int x = min(to_int((0.5F + 0.5F * place.x / half.x) * to_float(size[0])), size[0] - 1);
      const int y = min(to_int((0.5F - 0.5F * place.y / half.y) * to_float(size[1])), size[1] - 1);
      return mix(far, -far, ink[y * size[0] + x]);
    };
  }
  if (cutaway.shape == CutawayShape::rectangle)
    return [half](const Float2& place) { return max(abs(place.x) - half.x, abs(place.y) - half.y); };
  return [half](const Float2& place) {
    const Float2 unit{place.x / half.x, place.y / half.y};
    return (length(unit) - 1) * (length(unit) + 1e-6F) /
           (length(Float2{unit.x / half.x, unit.y / half.y}) + 1e-6F / min(half.x, half.y));
  };
}

/// Where a grid folds over a fork or a hole, its maps jump, and would give a ragged wall. This smooths a map, but for
/// detail of up to `kept`.
void smooth_jumps(std::span<float> map, const Int2& size, float sigma_cells, float kept) {
  std::vector<float> blurred(map.begin(), map.end());
  blur_map(blurred, size, to_int(2 * square(sigma_cells)));
  for (std::size_t i = 0; i < map.size(); ++i) map[i] = blurred[i] + clamp(map[i] - blurred[i], -kept, kept);
}

/// In cells, from each to the nearest marked one.
std::vector<float> distances_to(const std::vector<bool>& marked, const Int2& size) {
  std::vector<float> distances(marked.size(), 1e6F);
  if (std::ranges::find(marked, true) == marked.end()) return distances;
  for (int i = 0; const int nearest : nearest_marked(marked, size)) {
    distances[i] = std::hypot(to_float(i % size.x - nearest % size.x), to_float(i / size.x - nearest / size.x));
    ++i;
  }
  return distances;
}

/// Where a window's rim nears the outline of what it cuts, a thin wall would be left standing. This widens the window
/// to take such walls, up to `thickness` millimetres.
void drop_thin_walls(Device& device, const Isosurface& surface, const CutawayPrism& prism, std::span<float> rims,
                     std::span<const float> heights, float cell, float thickness) {
  constexpr int coarser = 2, levels = 24;
  const Int2 size{prism.size.x, prism.size.y};
  const Int3 nodes{divide_up(size.x, coarser), divide_up(size.y, coarser), levels};
  const float bottom = std::ranges::min(heights) - prism.depth;
  const float rise = (std::ranges::max(heights) - bottom) / (levels - 1);
  Affine<float> to_world = inverse(prism.to_map);
  to_world.offset = to_world(Float3{0, 0, bottom});
  for (Float3* row : {&to_world.linear.x, &to_world.linear.y, &to_world.linear.z})
    *row = {row->x * coarser, row->y * coarser, row->z * rise};
  const Buffer<int> sampled(device, cell_count(nodes));
  launch(device, over(nodes), SampleSides{surface, to_world, nodes, sampled.data()});
  const std::vector<int> sides = sampled.download();

  std::vector<bool> inside(rims.size());
  std::vector<bool> air(rims.size());
  for (int i = 0; i < std::ssize(rims); ++i) {
    inside[i] = rims[i] < 0;
    air[i] = !inside[i];
    for (int z = to_int((heights[i] - prism.depth - bottom) / rise); z < levels && air[i]; ++z)
      air[i] = sides[cell_index(nodes, {i % size.x / coarser, i / size.x / coarser, z})] <= 0;
  }
  const std::vector<float> to_window = distances_to(inside, size);
  const std::vector<float> to_air = distances_to(air, size);
  for (std::size_t i = 0; i < rims.size(); ++i) rims[i] = min(rims[i], (to_window[i] + to_air[i]) * cell - thickness);
}

}  // namespace

WindowMaps map_window(Device& device, const Isosurface& surface, const Cutaway& cutaway) {
  const float voxel = surface.voxel_mm;
  const Float2 half{static_cast<float>(cutaway.width / 2), static_cast<float>(cutaway.height / 2)};
  const float longest = 2 * max(half.x, half.y);
  const float far = max(3 * voxel, longest / 40);
  const auto rim = rim_of(cutaway, half, far);
  const SurfaceParticle centre =
      particle_at(device, surface, cutaway.at, cutaway.toward, max(12 * voxel, 0.5F * min(half.x, half.y)));
  const Float2 covered = half + Float2{far, far};
  const ParticleGrid grid = span_grid(device, surface, centre, layout_for(covered * 2.0F, max(longest / 20, voxel)));

  // The maps' cells are half a voxel wide, where that makes few enough.
  const float cell = max(0.5F * voxel, longest / 256);
  const float thinnest_wall = max(2.5F * voxel, longest / 25);
  const Int2 size{2 * to_int((covered.x + thinnest_wall) / cell) + 9,
                  2 * to_int((covered.y + thinnest_wall) / cell) + 9};
  const Mat3<float> axes{centre.heading * (1 / cell), cross(centre.normal, centre.heading) * (1 / cell), centre.normal};
  const Affine<float> to_map{axes, Float3{to_float(size.x / 2), to_float(size.y / 2), 0} - axes * centre.at};

  WindowMaps window{{to_map,
                     {size.x, size.y, 2},
                     nullptr,
                     static_cast<float>(cutaway.depth),
                     3 * voxel + 0.15F * longest,
                     static_cast<float>(cutaway.spare.value_or(1e30))},
                    std::vector<float>(std::size_t{2} * size.x * size.y, far)};
  const std::span<float> rims(window.maps.data(), window.maps.size() / 2);
  const std::span<float> heights(window.maps.data() + rims.size(), rims.size());
  constexpr float unseen = -1e30F;
  std::ranges::fill(heights, unseen);
  constexpr int cells = 64;
  const auto corner = [&](int u, int v) {
    const Float2 place{covered.x * (2.0F * to_float(u) / cells - 1), covered.y * (2.0F * to_float(v) / cells - 1)};
    const Float3 q = to_map(grid.at(place));
    return MappedPoint{{q.x + 0.5F, q.y + 0.5F}, {place.x, place.y, q.z}};
  };
  std::vector<float> us(rims.size());
  std::vector<float> vs(rims.size());
  const auto keep_highest = [&](int pixel, const Float3& seen) {
    if (seen.z < heights[pixel]) return;
    heights[pixel] = seen.z;
    us[pixel] = seen.x;
    vs[pixel] = seen.y;
  };
  for (int i = 0; i < cells * cells; ++i) {
    const int u = i % cells;
    const int v = i / cells;
    rasterise({corner(u, v), corner(u + 1, v), corner(u + 1, v + 1)}, size, keep_highest);
    rasterise({corner(u, v), corner(u + 1, v + 1), corner(u, v + 1)}, size, keep_highest);
  }
  // Beyond the grid, and where the surface has turned away, the window goes on as if that were flat.
  std::vector<bool> mapped(heights.size());
  for (std::size_t i = 0; i < heights.size(); ++i) mapped[i] = heights[i] != unseen;
  if (std::ranges::find(mapped, true) == mapped.end()) {  // It is smaller than a cell.
    std::ranges::fill(heights, 0.0F);
    return window;
  }
  for (int i = 0; const int nearest : nearest_marked(mapped, size)) {
    const Float2 beyond{to_float(i % size.x - nearest % size.x), to_float(i / size.x - nearest / size.x)};
    heights[i] = heights[nearest];
    us[i] = us[nearest] + beyond.x * cell;
    vs[i++] = vs[nearest] + beyond.y * cell;
  }
  for (const std::span<float> map : {std::span(us), std::span(vs), heights})
    smooth_jumps(map, size, min(longest / 40 / cell, 5.0F), 0.25F * voxel);
  for (std::size_t i = 0; i < rims.size(); ++i) rims[i] = min(rim({us[i], vs[i]}), far);
  if (!cutaway.spare) drop_thin_walls(device, surface, window.cut, rims, heights, cell, thinnest_wall);
  blur_map(rims, size, cutaway.mask.empty() ? 1 : 6);
  blur_map(heights, size, 6);
  return window;
}

}  // namespace burin
