#include "host/render/pipeline.h"

#include "cuda/field/probe.h"
#include "cuda/raycast/pick.h"
#include "host/scene/surfaces.h"

namespace burin {

Pipeline::Pipeline(Device& device, const Volume& volume)
    : device_(&device),
      volume_(device, volume),
      lists_(device),
      inside_(device),
      sheet_(device, lists_),
      color_(device),
      pick_skip_(device) {
  surfaces_.emplace_back(device, lists_);
}

Float2 Pipeline::slab_depths(const Frame& frame, int slab, int slabs) {
  if (slabs == 1) return {0, no_depth};
  const double iso = frame.scene.volumes[0].iso.value();
  hull_input_.update(iso, [&] { hull_ = volume_.hull_points(values_from(iso)); });
  Float2 all{no_depth, 0};
  for (const Double3& point : hull_) {
    const float depth = dot(frame.camera.to_view.z, vec_cast<float>(point) - frame.camera.eye);
    all = {min(all.x, depth), max(all.y, depth)};
  }
  const auto boundary = [&](int i) { return mix(all.x, all.y, to_float(i) / to_float(slabs)); };
  return {slab == 0 ? 0 : boundary(slab), boundary(slab + 1)};
}

void Pipeline::update_strokes(const Scene& scene, Shot shot) {
  strokes_input_.update({scene, shot}, [&, follows = strokes_input_.input().has_value()] {
    const std::vector<PlannedSurface> plan = plan_surfaces(scene);
    while (surfaces_.size() < plan.size()) surfaces_.emplace_back(*device_, lists_);
    sheet_.begin(scene);
    std::vector<int> first_layers;
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      SurfaceDrawing& surface = surfaces_[i];
      surface.keep_lines_for(i < plan.size() ? plan[i].scene : scene, follows && i < plan.size() ? shot : Shot::still);
      if (i >= plan.size()) continue;
      const Frame frame{*device_, plan[i].scene, volume_};
      first_layers.push_back(
          sheet_.add_layers(SurfaceDrawing::layers_of(frame.scene), plan[i].pen, frame.scene.pen.brush.value()));
      surface.cast(frame, slab_depths(frame, plan[i].slab, plan[i].slabs));
      surface.measure(frame);
      if (frame.scene.pen.wash > 0 || frame.scene.contour.raw.value()) surface.lay_wash(frame, sheet_.underlay());
    }
    lists_.fill_until_all_fit([&] {
      const Strokes strokes = sheet_.prepare();
      for (std::size_t i = 0; i < plan.size(); ++i)
        surfaces_[i].draw({*device_, plan[i].scene, volume_}, first_layers[i], strokes);
    });
  });
}

ColorView Pipeline::draw(Scene scene, const std::array<int, 2>& pixels, Shot shot) {
  const ColorView color = color_.resize(int2_of(pixels));
  if (has_strokes(scene.style)) {
    update_strokes(scene, shot);
    sheet_.rasterise(color);
    return color;
  }
  scene.size = pixels;
  const Frame frame{*device_, scene, volume_};
  if (has_surface(scene.style)) {
    surfaces_[0].cast(frame).shade(frame, color);
  } else if (scene.style == Style::mip) {
    inside_.project_maximum(frame, color);
  } else {
    inside_.composite(frame, color);
  }
  return color;
}

Drawing Pipeline::strokes(const Scene& scene, Shot shot) {
  update_strokes(scene, shot);
  return sheet_.read();
}

StageImage Pipeline::stage(const Scene& scene, Stage stage) {
  const Scene innermost = plan_surfaces(scene).at(0).scene;
  const Frame frame{*device_, innermost, volume_};
  surfaces_[0].cast(frame);
  return surfaces_[0].stage(frame, stage);
}

std::vector<PlacedLine> Pipeline::lines(const Scene& scene) {
  update_strokes(scene, Shot::still);
  return surfaces_[0].lines();
}

Probe Pipeline::probe(const Vector& world) {
  Buffer<Float3> point(*device_);
  const Buffer<FieldSample> result(*device_, 1);
  point.upload(std::array{float3_of(world)});
  launch(*device_, {1}, ProbeField{volume_.field(), point.data(), result.data()});
  const auto [value, shape] = result.download()[0];
  return {world, value, to_vector(shape.normal), shape.k1, shape.k2, to_vector(shape.dir1), to_vector(shape.dir2)};
}

std::optional<Vector> Pipeline::pick(const Scene& scene, const Float2& pixel) {
  const Frame frame{*device_, scene, volume_};
  if (!has_surface(scene.style)) {
    draw(scene, scene.size);
    const Planes depth = inside_.depth();
    float z = no_depth;
    device_->download(
        &z, &depth(clamp(to_int(pixel.x), 0, depth.size.x - 1), clamp(to_int(pixel.y), 0, depth.size.y - 1)), sizeof z);
    return is_surface(z) ? std::optional(to_vector(frame.camera.world_point(pixel, z))) : std::nullopt;
  }
  const double iso = outermost_iso(scene);
  Buffer<Float2> place(*device_);
  const Buffer<Pick> result(*device_, 1);
  place.upload(std::array{pixel});
  launch(*device_, {1},
         PickSurface{frame.rays(pick_skip_, values_from(iso)), static_cast<float>(iso), place.data(), result.data()});
  const Pick pick = result.download()[0];
  return pick.hit ? std::optional(to_vector(pick.world)) : std::nullopt;
}

}  // namespace burin
