#include "host/raycast/body_caster.h"

#include "cuda/runtime/launch.h"

namespace burin {

SkipMap& BodyCaster::skip_map(const PlannedBody& body) {
  return skip_maps_.try_emplace({body.volume, body.segment, body.surface}, on_device_.device()).first->second;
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

  // Among many bodies the borders are rough, and a lattice saves nothing.
  const bool adapts =
      bodies.size() == 1 && occluder.data == nullptr && AdaptiveCast::suits(frame, frame.content.volume_of(bodies[0]));
  AdaptiveCast::Launches<GBuffer> launches;
  const auto cast_as = [&]<class AnyField>(std::type_identity<AnyField> /*kind*/, const Body* on_device,
                                           const Body* first, const RayShare& share) {
    CastSurface<AnyField> kernel{on_device,      {},          frame.camera, {},   slab, occluder,
                                 0.05F * finest, frame.light, out,          share};
    if (bodies.size() == 1) {
      RaySetup<AnyField> rays{
          field_as<AnyField>(first->field), {}, frame.camera, first->step_mm, first->block_distance, share};
      if (adapts) rays.ray_start = AdaptiveCast::beams;
      skip_map(bodies[0]).prepass(rays, frame.size);
      kernel.ray_start = rays.ray_start;
    } else {
      kernel.bins = sorter_.sort(frame, bodies, bodies_);
    }
    launches.emplace_back([&frame, kernel](const RayLattice& lattice, const GBuffer& own) mutable {
      kernel.out = own;
      kernel.share.lattice = lattice;
      // Only an exact depth tells whether a pixel lies on an erasure's cut face.
      if (kernel.share.edited == 1) kernel.share.lattice.rough = {};
      launch(frame.device, over(own.depth.size), kernel);
    });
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
  if (plain) {
    cast_as(std::type_identity<Field>(), on_device_.data(), bodies_.data(), share);
  } else {
    cast_as(std::type_identity<WarpedField>(), on_device_.data(), bodies_.data(), share);
  }
  adaptive_.run(frame, launches, adapts, finest, out);
}

const Body* BodyCaster::bodies_with_coarse(const DeviceScene& content) {
  for (std::size_t i = 0; i < bodies_.size(); ++i) bodies_[i].coarse = content.volume_of(planned_[i]).coarse();
  on_device_.upload(bodies_);
  return bodies();
}

}  // namespace burin
