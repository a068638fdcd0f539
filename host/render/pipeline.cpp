#include "host/render/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/image/antialias.h"
#include "cuda/raycast/slice.h"
#include "cuda/runtime/launch.h"
#include "host/hatch/part_groups.h"
#include "host/scene/keys.h"
#include "host/scene/print.h"
#include "host/scene/surfaces.h"

namespace burin {

Pipeline::Pipeline(Device& device, const std::vector<LoadedVolume>& loaded, const Diagnostics& diagnostics)
    : Pipeline(std::make_shared<DeviceScene>(device, loaded, diagnostics)) {}

Pipeline::Pipeline(std::shared_ptr<DeviceScene> content)
    : shared_content_(std::move(content)),
      labels_(device()),
      illustration_(content_, labels_),
      volume_pass_(device()),
      picking_(device()),
      color_(device()),
      jagged_(device()) {}

Pipeline& Pipeline::aside() {
  if (!aside_) aside_ = std::make_unique<Pipeline>(shared_content_);
  return *aside_;
}

const SurfaceLayers& Pipeline::layers(const Scene& scene) {
  if (has_strokes(scene.style)) {
    illustration_.update(scene);
    return illustration_.layers();
  }
  const bool any = has_surface(scene.style) || std::ranges::any_of(scene.volumes, has_part_surfaces);
  shaded_.update(content_, scene, any ? plan_picture(scene, content_.parts()).layers : std::vector<PlannedLayer>{});
  return shaded_;
}

ColorView Pipeline::draw(Scene scene, const std::array<int, 2>& pixels, Shot shot) {
  const ColorView color = color_.resize(int2_of(pixels));
  if (has_strokes(scene.style)) {
    illustration_.update(scene, shot);
    illustration_.strokes().rasterise(color);
    labels_.composite(color);
    return color;
  }
  // From back to front: what is opaque, the voxels in front of that, and what is see-through.
  scene.lettering.size = lettering_points(scene);
  resample(scene, pixels);
  const Frame frame{content_, scene};
  const SurfaceLayers& surfaces = layers(scene);
  const ColorView jagged = has_surface(scene.style) ? jagged_.resize(color.size) : color;
  if (surfaces.size() > 0) surfaces[0].shade(frame, jagged);
  if (!has_surface(scene.style))
    volume_pass_.draw(content_, scene, surfaces.size() > 0 ? surfaces[0].images().depth : PlanarImage{}, color);
  for (int layer = 1; layer < surfaces.size(); ++layer) surfaces[layer].shade(frame, jagged);
  if (has_surface(scene.style)) launch(device(), over(color.size), Antialias{jagged, color});
  if (scene.slice && scene.slice->show && scene.style != Style::mip && shows_voxels(scene.volumes[0]))
    show_slice(frame, color);
  labels_.update(scene, content_, surfaces, shot, has_surface(scene.style) ? ColorView{} : color);
  labels_.composite(color);
  return color;
}

void Pipeline::show_slice(const Frame& frame, const ColorView& color) {
  const Slice& slice = frame.scene.slice.value();
  const Statistics& statistics = frame.volume.statistics();
  const bool tinted = shaded_.size() > 0 && has_parts(frame.scene.volumes[0]);
  const Float2 window{static_cast<float>(statistics.low), static_cast<float>(statistics.high)};
  launch(device(), over(frame.size),
         ShowSlice{frame.volume.warped(), frame.camera, float3_of(slice.point), normalize(float3_of(slice.normal)),
                   window, tinted ? shaded_[0].images().depth : PlanarImage{},
                   tinted ? shaded_[0].paint() : PlanarImage{}, color});
}

Drawing Pipeline::strokes(const Scene& scene, Shot shot) {
  constexpr float image_fineness = 4;
  illustration_.update(scene, shot);
  Drawing drawing = read_drawing(illustration_, scene);
  drawing.labels = labels_.lettering(image_fineness);
  return drawing;
}

PixelBox Pipeline::drawn_bounds(const Scene& scene) { return labels_.bounds(scene, content_, layers(scene)); }

Arrangement Pipeline::rehearse(const Scene& scene) {
  Scene coarse = coarsen(scene, 1.0 / PartMapper::cell_side(int2_of(scene.size)));
  // Voxels have no G-buffer, so their outermost surface stands in.
  if (!has_surface(coarse.style)) {
    for (int i = 0; i < std::ssize(coarse.volumes); ++i) {
      if (shows_scan_surface(coarse.volumes[i])) coarse.volumes[i].iso = content_.scan_body(scene, i).iso;
    }
    coarse.style = Style::surface;
  }
  rehearsed_.update(content_, coarse, plan_picture(coarse, content_.parts()).layers);
  return labels_.rehearse(coarse, content_, rehearsed_);
}

std::array<int, 2> checked_pixels(const Scene& scene) {
  const std::array<int, 2> pixels = print_pixels(scene);
  if (const int limit = has_strokes(scene.style) ? largest_print : largest_picture; max(pixels[0], pixels[1]) > limit) {
    throw Error(fmt::format("print.dpi: the picture would be {}x{} pixels, and a side may have {}", pixels[0],
                            pixels[1], limit));
  }
  return pixels;
}

}  // namespace burin
