// The labels and measures that a scene places in its volumes, found on their surfaces.
#pragma once

#include <map>

#include "host/label/placed_label.h"
#include "host/parts/measures.h"
#include "host/raycast/surface_layers.h"

namespace burin {

/// It keeps each result until that one's keys or its surface change.
class Annotations {
 public:
  explicit Annotations(Device& device) : surface_(device) {}

  struct Found {
    std::shared_ptr<const PlacedLabel> placed;  ///< Null if its part is hidden, or if there is a problem.
    std::string problem;
    std::shared_ptr<const SeenDepths> seen;  ///< The depths that may hide it.
    PlannedBody body;
  };

  /// Call it first for each picture.
  void begin() { depths_.clear(); }
  /// Of the frame's volume. A surface that has labels and is not among the `drawn` ones is cast here.
  [[nodiscard]] Found label(const Frame& frame, int index, const SurfaceLayers& drawn, Typesetter& typesetter);
  [[nodiscard]] const std::vector<NamedMeasurement>& measures(const Frame& frame);
  /// The depths that hide what lies on a body.
  [[nodiscard]] std::shared_ptr<const SeenDepths> depths_for(const Frame& frame, const PlannedBody& body,
                                                             const SurfaceLayers& drawn);

 private:
  struct Entry {
    Memo<std::tuple<Label, double, std::uint64_t>> input;
    Found found;
  };

  SurfacePass surface_;
  std::map<std::pair<int, int>, Entry> labels_;
  std::map<int, std::pair<Memo<std::tuple<SceneVolume, Style, std::uint64_t>>, std::vector<NamedMeasurement>>>
      measures_;
  /// By layer, or by volume and isovalue for a surface that is not drawn.
  std::map<std::tuple<int, int, double>, std::shared_ptr<SeenDepths>> depths_;
};

}  // namespace burin
