#include "host/raycast/body_caster.h"

#include <algorithm>
#include <numeric>

#include "cuda/runtime/launch.h"

namespace burin {
namespace {

/// The bins that a box reaches, and how near it comes.
struct Footprint {
  BodyBins::Entry entry;
  Int2 first, last;
};

Footprint footprint_of(const Frame& frame, const std::array<glm::dvec3, 8>& corners, int body, const Int2& bins) {
  Float2 low{1e30F, 1e30F};
  Float2 high = -low;
  float min_depth = no_depth;
  for (const glm::dvec3& corner : corners) {
    const Float3 seen = frame.camera.to_view * (vec_cast<float>(corner) - frame.camera.eye);
    if (seen.z <= 1e-3F) return {{body, 0}, {}, bins - Int2{1, 1}};
    const Float2 pixel = frame.camera.pixel_of(seen);
    low = {min(low.x, pixel.x), min(low.y, pixel.y)};
    high = {max(high.x, pixel.x), max(high.y, pixel.y)};
    min_depth = min(min_depth, seen.z);
  }
  const auto bin = [](float pixel, int count) {
    return to_int(std::floor(clamp(pixel / BodyBins::side, -1.0F, to_float(count))));
  };
  return {{body, min_depth},
          {max(bin(low.x, bins.x), 0), max(bin(low.y, bins.y), 0)},
          {min(bin(high.x, bins.x), bins.x - 1), min(bin(high.y, bins.y), bins.y - 1)}};
}

}  // namespace

SkipMap& BodyCaster::skip_map(const PlannedBody& body) {
  return skip_maps_.try_emplace({body.volume, body.segment, body.surface}, on_device_.device()).first->second;
}

BodyBins BodyCaster::sort_into_bins(const Frame& frame) {
  const Int2 bins{divide_up(frame.size.x, BodyBins::side), divide_up(frame.size.y, BodyBins::side)};
  std::vector<Footprint> footprints;
  footprints.reserve(planned_.size());
  for (int body = 0; body < std::ssize(planned_); ++body)
    footprints.push_back(footprint_of(frame, frame.content.volume_of(planned_[body]).corners(), body, bins));
  std::ranges::stable_sort(footprints, std::greater(), [](const Footprint& own) { return own.entry.min_depth; });
  const auto for_each_entry = [&](const auto& visit) {
    for (const auto& [entry, first, last] : footprints) {
      for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) visit(y * bins.x + x, entry);
      }
    }
  };
  // A counting sort, which fills each bin from its end.
  std::vector<int> starts(bins.x * bins.y + 1);
  for_each_entry([&](int bin, const BodyBins::Entry& /*entry*/) { ++starts[bin]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<BodyBins::Entry> entries(starts.back());
  for_each_entry([&](int bin, const BodyBins::Entry& entry) { entries[--starts[bin]] = entry; });
  bin_starts_.upload(starts);
  bin_entries_.upload(entries);
  return {bin_starts_.data(), bin_entries_.data(), bins.x};
}

void BodyCaster::cast(const Frame& frame, const std::vector<PlannedBody>& bodies, const GBuffer& out,
                      const Float2& slab, const PlanarImage& occluder) {
  planned_ = bodies;
  bodies_.clear();
  bool plain = true;
  float finest = 1e3F;
  for (const PlannedBody& body : bodies) {
    DeviceVolume& volume = frame.content.volume_of(body);
    const WarpedField& field = volume.warped();
    const float voxel_mm = frame.content.voxel_mm(body);
    bodies_.push_back({field,
                       body.prefilter ? volume.coarse() : field,
                       {},
                       frame.scene.skip ? skip_map(body).update(volume, values_from(body.iso)) : nullptr,
                       static_cast<float>(body.iso),
                       static_cast<float>(frame.scene.step) * voxel_mm,
                       body.segment >= 0});
    plain = plain && field.chain.count == 0 && !field.reshaped;
    finest = min(finest, voxel_mm);
  }
  on_device_.upload(bodies_);

  const auto cast_as = [&]<class AnyField>(std::type_identity<AnyField> /*kind*/, const Body* on_device,
                                           const Body* first, const RayShare& share) {
    CastSurface<AnyField> kernel{on_device,      {},          frame.camera, {},   slab, occluder,
                                 0.05F * finest, frame.light, out,          share};
    if (bodies.size() == 1) {
      RaySetup<AnyField> rays{
          field_as<AnyField>(first->field), {}, frame.camera, first->step_mm, first->block_distance, share};
      skip_map(bodies[0]).prepass(rays, frame.size);
      kernel.ray_start = rays.ray_start;
    } else {
      kernel.bins = sort_into_bins(frame);
    }
    launch(frame.device, over(frame.size), kernel);
  };
  RayShare share;
  if (DeviceVolume* only = bodies.size() == 1 ? &frame.content.volume_of(bodies[0]) : nullptr;
      only != nullptr && (!plain || only->is_sculpted())) {
    share.bins = only->edited_bins(frame.camera, frame.size);
    if (share.bins.data != nullptr) {
      Body unedited = bodies_[0];
      unedited.field.source = only->field();
      if (!bodies[0].prefilter) unedited.lit.source = only->field();
      unedited_.upload({&unedited, 1});
      cast_as(std::type_identity<Field>(), unedited_.data(), &unedited, share);
      share.edited = 1;
    }
  }
  if (plain) return cast_as(std::type_identity<Field>(), on_device_.data(), bodies_.data(), share);
  cast_as(std::type_identity<WarpedField>(), on_device_.data(), bodies_.data(), share);
}

const Body* BodyCaster::bodies_with_coarse(const DeviceScene& content) {
  for (std::size_t i = 0; i < bodies_.size(); ++i) bodies_[i].coarse = content.volume_of(planned_[i]).coarse();
  on_device_.upload(bodies_);
  return bodies();
}

}  // namespace burin
