#pragma once

#include <burin/stages.h>

#include "host/hatch/geometry_pass.h"
#include "host/hatch/stage_context.h"

namespace burin {

/// Calls a program's own stages for one surface, in the order of these members. Where there is none, it does nothing.
class ReplacedStages {
 public:
  ReplacedStages(Device& device, const Stages& stages)
      : stages_(&stages), context_(device), geometry_(device), planes_(device), ink_(device), seeds_(device) {}

  /// Makes the images that all stages share. `index` is the pass's.
  void begin(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges, int index);
  void change_contours(const SurfacePass& surface, const EdgeImages& edges);
  void change_tone(const PlanarImage& darkness);
  void change_directions(const DirectionField& directions);
  void ask_for_seeds(const DirectionField& directions, const std::function<std::vector<StrokeLayer>()>& layers);
  /// It has no data if there is no such stage.
  [[nodiscard]] PlanarImage ask_for_ink(const DirectionField& directions);
  void change_strokes(const DirectionField& directions, std::vector<StrokeLayer>& layers);

  /// Whether a stage looks at the directions even of a style with no hatching.
  [[nodiscard]] bool need_directions() const { return stages_->ink || stages_->strokes; }
  /// Those last given, the most important first; or null.
  [[nodiscard]] const Buffer<Seed>* seeds() const { return stages_->seeds ? &seeds_ : nullptr; }

 private:
  /// With the direction and the darkness, as planes.
  [[nodiscard]] FlowImages images_with(const DirectionField& directions);

  const Stages* stages_;
  StageContext context_;
  GeometryPass geometry_;
  DeviceVolume* volume_ = nullptr;
  FlowImages images_;
  Image<float> planes_, ink_;
  Buffer<Seed> seeds_;
};

}  // namespace burin
