#pragma once

#include <burin/renderer.h>

#include "host/render/contour_pass.h"
#include "host/render/flow_pass.h"
#include "host/render/line_placer.h"
#include "host/render/sheet.h"
#include "host/render/stages.h"
#include "host/render/volume_pass.h"

namespace burin {

/// Runs a job only when its input differs from that of its last success.
template <class Input>
class Memo {
 public:
  template <class Job>
  void update(const Input& input, const Job& job) {
    if (input_ == input) return;
    input_.reset();
    job();
    input_ = input;
  }

 private:
  std::optional<Input> input_;
};

/// Orders the passes for one volume on one device. Scenes given to it are resolved.
class Pipeline {
 public:
  Pipeline(Device& device, const Volume& volume);

  [[nodiscard]] ResidentVolume& volume() { return volume_; }

  /// The picture stays on the device, until the next call. Strokes are placed at the scene's size, whatever
  /// the number of pixels.
  ColorView draw(Scene scene, const std::array<int, 2>& pixels);
  [[nodiscard]] Drawing strokes(const Scene& scene);
  /// The scene's style must be one that has strokes.
  [[nodiscard]] StageImage stage(const Scene& scene, Stage stage);
  [[nodiscard]] std::vector<PlacedLine> lines(const Scene& scene);

  [[nodiscard]] Probe probe(const Vector& world);
  [[nodiscard]] std::optional<Vector> pick(const Scene& scene, const Float2& pixel);

 private:
  void update_surface(const Frame& frame);
  void update_strokes(const Frame& frame);

  Device* device_;
  ResidentVolume volume_;
  Lists lists_;
  SurfacePass surface_;
  VolumePass inside_;
  FlowPass flow_;
  LinePlacer placer_;
  ContourPass contours_;
  Sheet sheet_;
  Image<int> color_;
  SkipMap pick_skip_;
  Memo<Scene> surface_input_, strokes_input_;
};

}  // namespace burin
