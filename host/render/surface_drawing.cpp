#include "host/render/surface_drawing.h"

#include "cuda/edit/dress.h"
#include "cuda/stroke/paper.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

/// The scene without the keys that have no bearing on the surface's images. A new key counts until it
/// is listed here, so a stage is never stale.
Scene surface_keys(Scene scene) {
  scene.style = {};
  scene.background = {};
  scene.hatch = {};
  scene.contour = {};
  scene.pen = {};
  scene.print = {};
  scene.volumes[0].labels.clear();
  scene.volumes[0].measures.clear();
  return scene;
}

/// Tone layers, each denser and in darker places than the one before, and then the cross layers.
Layers make_layers(const Hatch& hatch) {
  Layers layers;
  const int tones = hatch.layers.value();
  const int crosses = tones == 0 ? 0 : hatch.cross_layers.value();
  const auto add = [&](float spacing, float threshold, float degrees) {
    layers.items[layers.count++] = make_layer(max(setting(hatch.spacing) * spacing, 1.5F), max(threshold, 0.004F),
                                              degrees, setting(hatch.min_length));
  };
  if (hatch.dots.value() && tones > 0) {
    add(1, setting(hatch.threshold), 0);
    layers.items[0].dots = true;
    return layers;
  }
  // 0, 1, -1, 2, …
  const auto to_and_fro = [](int i) { return to_float(i % 2 == 1 ? (i + 1) / 2 : -i / 2); };
  for (int i = 0; i < tones; ++i) {
    // Layers that ran exactly alike would beat against each other.
    const float dark = to_float(i) / to_float(max(tones - 1, 1));
    add(mix(1.0F, setting(hatch.dark_spacing), dark),
        mix(setting(hatch.threshold), setting(hatch.dark_threshold), dark), 2.5F * to_and_fro(i));
  }
  for (int i = 0; i < crosses; ++i) {
    add(1, mix(setting(hatch.cross_threshold), 0.97F, to_float(i) / to_float(crosses)),
        setting(hatch.cross_angle) * (i % 2 == 0 ? 1.0F : -1.0F) * (i < 2 ? 1 : 0.5F));
  }
  return layers;
}

Hand hatching_hand(const Scene& scene) {
  const float spacing = setting(scene.hatch.spacing);
  const float jitter = setting(scene.hatch.jitter) * spacing;
  const float interval = scene.hatch.length > 0 ? max(setting(scene.hatch.length), 2.0F) * spacing / 1.3F : 0;
  return {interval,      0.3F,
          jitter,        0.3F * jitter,
          jitter,        jitter / max(interval, 1.0F),
          0.5F * jitter, static_cast<std::uint32_t>(scene.seed)};
}

Hand contour_hand(const Scene& scene) {
  const Contour& contour = scene.contour;
  return {contour.interval > 0 ? max(setting(contour.interval), 4.0F) : 0,
          setting(contour.overlap),
          setting(contour.deviation),
          setting(contour.perturbation),
          setting(contour.overshoot),
          static_cast<float>(radians(contour.rotation.value())),
          setting(contour.translation),
          static_cast<std::uint32_t>(scene.seed),
          true};
}

}  // namespace

SurfaceDrawing::SurfaceDrawing(Device& device, Lists& lists, const Stages& stages)
    : surface_(device),
      contours_(device, lists),
      flow_(device),
      replaced_(device, stages),
      placer_(device, lists),
      exact_runs_(lists),
      exact_points_(lists) {}

SurfacePass& SurfaceDrawing::cast(const Frame& frame, const Float2& slab) {
  cast_input_.update({surface_keys(frame.scene), slab, frame.volume.revision()}, [&] {
    placed_.reset();
    surface_.cast(frame, thresholded(frame.scene.volumes[0], frame.scene.volumes[0].iso.value()), slab);
  });
  return surface_;
}

void SurfaceDrawing::keep_lines_for(const Scene& scene, Shot shot) {
  // A draft has another size, and so another spacing in pixels.
  const auto layer_keys = [](Hatch hatch) {
    hatch.spacing.reset();
    return hatch;
  };
  carrying_ = shot == Shot::next && placed_ && layer_keys(placed_->hatch) == layer_keys(scene.hatch) &&
              (placed_->hatch.spacing == scene.hatch.spacing || placed_->size != scene.size);
  if (carrying_) placer_.anchor();
  placed_.reset();
}

