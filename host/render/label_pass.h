#pragma once

#include <map>

#include "host/label/placed_label.h"
#include "host/render/frame.h"

namespace burin {

/// A scene's labels: placed on their surfaces, seen by its camera, and laid over its picture.
class LabelPass {
 public:
  explicit LabelPass(Device& device) : margins_(device), patch_(device) {}

  /// The depths of a volume's surface at a value, for the scene's camera.
  using DepthOf = std::function<Planes(int volume, double iso)>;

  void update(const Scene& scene, std::deque<ResidentVolume>& volumes, const DepthOf& depth_of, const Voice& voice);

  /// Images get `fineness` pixels for each of the scene's.
  [[nodiscard]] std::vector<Lettering> lettering(float fineness) const;
  /// Not zero where strokes must leave the paper bare. It has no data if there are no labels.
  [[nodiscard]] ImageView<int> margins();
  void lay_over(const ColorView& color);

 private:
  struct Entry {
    Memo<std::tuple<Label, double, std::uint64_t>> input;
    std::optional<PlacedLabel> placed;
    const SeenDepths* seen = nullptr;
    Color color{};
  };

  void place(Entry& entry, const Label& label, double iso, ResidentVolume& volume, const std::string& name,
             const Voice& voice);

  std::deque<Entry> entries_;
  std::map<std::pair<int, double>, SeenDepths> depths_;
  Int2 size_;
  float pixel_mm_ = 1;
  Buffer<int> margins_, patch_;
};

}  // namespace burin
