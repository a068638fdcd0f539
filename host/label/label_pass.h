#pragma once

#include <map>

#include "host/label/placed_label.h"
#include "host/raycast/surface_layers.h"

namespace burin {

/// A scene's labels: placed on their surfaces, seen by its camera, and laid over its picture.
class LabelPass {
 public:
  explicit LabelPass(Device& device) : surface_(device), margins_(device), patch_(device) {}

  /// A surface that has labels and is not among the `drawn` ones is cast here.
  void update(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn);

  /// Images get `fineness` pixels for each of the scene's.
  [[nodiscard]] std::vector<Lettering> lettering(float fineness) const;
  /// Not zero where strokes must leave the paper bare. It has no data if there are no labels.
  [[nodiscard]] ImageView<int> margins();
  void composite(const ColorView& color);

 private:
  struct Entry {
    Memo<std::tuple<Label, double, std::uint64_t>> input;
    std::optional<PlacedLabel> placed;
    const SeenDepths* seen = nullptr;
    Color color{};
  };

  static void place(Entry& entry, const Label& label, const PlannedBody& body, DeviceScene& content,
                    const std::string& name);
  /// The depths that hide a body's labels.
  [[nodiscard]] const SeenDepths& depths_for(const Frame& frame, const PlannedBody& body, const SurfaceLayers& drawn);

  void place_all(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn);

  Memo<std::pair<Scene, std::uint64_t>> input_;
  SurfacePass surface_;
  std::deque<Entry> entries_;
  /// By layer, or by volume and isovalue for a surface that is not drawn.
  std::map<std::tuple<int, int, double>, SeenDepths> depths_;
  Int2 size_;
  float pixel_mm_ = 1;
  Buffer<int> margins_, patch_;
};

}  // namespace burin
