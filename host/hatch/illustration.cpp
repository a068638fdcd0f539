#include "host/hatch/illustration.h"

namespace burin {

void Illustration::run_stages(const Scene& scene, Shot shot) {
  begin(scene, shot);

  // Ray casting: depth, normals and lighting.
  for (std::size_t i = 0; i < plan_.size(); ++i) cast(i);
  place_labels(scene);
  const ImageView<int> margins = labels_->margins();

  for (std::size_t i = 0; i < plan_.size(); ++i) {
    // The contour image, and then curvature and the direction field.
    line_work_[i].detect_contours(frame(i), surfaces_[i], margins);
    line_work_[i].compute_directions(frame(i), surfaces_[i], plan_[i].tags, margins);
    composite_wash(i);
  }

  lists_.fill_until_all_fit([&] {
    const Strokes strokes = strokes_.prepare();
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      // Evenly spaced streamlines, and then strokes along them and along the contours.
      line_work_[i].place_streamlines(frame(i), surfaces_[i]);
      line_work_[i].stroke_streamlines(frame(i), surfaces_[i], first_layers_[i], strokes);
      line_work_[i].stroke_contours(frame(i), surfaces_[i], first_layers_[i], strokes);
    }
  });
}

Illustration::Illustration(Device& device, Volumes& volumes, LabelPass& labels)
    : device_(&device), volumes_(&volumes), labels_(&labels), lists_(device), strokes_(device, lists_) {}

void Illustration::update(const Scene& scene, Shot shot) {
  // After a drawing that failed, there are no lines to follow.
  const Shot possible = input_.input() ? shot : Shot::still;
  input_.update({scene, shot, revision_of(*volumes_), stages_revision_}, [&] { run_stages(scene, possible); });
  place_labels(scene);  // Other styles use the same LabelPass.
}

void Illustration::update(const Scene& scene) {
  const std::optional<Input>& last = input_.input();
  update(scene, last && last->scene == scene ? last->shot : Shot::still);
}

void Illustration::replace_stages(Stages stages) {
  stages_ = std::move(stages);
  ++stages_revision_;
}

Frame Illustration::frame(std::size_t surface) const {
  return {*device_, plan_.at(surface).scene, volumes_->at(plan_[surface].volume)};
}

void Illustration::begin(const Scene& scene, Shot shot) {
  plan_ = plan_surfaces(scene);
  while (surfaces_.size() < plan_.size()) {
    surfaces_.emplace_back(*device_);
    line_work_.emplace_back(*device_, lists_, stages_);
  }
  for (std::size_t i = 0; i < line_work_.size(); ++i)
    line_work_[i].anchor_lines(i < plan_.size() ? plan_[i].scene : scene, i < plan_.size() ? shot : Shot::still);
  strokes_.begin(scene);
  first_layers_.clear();
  for (const PlannedSurface& planned : plan_) {
    first_layers_.push_back(
        strokes_.add_layers(stroke_layers_of(planned.scene), planned.pen, planned.scene.pen.brush.value()));
  }
}

void Illustration::cast(std::size_t index) {
  const PlannedSurface& planned = plan_[index];
  const SceneVolume& entry = planned.scene.volumes[0];
  const Frame own = frame(index);
  surfaces_[index].update(own, thresholded(entry, entry.iso.value()), slab_depths(own, planned.slab, planned.slabs));
  strokes_.tint(planned.pen, surfaces_[index].paint());
}

void Illustration::place_labels(const Scene& scene) {
  LabelPass::Depths known;
  for (std::size_t i = 0; i < plan_.size(); ++i) {
    const SceneVolume& entry = plan_[i].scene.volumes[0];
    if (plan_[i].slab == 0)
      known.try_emplace({plan_[i].volume, thresholded(entry, entry.iso.value())}, surfaces_[i].images().depth);
  }
  labels_->update(scene, *volumes_, known);
}

void Illustration::composite_wash(std::size_t index) {
  const Scene& scene = plan_[index].scene;
  const SurfacePass& surface = surfaces_[index];
  if (scene.pen.wash <= 0 && !scene.contour.raw.value()) return;
  const bool raw = scene.contour.raw.value() && scene.contour.width > 0;
  launch(*device_, over(int2_of(scene.size)),
         CompositeWash{surface.images(), surface.visibility(), float3_of(scene.pen.wash_color.value()), surface.paint(),
                       setting(scene.pen.wash), raw ? line_work_[index].edges().contour_image : PlanarImage{},
                       float3_of(scene.pen.color.value()), strokes_.underlay()});
}

Float2 Illustration::slab_depths(const Frame& frame, int slab, int slabs) {
  if (slabs == 1) return {0, no_depth};
  const double iso = frame.scene.volumes[0].iso.value();
  hull_input_.update({iso, frame.volume.revision()}, [&] { hull_ = frame.volume.hull_points(values_from(iso)); });
  Float2 all{no_depth, 0};
  for (const glm::dvec3& point : hull_) {
    const float depth = dot(frame.camera.to_view.z, vec_cast<float>(point) - frame.camera.eye);
    all = {min(all.x, depth), max(all.y, depth)};
  }
  const auto boundary = [&](int i) { return mix(all.x, all.y, to_float(i) / to_float(slabs)); };
  return {slab == 0 ? 0 : boundary(slab), boundary(slab + 1)};
}

}  // namespace burin
