#include "host/surface/window_maps.h"

#include <algorithm>
#include <span>

#include "host/output/formats.h"

namespace burin {
namespace {

/// Binomial, in place.
void blur_map(std::span<float> map, const Int2& size, int passes) {
  std::vector<float> before(map.size());
  for (int pass = 0; pass < 2 * passes; ++pass) {
    std::ranges::copy(map, before.begin());
    const Int2 way{pass % 2, 1 - pass % 2};
    for (int i = 0; i < size.x * size.y; ++i) {
      const auto beside = [&](int sign) {
        return before[clamp(i / size.x + sign * way.y, 0, size.y - 1) * size.x +
                      clamp(i % size.x + sign * way.x, 0, size.x - 1)];
      };
      map[i] = 0.5F * before[i] + 0.25F * (beside(-1) + beside(1));
    }
  }
}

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
  const Int2 size{2 * to_int(covered.x / cell) + 9, 2 * to_int(covered.y / cell) + 9};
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
  const auto keep_highest = [&](int pixel, const Float3& seen) {
    if (seen.z < heights[pixel]) return;
    heights[pixel] = seen.z;
    rims[pixel] = min(rim({seen.x, seen.y}), far);
  };
  for (int i = 0; i < cells * cells; ++i) {
    const int u = i % cells;
    const int v = i / cells;
    rasterise({corner(u, v), corner(u + 1, v), corner(u + 1, v + 1)}, size, keep_highest);
    rasterise({corner(u, v), corner(u + 1, v + 1), corner(u, v + 1)}, size, keep_highest);
  }
  // Heights go on beyond the grid, so that blurring them bends nothing.
  for (const int way : {1, -1, size.x, -size.x}) {
    for (int k = std::abs(way), count = size.x * size.y; k < count; ++k) {
      const int i = way > 0 ? k : count - 1 - k;
      if (heights[i] == unseen && (std::abs(way) > 1 || i / size.x == (i - way) / size.x))
        heights[i] = heights[i - way];
    }
  }
  blur_map(rims, size, cutaway.mask.empty() ? 1 : 6);
  blur_map(heights, size, 6);
  return window;
}

}  // namespace burin
