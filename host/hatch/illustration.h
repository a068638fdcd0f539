// The hatching pipeline of Gerl, "Volume Hatching for Illustrative Visualization", chapter 3.
#pragma once

#include <deque>

#include "host/hatch/line_work.h"
#include "host/label/label_pass.h"
#include "host/scene/surfaces.h"
#include "host/stroke/stroke_buffer.h"

namespace burin {

/// The drawing of a scene whose style has strokes. run_stages() lists the method's stages.
class Illustration {
 public:
  Illustration(Device& device, Volumes& volumes, LabelPass& labels);

  /// Draws a resolved scene, unless the last drawing had the same inputs.
  void update(const Scene& scene, Shot shot);
  /// The same, but a frame of a film will do as well as a still.
  void update(const Scene& scene);
  void replace_stages(Stages stages);

  // Of the last drawing. Surfaces are in the order of its plan.
  [[nodiscard]] StrokeBuffer& strokes() { return strokes_; }
  [[nodiscard]] const std::vector<PlannedSurface>& plan() const { return plan_; }
  [[nodiscard]] Frame frame(std::size_t surface) const;
  [[nodiscard]] const SurfacePass& surface(std::size_t index) const { return surfaces_.at(index); }
  [[nodiscard]] const LineWork& line_work(std::size_t index) const { return line_work_.at(index); }
  [[nodiscard]] const Stages& replaced_stages() const { return stages_; }

 private:
  struct Input {
    Scene scene;
    Shot shot;
    std::uint64_t volumes, stages;  ///< Revisions.
    bool operator==(const Input&) const = default;
  };

  void run_stages(const Scene& scene, Shot shot);
  void begin(const Scene& scene, Shot shot);
  void cast(std::size_t index);
  void place_labels(const Scene& scene);
  void composite_wash(std::size_t index);
  /// The depths between which a slab lies.
  [[nodiscard]] Float2 slab_depths(const Frame& frame, int slab, int slabs);

  Device* device_;
  Volumes* volumes_;
  LabelPass* labels_;
  Stages stages_;
  std::uint64_t stages_revision_ = 0;
  Memo<Input> input_;
  std::vector<PlannedSurface> plan_;
  std::vector<int> first_layers_;
  Lists lists_;
  std::deque<SurfacePass> surfaces_;
  std::deque<LineWork> line_work_;
  StrokeBuffer strokes_;
  Memo<std::pair<double, std::uint64_t>> hull_input_;
  std::vector<glm::dvec3> hull_;
};

}  // namespace burin