void SurfaceDrawing::measure(const Frame& frame, std::uint32_t tags, const ImageView<int>& margins) {
  const Regions regions{surface_.regions(), margins};
  const bool has_regions = regions.region.data != nullptr || margins.data != nullptr || tags != ~0U;
  contours_.measure(frame, surface_);
  if (has_regions)
    launch(frame.device, over(frame.size),
           EdgeRegions{regions, frame.camera, surface_.images().depth, contours_.edges()});
  if (frame.scene.hatch.layers == 0) return;
  flow_.run(frame, surface_, contours_.edges(), setting(frame.scene.hatch.smoothing),
            carrying_ ? Shot::next : Shot::still);
  replaced_.change_flow(surface_.images(), flow_.flow());
  if (has_regions) launch(frame.device, over(frame.size), FlowRegions{regions, tags, flow_.flow()});
  replaced_.ask_for_seeds(flow_.flow(), [&] { return layers_of(frame.scene); });
}

std::vector<StrokeLayer> SurfaceDrawing::layers_of(const Scene& scene) {
  const Layers placed = make_layers(scene.hatch);
  std::vector<StrokeLayer> layers(placed.count + 1, {.kind = LayerKind::contour, .color = scene.pen.color.value()});
  for (int i = 0; i < placed.count; ++i) {
    layers[i].kind =
        placed[i].dots ? LayerKind::stipple : (i < scene.hatch.layers ? LayerKind::hatch : LayerKind::cross);
    layers[i].spacing = std::round(1e4 * placed[i].spacing) / 1e4;
  }
  return layers;
}

void SurfaceDrawing::draw_by(const Frame& frame, const Hand& hand, float step, const Strokes& sheet,
                             const std::function<void(const Strokes&)>& exact) {
  if (hand.interval == 0) return exact(sheet);
  const Strokes lines{exact_runs_.prepare(sheet.runs.capacity), exact_points_.prepare(sheet.points.capacity)};
  exact_runs_.clear();
  exact_points_.clear();
  exact(lines);
  launch(frame.device, lines.runs.each(), SketchStrokes{lines, step, hand, surface_.images().tone, sheet});
}

void SurfaceDrawing::draw(const Frame& frame, int first_layer, const Strokes& sheet) {
  const Scene& scene = frame.scene;
  const Layers layers = make_layers(scene.hatch);
  const Nib nib{setting(scene.hatch.darkness), setting(scene.hatch.swell), setting(scene.pen.opacity)};
  if (layers.count > 0) {
    const DotRule dots{nib.gain};
    const Placement& placement = placer_.place(flow_.flow(), layers, {frame.camera, surface_.images().depth}, carrying_,
                                               dots, scene.seed, replaced_.seeds());
    placed_ = scene;
    if (layers[0].dots) {
      launch(frame.device, placement.lines.each(), InkDots{placement, dots, nib.opacity, first_layer, sheet});
    } else {
      draw_by(frame, hatching_hand(scene), layers[0].step, sheet, [&](const Strokes& strokes) {
        launch(frame.device, placement.lines.each(),
               WidenLines{placement, placer_.spread(), nib, first_layer, strokes});
      });
    }
  }
  if (scene.contour.width == 0 || scene.contour.raw.value()) return;
  constexpr float between_nodes = 1.12F;  // Pixels, on average.
  draw_by(frame, contour_hand(scene), between_nodes, sheet,
          [&](const Strokes& strokes) { contours_.trace(frame, surface_, first_layer + layers.count, strokes); });
}

void SurfaceDrawing::lay_wash(const Frame& frame, const Planes& underlay) {
  const Pen& pen = frame.scene.pen;
  const bool raw = frame.scene.contour.raw.value() && frame.scene.contour.width > 0;
  launch(frame.device, over(frame.size),
         LayWash{surface_.images(), surface_.openness(), float3_of(pen.wash_color.value()), surface_.paint(),
                 setting(pen.wash), raw ? contours_.edges().rim : Planes{}, float3_of(pen.color.value()), underlay});
}

StageImage SurfaceDrawing::stage(const Frame& frame, Stage stage) {
  if (stage == Stage::curvature) return read_curvature(frame, surface_);
  if (stage < Stage::raw_directions) return read_surface_stage(frame.device, surface_, stage);
  contours_.measure(frame, surface_);
  flow_.run(frame, surface_, contours_.edges(), stage == Stage::directions ? setting(frame.scene.hatch.smoothing) : 0,
            Shot::still);
  if (stage == Stage::directions) replaced_.change_flow(surface_.images(), flow_.flow());
  return read_directions(frame.device, flow_.flow());
}

std::vector<PlacedLine> SurfaceDrawing::lines() const {
  const std::vector<LinePoint> points = placer_.points().download();
  std::vector<PlacedLine> lines;
  for (const Line& line : placer_.lines().download()) {
    lines.push_back({line.layer, line.round, {}});
    for (const LinePoint& point : std::span(points).subspan(line.first, line.count))
      lines.back().points.push_back(point.at);
  }
  return lines;
}

}  // namespace burin
