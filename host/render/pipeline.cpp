#include "host/render/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/warp/sampling.h"
#include "host/render/resolve.h"
#include "host/render/sampling.h"
#include "host/scene/surfaces.h"

namespace burin {

Pipeline::Pipeline(Device& device, const Scene& loaded, const std::vector<Volume>& shown, const Stages& stages,
                   Voice voice)
    : device_(&device),
      stages_(&stages),
      voice_(std::move(voice)),
      lists_(device),
      inside_(device),
      sheet_(device, lists_),
      color_(device),
      pick_skip_(device),
      labels_(device),
      label_surface_(device) {
  for (const SceneVolume& entry : loaded.volumes)
    volumes_.emplace_back(device, entry.voxels.value(), shown.at(volumes_.size()));
  surfaces_.emplace_back(device, lists_, stages);
}

void Pipeline::update(const Scene& scene) {
  for (std::size_t i = 0; i < volumes_.size(); ++i) {
    const SceneVolume& entry = scene.volumes[i];
    const auto crops = [](const auto& owner) {
      return std::ranges::count(owner.edits, EditType::crop, &Edit::type) > 0;
    };
    const bool needs_surface = !entry.cutaways.empty() || crops(entry) || std::ranges::any_of(entry.selections, crops);
    volumes_[i].update(entry, needs_surface ? surface_value(entry, scene.style, volumes_[i]) : 0, scene.time,
                       scene.slice, voice_);
  }
}

void Pipeline::update_labels(const Scene& scene, const std::vector<PlannedSurface>& cast) {
  const auto depth_of = [&](int index, double iso) {
    for (std::size_t i = 0; i < cast.size(); ++i) {
      const SceneVolume& entry = cast[i].scene.volumes[0];
      if (cast[i].volume == index && cast[i].slab == 0 && thresholded(entry, entry.iso.value()) == iso)
        return surfaces_[i].surface().images().depth;
    }
    const Scene alone = with_volume_alone(scene, index);
    label_surface_.cast({*device_, alone, volumes_[index]}, iso);
    return label_surface_.images().depth;
  };
  labels_.update(scene, volumes_, depth_of, voice_);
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
    while (surfaces_.size() < plan.size()) surfaces_.emplace_back(*device_, lists_, *stages_);
    sheet_.begin(scene);
    std::vector<int> first_layers;
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
      SurfaceDrawing& surface = surfaces_[i];
      surface.keep_lines_for(i < plan.size() ? plan[i].scene : scene, follows && i < plan.size() ? shot : Shot::still);
      if (i >= plan.size()) continue;
      const Frame frame{*device_, plan[i].scene, volumes_[plan[i].volume]};
      first_layers.push_back(
          sheet_.add_layers(SurfaceDrawing::layers_of(frame.scene), plan[i].pen, frame.scene.pen.brush.value()));
      sheet_.tint(plan[i].pen, surface.cast(frame, slab_depths(frame, plan[i].slab, plan[i].slabs)).paint());
    }
    update_labels(scene, plan);
    const ImageView<int> margins = labels_.margins();
    for (std::size_t i = 0; i < plan.size(); ++i) {
      const Frame frame{*device_, plan[i].scene, volumes_[plan[i].volume]};
      surfaces_[i].measure(frame, plan[i].tags, margins);
      if (frame.scene.pen.wash > 0 || frame.scene.contour.raw.value()) surfaces_[i].lay_wash(frame, sheet_.underlay());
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
    labels_.lay_over(color);
    return color;
  }
  scene.size = pixels;
  strokes_input_ = {};  // The labels and the paint that they go with are about to change.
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
  update_labels(scene, has_surface(scene.style) ? std::vector<PlannedSurface>{{scene}} : std::vector<PlannedSurface>{});
  labels_.lay_over(color);
  return color;
}

Drawing Pipeline::strokes(const Scene& scene, Shot shot) {
  update_strokes(scene, shot);
  constexpr float image_fineness = 4;
  Drawing drawing = sheet_.read();
  drawing.labels = labels_.lettering(image_fineness);
  return drawing;
}

StageImage Pipeline::stage(const Scene& scene, Stage stage) {
  const PlannedSurface innermost = plan_surfaces(scene).at(0);
  const Frame frame{*device_, innermost.scene, volumes_[innermost.volume]};
  strokes_input_ = {};
  surfaces_[0].cast(frame);
  return surfaces_[0].stage(frame, stage);
}

std::vector<PlacedLine> Pipeline::lines(const Scene& scene) {
  update_strokes(scene, Shot::still);
  return surfaces_[0].lines();
}

std::optional<Vector> Pipeline::pick(const Scene& scene, const Float2& pixel, PickRule rule, int index) {
  ResidentVolume& resident = volume(index);
  Scene alone = with_volume_alone(scene, index);
  const Frame frame{*device_, alone, resident};
  if (rule != PickRule::visible) {
    resolve_values(alone.volumes[0], resident.levels());
    return pick_by_rule(frame, alone.volumes[0].transfer, rule, pixel);
  }
  if (has_surface(scene.style)) return pick_surface(frame, pick_skip_, outermost_iso(alone), pixel);

  const Int2 first{clamp(to_int(pixel.x), 0, frame.size.x - 1), clamp(to_int(pixel.y), 0, frame.size.y - 1)};
  const float z = snap(scene, index, first, {1, 1})[0].depth;
  return is_surface(z) ? std::optional(to_vector(frame.camera.world_point(pixel, z))) : std::nullopt;
}

std::vector<Snapped> Pipeline::snap(const Scene& scene, int index, const Int2& first, const Int2& size) {
  ResidentVolume& resident = volume(index);
  const Scene alone = with_volume_alone(scene, index);
  const Frame frame{*device_, alone, resident};
  const Buffer<Snapped> snapped(*device_, static_cast<std::size_t>(size.x) * size.y);
  SnapPixels kernel{resident.warped(),
                    frame.camera,
                    {},
                    {},
                    {},
                    static_cast<float>(scene.step) * resident.field().voxel_mm,
                    first,
                    size,
                    snapped.data()};
  if (has_strokes(scene.style)) {
    // The drawing's outermost surface comes last.
    const std::vector<PlannedSurface> plan = plan_surfaces(scene);
    const auto last = std::ranges::find(plan.rbegin(), plan.rend(), index, &PlannedSurface::volume);
    if (!strokes_input_.input() || std::get<Scene>(*strokes_input_.input()) != scene)
      update_strokes(scene, Shot::still);
    kernel.depth = surfaces_[plan.rend() - last - 1]
                       .cast({*device_, last->scene, resident}, slab_depths(frame, last->slab, last->slabs))
                       .images()
                       .depth;
  } else if (has_surface(scene.style)) {
    strokes_input_ = {};
    kernel.depth = surfaces_[0].cast(frame).images().depth;
  } else {
    const ColorView color = color_.resize(frame.size);
    if (!inside_.holds(frame))
      scene.style == Style::mip ? inside_.project_maximum(frame, color) : inside_.composite(frame, color);
    inside_.describe(frame, kernel);
  }
  launch(*device_, over(size), kernel);
  return snapped.download();
}

}  // namespace burin
