// The hatching pipeline of Gerl, "Volume Hatching for Illustrative Visualization", chapter 3.
#pragma once

#include <deque>

#include "host/hatch/line_work.h"
#include "host/label/label_pass.h"
#include "host/stroke/stroke_buffer.h"

namespace burin {

/// The drawing of a scene whose style has strokes. run_stages() lists the method's stages.
class Illustration {
 public:
  Illustration(DeviceScene& content, LabelPass& labels);

  /// Draws a resolved scene, unless the last drawing had the same inputs.
  void update(const Scene& scene, Shot shot);
  /// The same, but a frame of a film will do as well as a still.
  void update(const Scene& scene);
  void replace_stages(Stages stages);

  // Of the last drawing. Passes are in the order of its plan.
  [[nodiscard]] StrokeBuffer& strokes() { return strokes_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const SurfaceLayers& layers() const { return layers_; }
  [[nodiscard]] Frame frame(int pass) const;
  [[nodiscard]] const SurfacePass& surface(int pass) const { return layers_[plan_.passes.at(pass).layer]; }
  [[nodiscard]] const LineWork& line_work(int pass) const { return line_work_.at(pass); }
  [[nodiscard]] const Stages& replaced_stages() const { return stages_; }
  /// Whether it has no strokes, and no surface to colour.
  [[nodiscard]] bool is_blank() const;
  /// Whether there is more under the strokes than flat colours: a wash, a raw contour image, or a program's ink.
  [[nodiscard]] bool has_wash() const { return has_wash_; }
  /// The opacity of a layer's flat colours; 0 if it has none.
  [[nodiscard]] double fill_strength(int layer) const;
  /// Of the opaque layer, if that has flat colours.
  [[nodiscard]] PlanarImage highlights() const { return highlights_.view(); }

 private:
  struct Input {
    Scene scene;
    Shot shot;
    std::uint64_t content, stages;  ///< Revisions.
    bool operator==(const Input&) const = default;
  };

  void run_stages(const Scene& scene, Shot shot);
  void begin(const Scene& scene, Shot shot);
  /// Four planes of paint that colour a pass's ink, or none.
  [[nodiscard]] PlanarImage tint_of(const Scene& scene, int pass) const;
  void choose_pens(const Scene& scene);
  // These two are for a program's own stages.
  void change_strokes(const Scene& scene);
  void composite_ink(int pass, const PlanarImage& ink);
  void composite_wash(int pass, const Regions& regions);
  /// A colour that stands for a number is `flat`, with no highlight.
  void composite_fill(int layer, bool flat);

  DeviceScene* content_;
  LabelPass* labels_;
  Stages stages_;
  std::uint64_t stages_revision_ = 0;
  Memo<Input> input_;
  Plan plan_;
  std::vector<int> first_layers_;  ///< Of each pass's layers of strokes.
  Lists lists_;
  SurfaceLayers layers_;
  std::deque<LineWork> line_work_;
  StrokeBuffer strokes_;
  Image<float> highlights_;
  bool has_wash_ = false;
};

}  // namespace burin
