#include "host/hatch/line_work.h"

#include <utility>

#include "cuda/contour/borders.h"
#include "cuda/runtime/launch.h"
#include "host/scene/print.h"
#include "host/scene/timeline.h"

namespace burin {
namespace {

float lightest_ruling(const Scene& scene) {
  const float coverage = 1.05F * WidenPoints::thinned * min_line_width(scene) / setting(scene.hatch.spacing);
  int percent = 0;
  while (percent < 50 && target_coverage(0.01F * to_float(percent), setting(scene.hatch.darkness)) < coverage)
    ++percent;
  return 0.01F * to_float(percent);
}

}  // namespace

LineWork::LineWork(Device& device, Lists& lists, const Stages& stages)
    : contours_(device, lists),
      tone_(device),
      directions_(device),
      replaced_(device, stages),
      placer_(device, lists),
      tips_(device),
      wide_points_(device),
      exact_runs_(lists),
      exact_points_(lists) {}

void LineWork::anchor_lines(const Scene& next, Shot shot) {
  // A draft has another size, and so another spacing in pixels.
  const auto layer_keys = [](Hatch hatch) {
    hatch.spacing.reset();
    return hatch;
  };
  const std::optional<Scene> last = std::exchange(placed_, std::nullopt);
  reprojecting_ = shot == Shot::next && last && layer_keys(last->hatch) == layer_keys(next.hatch) &&
                  (last->hatch.spacing == next.hatch.spacing || last->size != next.size);
  if (!reprojecting_) return;
  std::vector<Float3> moves;
  moves.reserve(offsets_.size());
  for (const glm::dvec3& offset : offsets_)
    moves.push_back(vec_cast<float>(offset * (explosion_of(next) - explosion_of(*last))));
  placer_.anchor(moves);
}

void LineWork::detect_contours(const Frame& frame, const SurfacePass& surface, const Regions& regions) {
  contours_.measure(frame, surface);
  if (regions.any() || surface.occluder().data != nullptr)
    launch(frame.device, over(frame.size),
           MarkBorders{regions, frame.camera, surface.images(), surface.occluder(), edges()});
  replaced_.begin(frame, surface, edges(), regions.pass);
  replaced_.change_contours(surface, edges());
}

void LineWork::compute_directions(const Frame& frame, const SurfacePass& surface, const Regions& regions,
                                  int values_pass) {
  if (frame.scene.hatch.layers == 0 && !replaced_.need_directions()) return;
  const PlanarImage darkness = tone_.run(frame, surface, edges());
  replaced_.change_tone(darkness);
  directions_.run(frame, surface, edges(), darkness, reprojecting_ ? Shot::next : Shot::still);
  const DirectionField field = directions_.directions();
  replaced_.change_directions(field);
  if (regions.any()) {
    launch(frame.device, over(frame.size),
           MaskDirections{regions, surface.images().normal, frame.light, surface.values(), values_pass,
                          lightest_ruling(frame.scene), frame.scene.section.face != CutFace::blank, field});
  }
  replaced_.ask_for_seeds(field, [&] { return stroke_layers_of(frame.scene); });
}

void LineWork::place_streamlines(const Frame& frame, const SurfacePass& surface) {
  const Scene& scene = frame.scene;
  if (scene.hatch.layers == 0) return;
  placer_.place(directions_.directions(), make_layers(scene.hatch), {frame.camera, surface.images()}, reprojecting_,
                {setting(scene.hatch.darkness)}, scene.seed, replaced_.seeds());
  placed_ = scene;
  offsets_.clear();
  for (const PlannedBody& body : surface.layer().bodies) {
    const PartCatalog* catalog = frame.content.catalog(body.volume);
    offsets_.push_back(body.segment < 0 ? glm::dvec3{} : catalog->voxels(body.segment).center - catalog->center);
  }
}

void LineWork::stroke_streamlines(const Frame& frame, const SurfacePass& surface, int first_layer,
                                  const Strokes& strokes) {
  const Scene& scene = frame.scene;
  if (scene.hatch.layers == 0) return;
  const Placement& placement = placer_.placement();
  const Extent lines = placement.lines.each();
  const StrokeWeight weight{setting(scene.hatch.darkness), setting(scene.hatch.swell), setting(scene.pen.opacity),
                            min_line_width(scene)};
  if (placement.layers[0].dots)
    return launch(frame.device, lines, InkDots{placement, {weight.gain}, weight.opacity, first_layer, strokes});
  const Extent points = placement.ink.points.each();
  tips_.resize(2 * static_cast<std::size_t>(placement.lines.capacity));
  wide_points_.resize(placement.ink.points.capacity);
  launch(frame.device, points, InkPoints{placement, placer_.relaxation(), weight, placer_.scratch(), tips_.data()});
  launch(frame.device, points,
         WidenPoints{placement, placer_.relaxation(), weight, placer_.scratch(), tips_.data(), wide_points_.data()});
  sketch(frame, surface.images().tone, hatch_jitter(scene), placement.layers[0].step, strokes, [&](const Strokes& to) {
    launch(frame.device, lines, StrokeLines{placement, wide_points_.data(), first_layer, to});
  });
}

void LineWork::stroke_contours(const Frame& frame, const SurfacePass& surface, int first_layer,
                               const Strokes& strokes) {
  const Scene& scene = frame.scene;
  if (scene.contour.width == 0 || scene.contour.raw.value()) return;
  constexpr float between_nodes = 1.12F;  // Pixels, on average.
  const int layer = first_layer + make_layers(scene.hatch).count;
  sketch(frame, surface.images().tone, contour_jitter(scene), between_nodes, strokes,
         [&](const Strokes& to) { contours_.trace(frame, surface, layer, to); });
}

void LineWork::sketch(const Frame& frame, const PlanarImage& tone, const Jitter& jitter, float step,
                      const Strokes& strokes, const std::function<void(const Strokes&)>& exact) {
  if (jitter.interval == 0) return exact(strokes);
  const Strokes lines{exact_runs_.prepare(strokes.runs.capacity), exact_points_.prepare(strokes.points.capacity)};
  exact_runs_.clear();
  exact_points_.clear();
  exact(lines);
  launch(frame.device, lines.runs.each(),
         SketchStrokes{lines, step, jitter, min_line_width(frame.scene), tone, strokes});
}

}  // namespace burin
