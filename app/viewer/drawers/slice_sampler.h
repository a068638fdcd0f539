// Samples slices of the edited, undeformed volume, on the worker.
#pragma once

#include "host/render/render_state.h"

namespace burin::viewer {

/// Row by row from the top.
struct SliceSamples {
  std::array<int, 2> size{};
  std::vector<float> values;
  std::vector<float> paint;  ///< As SampleGrid packs it. Empty if there are no edits.
  std::vector<int> parts;    ///< An index into the next, or -1. Empty if there are no parts.
  std::vector<PartInfo> shown;
  bool values_are_labels = false;

  [[nodiscard]] int part_at(const Float2& pixel) const {
    const bool is_within = pixel.x >= 0 && pixel.y >= 0 && pixel.x < to_float(size[0]) && pixel.y < to_float(size[1]);
    return is_within && !parts.empty() ? parts[to_int(pixel.y) * size[0] + to_int(pixel.x)] : -1;
  }
};

class SliceSampler {
 public:
  /// Through the target of an orthographic camera.
  [[nodiscard]] SliceSamples sample(Renderer& renderer, const Scene& scene, int volume, const Camera& camera,
                                    const std::array<int, 2>& size);

 private:
  struct Run {
    int first, end, part;
  };

  void index(const PartCatalog& catalog);
  void find_parts(const PartCatalog& catalog, const std::vector<PartState>& states, const AffineMap& to_world,
                  SliceSamples& samples);

  std::vector<SharedVoxels> indexed_;
  std::vector<int> row_starts_;  ///< Where the runs of each row of the catalog's grid start.
  std::vector<Run> runs_;
};

}  // namespace burin::viewer
