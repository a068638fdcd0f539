#pragma once

#include "cuda/stroke/sketch.h"
#include "host/base/memo.h"
#include "host/render/contour_pass.h"
#include "host/render/flow_pass.h"
#include "host/render/line_placer.h"
#include "host/render/replaced_stages.h"
#include "host/render/sheet.h"
#include "host/render/stages.h"

namespace burin {

/// All the passes of one surface, from its rays to its strokes.
class SurfaceDrawing {
 public:
  SurfaceDrawing(Device& device, Lists& lists, const Stages& stages);

  /// The surface at the scene's `iso`, between two depths.
  SurfacePass& cast(const Frame& frame, const Float2& slab = {0, no_depth});

  /// Keeps the last frame's lines for a frame of this scene, if they suit it. Call it before cast().
  void keep_lines_for(const Scene& scene, Shot shot);
  /// The images that strokes follow. Call it after cast(). `tags` is as in PlannedSurface, and `margins` as in Regions.
  void measure(const Frame& frame, std::uint32_t tags, const ImageView<int>& margins);
  [[nodiscard]] const SurfacePass& surface() const { return surface_; }
  /// The scene's layers, with no strokes yet.
  [[nodiscard]] static std::vector<StrokeLayer> layers_of(const Scene& scene);
  /// Call it after measure(), within the lists' fill_until_all_fit().
  void draw(const Frame& frame, int first_layer, const Strokes& sheet);
  void lay_wash(const Frame& frame, const Planes& underlay);

  [[nodiscard]] StageImage stage(const Frame& frame, Stage stage);
  [[nodiscard]] std::vector<PlacedLine> lines() const;

 private:
  /// Has `exact` write strokes: straight to the sheet, or to be redrawn there by a hand.
  void draw_by(const Frame& frame, const Hand& hand, float step, const Strokes& sheet,
               const std::function<void(const Strokes&)>& exact);

  SurfacePass surface_;
  ContourPass contours_;
  FlowPass flow_;
  ReplacedStages replaced_;
  LinePlacer placer_;
  List<StrokeRun> exact_runs_;
  List<StrokePoint> exact_points_;
  Memo<std::tuple<Scene, Float2, std::uint64_t>> cast_input_;
  std::optional<Scene> placed_;  ///< The scene whose lines the placer holds, while its depth stands.
  bool carrying_ = false;
};

}  // namespace burin
