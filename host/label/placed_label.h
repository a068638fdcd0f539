#pragma once

#include "cuda/raycast/projection.h"
#include "host/label/level_text.h"
#include "host/surface/particle_grid.h"

namespace burin {

/// A surface's depths in host memory, and the camera that saw them.
struct SeenDepths {
  Projection camera;
  Int2 size;
  std::vector<float> depth;

  [[nodiscard]] Float2 pixel_of(const Float3& world) const;
  /// Whether no surface lies more than `slack` millimetres in front of a point.
  [[nodiscard]] bool shows(const Float3& world, float slack) const;
};

/// A label's text or image, and its grid on the deformed surface. It does not depend on the camera.
class PlacedLabel {
 public:
  /// `deformed` carries `surface` to where it is drawn. Throws if the label cannot be placed.
  PlacedLabel(Device& device, const Isosurface& surface, const WarpedField& deformed, Label label,
              Typesetter& typesetter);

  [[nodiscard]] const Label& label() const { return label_; }
  [[nodiscard]] const ParticleGrid& grid() const { return grid_; }
  /// Part of it has no surface under it.
  [[nodiscard]] bool overhangs() const { return overhangs_; }
  /// In units of its height.
  [[nodiscard]] Float2 size() const { return size_; }

  /// On the surface, unless none of it is seen. An image gets `fineness` pixels for each of the drawing's.
  [[nodiscard]] std::optional<Lettering> on_surface(const SeenDepths& seen, float fineness) const;
  /// Where a leader ends, unless that point is hidden.
  [[nodiscard]] std::optional<Float2> anchor(const SeenDepths& seen) const;
  /// Level, at a height of `em` pixels.
  [[nodiscard]] Lettering beside(const Float2& middle, float em, float align, const Int2& picture,
                                 float fineness) const;

 private:
  using Place = std::function<Float2(const Float2& millimetres)>;
  [[nodiscard]] Float2 sides() const { return size_ * static_cast<float>(label_.height); }
  [[nodiscard]] Lettering through(const Place& place, const Int2& picture, float fineness) const;
  void map_image(const Place& place, const Int2& picture, float fineness, Lettering& lettering) const;

  Label label_;
  SharedText shape_;
  std::optional<Picture> image_;
  Float2 size_;
  ParticleGrid grid_;  ///< Its nodes' `status` marks those that a cut has removed.
  float voxel_mm_;
  bool overhangs_ = false;
};

}  // namespace burin
