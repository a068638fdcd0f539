#pragma once

#include "host/contour/contour_pass.h"
#include "host/hatch/direction_pass.h"
#include "host/hatch/hatch_keys.h"
#include "host/hatch/line_placer.h"
#include "host/hatch/replaced_stages.h"
#include "host/hatch/tone_pass.h"

namespace burin {

/// The stages that turn one G-buffer into strokes of one style, and their memory. Illustration calls them in order.
class LineWork {
 public:
  LineWork(Device& device, Lists& lists, const Stages& stages);

  /// In a film, fixes the last frame's lines to the surface. That frame's G-buffer must still stand.
  void anchor_lines(const Scene& next, Shot shot);
  void detect_contours(const Frame& frame, const SurfacePass& surface, const Regions& regions);
  /// `values_pass` is as in MaskDirections.
  void compute_directions(const Frame& frame, const SurfacePass& surface, const Regions& regions, int values_pass);

  // Call the next three within the lists' fill_until_all_fit().
  void place_streamlines(const Frame& frame, const SurfacePass& surface);
  void stroke_streamlines(const Frame& frame, const SurfacePass& surface, int first_layer, const Strokes& strokes);
  void stroke_contours(const Frame& frame, const SurfacePass& surface, int first_layer, const Strokes& strokes);

  // A program's own stages. See ReplacedStages.
  [[nodiscard]] PlanarImage ask_for_ink() { return replaced_.ask_for_ink(directions_.directions()); }
  void change_strokes(std::vector<StrokeLayer>& layers) { replaced_.change_strokes(directions_.directions(), layers); }

  [[nodiscard]] EdgeImages edges() const { return contours_.edges(); }
  [[nodiscard]] const LinePlacer& placer() const { return placer_; }

 private:
  /// Has `exact` write strokes: straight to the drawing, or to a list from which they are sketched with jitter.
  void sketch(const Frame& frame, const PlanarImage& tone, const Jitter& jitter, float step, const Strokes& strokes,
              const std::function<void(const Strokes&)>& exact);

  ContourPass contours_;
  TonePass tone_;
  DirectionPass directions_;
  ReplacedStages replaced_;
  LinePlacer placer_;
  Buffer<Tip> tips_;
  Buffer<WidePoint> wide_points_;
  List<StrokeRun> exact_runs_;
  List<StrokePoint> exact_points_;
  std::optional<Scene> placed_;      ///< The scene whose lines the placer holds.
  std::vector<glm::dvec3> offsets_;  ///< How far an explosion of 1 moves each of its bodies.
  bool reprojecting_ = false;
};

}  // namespace burin
