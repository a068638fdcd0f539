#include "host/render/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/warp/sampling.h"
#include "host/render/resolve.h"
#include "host/render/sampling.h"
#include "host/scene/surfaces.h"

namespace burin {

Pipeline::Pipeline(Device& device, const Scene& loaded)
    : device_(&device), lists_(device), inside_(device), sheet_(device, lists_), color_(device), pick_skip_(device) {
  for (const SceneVolume& entry : loaded.volumes) volumes_.emplace_back(device, entry.voxels.value());
  surfaces_.emplace_back(device, lists_);
}

bool Pipeline::holds(const Scene& loaded) const {
  return std::ranges::equal(
      volumes_, loaded.volumes, {}, [](const ResidentVolume& own) { return std::optional(own.volume()); },
      &SceneVolume::voxels);
}

void Pipeline::deform(const Scene& scene) {
  for (std::size_t i = 0; i < volumes_.size(); ++i)
    volumes_[i].deform(scene.volumes[i].deform, scene.time, scene.slice);
}

ResidentVolume& Pipeline::volume(int index) {
  if (index < 0 || index >= std::ssize(volumes_))
    throw Error(fmt::format("there is no volume {}; the scene's are 0 to {}", index, volumes_.size() - 1));
  return volumes_[index];
}

Float2 Pipeline::slab_depths(const Frame& frame, int slab, int slabs) {
  if (slabs == 1) return {0, no_depth};
  const double iso = frame.scene.volumes[0].iso.value();
  hull_input_.update({iso, frame.volume.revision()}, [&] { hull_ = frame.volume.hull_points(values_from(iso)); });
  Float2 all{no_depth, 0};
  for (const Double3& point : hull_) {
    const float depth = dot(frame.camera.to_view.z, vec_cast<float>(point) - frame.camera.eye);
    all = {min(all.x, depth), max(all.y, depth)};
  }
  const auto boundary = [&](int i) { return mix(all.x, all.y, to_float(i) / to_float(slabs)); };
  return {slab == 0 ? 0 : boundary(slab), boundary(slab + 1)};
}

void Pipeline::update_strokes(const Scene& scene, Shot shot) {
  const std::uint64_t revision = std::ranges::max_element(volumes_, {}, &ResidentVolume::revision)->revision();
  strokes_input_.update({scene, shot, revision}, [&, follows = strokes_input_.input().has_value()] {
    const std::vector<PlannedSurface> plan = plan_surfaces(scene);
    while (surfaces_.size() < plan.size()) surfaces_.emplace_back(*device_, lists_);
    sheet_.begin(scene);
    std::vector<int> first_layers;
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      SurfaceDrawing& surface = surfaces_[i];
      surface.keep_lines_for(i < plan.size() ? plan[i].scene : scene, follows && i < plan.size() ? shot : Shot::still);
      if (i >= plan.size()) continue;
      const Frame frame{*device_, plan[i].scene, volumes_[plan[i].volume]};
      first_layers.push_back(
          sheet_.add_layers(SurfaceDrawing::layers_of(frame.scene), plan[i].pen, frame.scene.pen.brush.value()));
      surface.cast(frame, slab_depths(frame, plan[i].slab, plan[i].slabs));
      surface.measure(frame);
      if (frame.scene.pen.wash > 0 || frame.scene.contour.raw.value()) surface.lay_wash(frame, sheet_.underlay());
    }
    lists_.fill_until_all_fit([&] {
      const Strokes strokes = sheet_.prepare();
      for (std::size_t i = 0; i < plan.size(); ++i)
        surfaces_[i].draw({*device_, plan[i].scene, volumes_[plan[i].volume]}, first_layers[i], strokes);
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
  const Frame frame{*device_, scene, volume()};
  if (has_surface(scene.style)) {
    surfaces_[0].cast(frame).shade(frame, color);
  } else if (scene.style == Style::mip) {
    inside_.project_maximum(frame, color);
  } else if (scene.volumes.size() > 1) {
    inside_.composite_several(frame, volumes_, color);
  } else {
    inside_.composite(frame, color);
  }
  if (scene.slice && scene.slice->show && scene.style != Style::mip) {
    const Levels& levels = volume().levels();
    launch(*device_, over(frame.size),
           ShowSlice{volume().warped(),
                     frame.camera,
                     float3_of(scene.slice->point),
                     normalize(float3_of(scene.slice->normal)),
                     {static_cast<float>(levels.low), static_cast<float>(levels.high)},
                     color});
  }
  return color;
}

Drawing Pipeline::strokes(const Scene& scene, Shot shot) {
  update_strokes(scene, shot);
  return sheet_.read();
}

StageImage Pipeline::stage(const Scene& scene, Stage stage) {
  const PlannedSurface innermost = plan_surfaces(scene).at(0);
  const Frame frame{*device_, innermost.scene, volumes_[innermost.volume]};
  surfaces_[0].cast(frame);
  return surfaces_[0].stage(frame, stage);
}

std::vector<PlacedLine> Pipeline::lines(const Scene& scene) {
  update_strokes(scene, Shot::still);
  return surfaces_[0].lines();
}

std::optional<Vector> Pipeline::pick(const Scene& scene, const Float2& pixel, PickRule rule, int index) {
  ResidentVolume& resident = volume(index);
  Scene alone = scene;
  alone.volumes = {scene.volumes[index]};
  const Frame frame{*device_, alone, resident};
  if (rule != PickRule::visible) {
    resolve_values(alone.volumes[0], resident.levels());
    return pick_by_rule(frame, alone.volumes[0].transfer, rule, pixel);
  }
  if (has_surface(scene.style)) return pick_surface(frame, pick_skip_, outermost_iso(alone), pixel);

  const ColorView color = color_.resize(frame.size);
  scene.style == Style::mip ? inside_.project_maximum(frame, color) : inside_.composite(frame, color);
  const Planes depth = inside_.depth();
  float z = no_depth;
  device_->download(
      &z, &depth(clamp(to_int(pixel.x), 0, depth.size.x - 1), clamp(to_int(pixel.y), 0, depth.size.y - 1)), sizeof z);
  return is_surface(z) ? std::optional(to_vector(frame.camera.world_point(pixel, z))) : std::nullopt;
}

}  // namespace burin
