#include "host/render/pipeline.h"

#include "cuda/field/probe.h"
#include "cuda/hatch/widths.h"
#include "cuda/raycast/pick.h"
#include "host/render/resolve.h"

namespace burin {
namespace {

/// The scene without the keys that have no bearing on the surface's images. A new key counts until it
/// is listed here, so a stage is never stale.
Scene surface_keys(Scene scene) {
  scene.style = {};
  scene.background = {};
  scene.hatch = {};
  scene.contour = {};
  scene.print = {};
  return scene;
}

/// The hatch layer, and cross layers that set in one after another as the tone darkens.
Layers make_layers(const Hatch& hatch) {
  Layers layers{.count = 1 + hatch.cross_layers.value()};
  for (int i = 0; i < layers.count; ++i) {
    const float threshold = i == 0 ? 0.1F : mix(0.52F, 0.95F, to_float(i - 1) / to_float(layers.count - 1));
    const int turns = i % 2 == 1 ? (i + 1) / 2 : -i / 2;
    layers.items[i] = make_layer(setting(hatch.spacing), threshold, setting(hatch.cross_angle) * to_float(turns),
                                 setting(hatch.min_length));
  }
  return layers;
}

}  // namespace

Pipeline::Pipeline(Device& device, const Volume& volume)
    : device_(&device),
      volume_(device, volume),
      lists_(device),
      surface_(device),
      inside_(device),
      flow_(device),
      placer_(device, lists_),
      contours_(device, lists_),
      sheet_(device, lists_),
      color_(device),
      pick_skip_(device) {}

void Pipeline::update_surface(const Frame& frame) {
  surface_input_.update(surface_keys(frame.scene), [&] { surface_.cast(frame, frame.scene.volumes[0].iso.value()); });
}

void Pipeline::update_strokes(const Frame& frame) {
  const Scene& scene = frame.scene;
  strokes_input_.update(scene, [&] {
    update_surface(frame);
    contours_.measure(frame, surface_);
    flow_.run(frame, surface_, contours_.edges().outline, setting(scene.hatch.smoothing));

    const Layers layers = make_layers(scene.hatch);
    Drawing blank{.size = scene.size, .paper = scene.background.value()};
    for (int i = 0; i < layers.count; ++i)
      blank.layers.push_back({i == 0 ? LayerKind::hatch : LayerKind::cross, scene.hatch.spacing.value()});
    blank.layers.push_back({LayerKind::contour});
    lists_.fill_until_all_fit([&] {
      const Strokes strokes = sheet_.begin(blank);
      const Placement& placement = placer_.place(flow_.flow(), layers);
      launch(*device_, placement.lines.each(),
             WidenLines{placement, placer_.spread(), setting(scene.hatch.darkness), strokes});
      if (scene.contour.width > 0) contours_.trace(frame, surface_, layers.count, strokes);
    });
  });
}

ColorView Pipeline::draw(Scene scene, const std::array<int, 2>& pixels) {
  if (!has_strokes(scene.style)) scene.size = pixels;
  const Frame frame{*device_, scene, volume_};
  const ColorView color = color_.resize(int2_of(pixels));
  if (has_strokes(scene.style)) {
    update_strokes(frame);
    sheet_.rasterise(color);
  } else if (has_surface(scene.style)) {
    update_surface(frame);
    surface_.shade(frame, color);
  } else if (scene.style == Style::mip) {
    inside_.project_maximum(frame, color);
  } else {
    inside_.composite(frame, color);
  }
  return color;
}

Drawing Pipeline::strokes(const Scene& scene) {
  update_strokes({*device_, scene, volume_});
  return sheet_.read();
}

StageImage Pipeline::stage(const Scene& scene, Stage stage) {
  const Frame frame{*device_, scene, volume_};
  update_surface(frame);
  if (stage < Stage::raw_directions) return read_surface_stage(*device_, surface_, stage);
  contours_.measure(frame, surface_);
  flow_.run(frame, surface_, contours_.edges().outline,
            stage == Stage::directions ? setting(scene.hatch.smoothing) : 0);
  return read_directions(*device_, flow_.flow());
}

std::vector<PlacedLine> Pipeline::lines(const Scene& scene) {
  update_strokes({*device_, scene, volume_});
  const std::vector<LinePoint> points = placer_.points().download();
  std::vector<PlacedLine> lines;
  for (const Line& line : placer_.lines().download()) {
    lines.push_back({line.layer, line.round, {}});
    for (const LinePoint& point : std::span(points).subspan(line.first, line.count))
      lines.back().points.push_back(point.at);
  }
  return lines;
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
  const double iso = scene.volumes[0].iso.value();
  Buffer<Float2> place(*device_);
  const Buffer<Pick> result(*device_, 1);
  place.upload(std::array{pixel});
  launch(*device_, {1},
         PickSurface{frame.rays(pick_skip_, values_from(iso)), static_cast<float>(iso), place.data(), result.data()});
  const Pick pick = result.download()[0];
  return pick.hit ? std::optional(to_vector(pick.world)) : std::nullopt;
}

}  // namespace burin
