#pragma once

#include <algorithm>
#include <deque>

#include "host/render/label_pass.h"
#include "host/render/surface_drawing.h"
#include "host/render/volume_pass.h"
#include "host/scene/surfaces.h"

namespace burin {

/// Orders the passes for a scene's volumes on one device. A scene given to it is resolved, and is the one
/// last given to update().
class Pipeline {
 public:
  /// `shown` has what is drawn for each of the scene's volumes.
  Pipeline(Device& device, const Scene& loaded, const std::vector<Volume>& shown, const Stages& stages, Voice voice);

  [[nodiscard]] bool holds(const std::vector<Volume>& shown) const {
    return std::ranges::equal(volumes_, shown, {}, &ResidentVolume::shown);
  }
  /// Brings the volumes' edits and warps up to date.
  void update(const Scene& scene);
  [[nodiscard]] std::deque<ResidentVolume>& volumes() { return volumes_; }
  [[nodiscard]] ResidentVolume& volume(int index = 0);

  /// The picture stays on the device, until the next call. Strokes are placed at the scene's size, whatever
  /// the number of pixels.
  ColorView draw(Scene scene, const std::array<int, 2>& pixels, Shot shot = Shot::still);
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot = Shot::still);
  void forget_strokes() { strokes_input_ = {}; }
  /// Of the last drawing.
  [[nodiscard]] bool drew_nothing() const { return sheet_.empty(); }

  /// Of the innermost surface. The scene's style must be one that has strokes.
  [[nodiscard]] StageImage stage(const Scene& scene, Stage stage);
  [[nodiscard]] std::vector<PlacedLine> lines(const Scene& scene);

  [[nodiscard]] std::optional<Vector> pick(const Scene& scene, const Float2& pixel, PickRule rule = PickRule::visible,
                                           int index = 0);
  /// What a box of pixels shows of a volume. It casts rays only if the last picture was another.
  [[nodiscard]] std::vector<Snapped> snap(const Scene& scene, int index, const Int2& first, const Int2& size);

  [[nodiscard]] VolumePass& inside() { return inside_; }

 private:
  /// `cast` lists the surfaces whose depths stand, in the order of the drawings.
  void update_labels(const Scene& scene, const std::vector<PlannedSurface>& cast);
  void update_strokes(const Scene& scene, Shot shot);
  /// The depths between which a slab lies.
  [[nodiscard]] Float2 slab_depths(const Frame& frame, int slab, int slabs);

  Device* device_;
  const Stages* stages_;
  Voice voice_;
  std::deque<ResidentVolume> volumes_;
  Lists lists_;
  std::deque<SurfaceDrawing> surfaces_;
  VolumePass inside_;
  Sheet sheet_;
  Image<int> color_;
  SkipMap pick_skip_;
  LabelPass labels_;
  SurfacePass label_surface_;
  Memo<std::tuple<Scene, Shot, std::uint64_t>> strokes_input_;
  Memo<std::pair<double, std::uint64_t>> hull_input_;
  std::vector<Double3> hull_;
};

}  // namespace burin
