#include "host/label/annotations.h"

#include <algorithm>

#include "host/scene/print.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

/// A label lies on the undeformed surface, and so bends with it. A cut face has no such surface, so a label on one is
/// placed where it is drawn.
PlacedLabel place_label(DeviceScene& content, const PlannedBody& body, Label label, Typesetter& typesetter) {
  Device& device = content.device();
  const WarpedField& field = content.volume_of(body).warped();
  if (field.has_cuts) {
    const std::vector<MappedPosition> drawn =
        forward_map(device, field, {float3_of(label.at), float3_of(label.toward.value_or(label.at))});
    Isosurface surface = content.isosurface({body});
    if (lies_on_cut_face(device, surface, drawn[0].at, max(3 * label.height, 12.0 * surface.voxel_mm))) {
      label.at = to_vector(drawn[0].at);
      if (label.toward) label.toward = to_vector(drawn[1].at);
      surface.cut_faces = true;
      return {device, surface, WarpedField{}, label, typesetter};
    }
  }
  return {device, content.isosurface({body}, FieldStage::cut), field, label, typesetter};
}

}  // namespace

Annotations::Found Annotations::label(const Frame& frame, int index, const SurfaceLayers& drawn,
                                      Typesetter& typesetter) {
  const Scene& scene = frame.scene;
  Label label = scene.volumes[frame.index].labels[index];
  if (label.size) label.height = *label.size * pixels_per_point(scene) * frame.pixel_mm;
  if (label.size && label.font.empty()) label.font = scene.lettering.font;
  label.leader = label.leader || label.place;
  label.place.reset();
  const std::optional<PlannedBody> body = label.iso ? frame.content.scan_body(scene, frame.index, label.iso)
                                                    : frame.content.body_near(scene, frame.index, label.at);
  if (!body) return {};
  Entry& entry = labels_[{frame.index, index}];
  entry.input.update({label, body->iso, frame.content.volume_of(*body).revision()}, [&] {
    try {
      entry.found = {std::make_shared<PlacedLabel>(place_label(frame.content, *body, label, typesetter))};
    } catch (const DeviceFailure&) {
      throw;
    } catch (const Error& error) {
      entry.found = {nullptr, error.what()};
    }
  });
  Found found = entry.found;
  found.body = *body;
  if (found.placed) found.seen = depths_for(frame, *body, drawn);
  return found;
}

const std::vector<NamedMeasurement>& Annotations::measures(const Frame& frame) {
  auto& own = measures_[frame.index];
  SceneVolume volume = frame.scene.volumes[frame.index];
  for (Measure& measure : volume.measures) measure.place.reset();
  own.first.update({volume, frame.scene.style, frame.content.revision()},
                   [&] { own.second = take_measures(frame.content, frame.scene, frame.index); });
  return own.second;
}

std::shared_ptr<const SeenDepths> Annotations::depths_for(const Frame& frame, const PlannedBody& body,
                                                          const SurfaceLayers& drawn) {
  const int layer = drawn.find(body);
  std::shared_ptr<SeenDepths>& seen =
      depths_[layer < 0 ? std::tuple(layer, body.volume, body.iso) : std::tuple(layer, 0, 0.0)];
  if (seen) return seen;
  if (layer < 0) surface_.update(frame, layer_of(body));
  seen = std::make_shared<SeenDepths>(SeenDepths{
      frame.camera, frame.size, download(frame.device, (layer < 0 ? surface_ : drawn[layer]).images().depth)});
  if (layer > 0) {
    std::ranges::transform(seen->depth, download(frame.device, drawn[0].images().depth), seen->depth.begin(),
                           [](float own, float opaque) { return min(own, opaque); });
  }
  return seen;
}

}  // namespace burin
