#pragma once

#include <burin/stages.h>

#include "cuda/hatch/replaced.h"
#include "cuda/runtime/image.h"

namespace burin {

/// Calls a program's own stages for one surface. Where there is none, it does nothing.
class ReplacedStages {
 public:
  ReplacedStages(Device& device, const Stages& stages) : stages_(&stages), planes_(device), seeds_(device) {}

  void change_directions(const GBuffer& surface, const DirectionField& directions);
  void ask_for_seeds(const DirectionField& directions, const std::function<std::vector<StrokeLayer>()>& layers);
  /// Those last given, the most important first; or null.
  [[nodiscard]] const Buffer<Seed>* seeds() const { return stages_->seeds ? &seeds_ : nullptr; }

 private:
  PlanarImage unpack(const DirectionField& directions);

  const Stages* stages_;
  Image<float> planes_;
  Buffer<Seed> seeds_;
};

}  // namespace burin
