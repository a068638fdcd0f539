#include "host/raycast/body_bins.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "cuda/runtime/launch.h"

namespace burin {
namespace {

/// The cells of a footprint that a box reaches, and how near it comes.
struct BoxInPicture {
  BodyBins::Entry entry;
  Int2 first, last;
};

BoxInPicture box_in_picture(const Frame& frame, const std::array<glm::dvec3, 8>& corners, int body) {
  const Int2 cells{divide_up(frame.size.x, BodyFootprint::side), divide_up(frame.size.y, BodyFootprint::side)};
  Float2 low{1e30F, 1e30F};
  Float2 high = -low;
  float min_depth = no_depth;
  for (const glm::dvec3& corner : corners) {
    const Float3 seen = frame.camera.to_view * (vec_cast<float>(corner) - frame.camera.eye);
    if (seen.z <= 1e-3F) return {{body, 0}, {}, cells - Int2{1, 1}};
    const Float2 pixel = frame.camera.pixel_of(seen);
    low = {min(low.x, pixel.x), min(low.y, pixel.y)};
    high = {max(high.x, pixel.x), max(high.y, pixel.y)};
    min_depth = min(min_depth, seen.z);
  }
  const auto cell = [](float pixel, int count) {
    return to_int(std::floor(clamp(pixel / BodyFootprint::side, -1.0F, to_float(count))));
  };
  return {{body, min_depth},
          {max(cell(low.x, cells.x), 0), max(cell(low.y, cells.y), 0)},
          {min(cell(high.x, cells.x), cells.x - 1), min(cell(high.y, cells.y), cells.y - 1)}};
}

/// Without its offset.
BodyFootprint footprint_of(const Frame& frame, const BoxInPicture& box, const Field& grid) {
  const glm::dmat3 to_voxel = glm::transpose(
      glm::dmat3(to_glm(grid.to_voxel.linear.x), to_glm(grid.to_voxel.linear.y), to_glm(grid.to_voxel.linear.z)));
  const AffineMap to_world = inverse(AffineMap{to_voxel, to_glm(grid.to_voxel.offset)});
  const Mat3<float>& rows = frame.camera.to_view;
  const glm::dmat3 to_view = glm::transpose(glm::dmat3(to_glm(rows.x), to_glm(rows.y), to_glm(rows.z)));
  const glm::dvec3 first_centre = to_world(glm::dvec3(0.5 * block_cells));
  const AffineMap to_block{to_view * to_world.linear * double{block_cells},
                           to_view * (first_centre - to_glm(frame.camera.eye))};
  // A little more than half, against rounding.
  const glm::dvec3 reach = 0.52 * (abs(to_block.linear[0]) + abs(to_block.linear[1]) + abs(to_block.linear[2])) +
                           1e-5 * length(to_block.offset);
  return {box.first, box.last - box.first + Int2{1, 1}, -1, narrow(to_block), vec_cast<float>(reach)};
}

}  // namespace

BodyBins BodySorter::sort(const Frame& frame, const std::vector<PlannedBody>& planned,
                          const std::vector<Body>& bodies) {
  constexpr int max_cells = 1 << 22;
  constexpr float max_block_pixels = 96;  // It bounds the work of one thread.
  std::vector<BoxInPicture> boxes;
  std::vector<BodyFootprint> footprints(bodies.size());
  int cells = 0;
  for (int body = 0; body < std::ssize(bodies); ++body) {
    const BoxInPicture box = box_in_picture(frame, frame.content.volume_of(planned[body]).corners(), body);
    if (box.last.x < box.first.x || box.last.y < box.first.y) continue;
    boxes.push_back(box);
    BodyFootprint& own = footprints[body] = footprint_of(frame, box, bodies[body].field.grid());
    // An eye among the blocks would see others than the outer ones. A selection volume has samples between the usual.
    const bool is_before_eye = box.entry.min_depth > 2 * own.reach.z;
    if (bodies[body].block_distance == nullptr || !is_before_eye || bodies[body].field.refinement > 0 ||
        2 * max(own.reach.x, own.reach.y) > max_block_pixels * frame.camera.pixel_mm(box.entry.min_depth) ||
        cells + own.size.x * own.size.y > max_cells)
      continue;
    own.offset = std::exchange(cells, cells + own.size.x * own.size.y);
  }

  constexpr int cells_in_bin = BodyBins::side / BodyFootprint::side;
  const Int2 bins{divide_up(frame.size.x, BodyBins::side), divide_up(frame.size.y, BodyBins::side)};
  std::ranges::stable_sort(boxes, std::greater(), [](const BoxInPicture& own) { return own.entry.min_depth; });
  const auto for_each_entry = [&](const auto& visit) {
    for (const auto& [entry, first, last] : boxes) {
      for (int y = first.y / cells_in_bin; y <= last.y / cells_in_bin; ++y) {
        for (int x = first.x / cells_in_bin; x <= last.x / cells_in_bin; ++x) visit(y * bins.x + x, entry);
      }
    }
  };
  // A counting sort, which fills each bin from its end.
  std::vector<int> starts(bins.x * bins.y + 1);
  for_each_entry([&](int bin, const BodyBins::Entry& /*entry*/) { ++starts[bin]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<BodyBins::Entry> entries(starts.back());
  for_each_entry([&](int bin, const BodyBins::Entry& entry) { entries[--starts[bin]] = entry; });
  starts_.upload(starts);
  entries_.upload(entries);
  return {starts_.data(), entries_.data(), bins.x,
          cells > 0 ? splat(frame, planned, bodies, footprints, cells) : Footprints{}};
}

Footprints BodySorter::splat(const Frame& frame, const std::vector<PlannedBody>& planned,
                             const std::vector<Body>& bodies, const std::vector<BodyFootprint>& footprints, int cells) {
  std::vector<std::pair<std::uint64_t, float>> input;
  std::size_t all_blocks = 0;
  for (std::size_t body = 0; body < bodies.size(); ++body) {
    const DeviceVolume& volume = frame.content.volume_of(planned[body]);
    input.emplace_back(volume.revision(), bodies[body].iso);
    all_blocks += cell_count(volume.ranges().size);
  }
  if (all_blocks > 1U << 27U) return {};
  const auto list = [&] {
    return ListView<OuterBlock>{blocks_.data(), counters_.data(), counters_.data() + 1, static_cast<int>(all_blocks)};
  };
  blocks_input_.update(input, [&] {
    blocks_.resize(all_blocks);
    counters_.fill_bytes(0);
    for (int body = 0; body < std::ssize(bodies); ++body) {
      const Int3 size = frame.content.volume_of(planned[body]).ranges().size;
      launch(frame.device, over(size), ListOuterBlocks{bodies[body].block_distance, size, body, list()});
    }
  });
  footprints_.upload(footprints);
  depths_.resize(std::bit_ceil(static_cast<unsigned>(cells)));  // So that a turning camera seldom allocates.
  frame.device.fill(depths_.data(), Footprints::far_byte, cells * sizeof(int));
  const Footprints splatted{footprints_.data(), depths_.data()};
  launch(frame.device, list().each(), SplatBlocks{blocks_.data(), frame.camera, splatted});
  return splatted;
}

}  // namespace burin
