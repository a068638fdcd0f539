#pragma once

#include <map>

#include "host/label/placed_label.h"
#include "host/raycast/surface_pass.h"

namespace burin {

/// A scene's labels: placed on their surfaces, seen by its camera, and laid over its picture.
class LabelPass {
 public:
  LabelPass(Device& device, Diagnostics diagnostics)
      : diagnostics_(std::move(diagnostics)), surface_(device), margins_(device), patch_(device) {}

  /// Depth images for the scene's camera, by volume and isovalue.
  using Depths = std::map<std::pair<int, double>, PlanarImage>;

  /// A surface that has labels and is not among `known` is cast here.
  void update(const Scene& scene, Volumes& volumes, const Depths& known);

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

  void place(Entry& entry, const Label& label, double iso, DeviceVolume& volume, const std::string& name);

  void place_all(const Scene& scene, Volumes& volumes, const Depths& known);

  Diagnostics diagnostics_;
  Memo<std::pair<Scene, std::uint64_t>> input_;
  SurfacePass surface_;
  std::deque<Entry> entries_;
  std::map<std::pair<int, double>, SeenDepths> depths_;
  Int2 size_;
  float pixel_mm_ = 1;
  Buffer<int> margins_, patch_;
};

}  // namespace burin
