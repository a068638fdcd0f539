#pragma once

#include <set>

#include "host/label/arrangement.h"

namespace burin {

/// A picture's lettering: arranged, kept clear of strokes, and laid over the picture.
class LabelPass {
 public:
  explicit LabelPass(Device& device)
      : tools_{{}, Annotations(device), PartMapper(device)}, margins_(device), patch_(device) {}

  /// `picture` is as in FindOwners. A label that cannot be placed on its surface is rejected.
  void update(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn, Shot shot,
              const ColorView& picture = {});
  /// Finds out what would fit, and changes nothing.
  [[nodiscard]] Arrangement rehearse(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn);

  [[nodiscard]] const Arrangement& arrangement() const { return arranged_; }
  /// Of the drawing and its labels, in the scene's pixels, after it has been drawn.
  [[nodiscard]] PixelBox bounds(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn);
  [[nodiscard]] Typesetter& typesetter() { return tools_.typesetter; }
  /// Images get `fineness` pixels for each of the scene's.
  [[nodiscard]] std::vector<Lettering> lettering(float fineness) const;
  /// Not zero where strokes must leave the paper bare. It has no data if no text lies on the drawing.
  [[nodiscard]] ImageView<int> margins();
  void composite(const ColorView& color);

 private:
  Memo<std::tuple<Scene, std::uint64_t, Shot>> input_;
  LetteringTools tools_;
  Arrangement arranged_;
  std::set<LabelTrouble> forgiven_;  ///< Rejected, without an exception.
  Buffer<int> margins_, patch_;
};

/// One line for each kind of trouble, with the labels that have it. Invalid ones are rejected, and not among these.
[[nodiscard]] std::vector<std::string> describe(const std::vector<LabelTrouble>& troubles);

}  // namespace burin
