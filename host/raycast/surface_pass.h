#pragma once

#include "cuda/raycast/material.h"
#include "cuda/runtime/image.h"
#include "host/raycast/shadow_pass.h"

namespace burin {

/// The G-buffer of one layer: each pixel's depth, normal, direct light, ambient visibility, part and colour.
class SurfacePass {
 public:
  explicit SurfacePass(Device& device)
      : caster_(device),
        shadows_(device),
        planes_(device),
        raw_normals_(device),
        cell_planes_(device),
        albedo_(device),
        material_(device),
        ids_(device),
        body_looks_(device),
        looks_(device),
        scans_(device),
        extent_(device, 4) {}

  /// Casts rays, unless the last cast had the same inputs. `opaque` hides what lies behind it.
  void update(const Frame& frame, const PlannedLayer& layer, const SurfacePass* opaque = nullptr);
  /// Lights the surface. An opaque layer fills the picture, and a see-through one is composited over it.
  void shade(const Frame& frame, const ColorView& color) const;
  /// Of the cells. See CastShadows. It is made on first use.
  [[nodiscard]] PlanarImage shadow(const Frame& frame) const;

  [[nodiscard]] const PlannedLayer& layer() const { return layer_; }
  [[nodiscard]] GBuffer images() const {
    return {plane(0), plane(1), plane(4), layer_.bodies.size() > 1 ? plane(6) : PlanarImage{}};
  }
  [[nodiscard]] PlanarImage visibility() const { return plane(5); }
  [[nodiscard]] const SurfaceCells& cells() const { return cells_; }
  [[nodiscard]] PlanarImage occluder() const { return occluder_; }
  // These two have no data if all of the layer is drawn alike.
  [[nodiscard]] PlanarImage paint() const { return has_material_ ? material_.view() : PlanarImage{}; }
  [[nodiscard]] ImageView<int> ids() const { return has_material_ ? ids_.view() : ImageView<int>{}; }
  // And these two have none unless the scene asks for them. See SampleMaterial and FadeContext.
  [[nodiscard]] PlanarImage values() const {
    return has_material_ && has_values_ ? material_.view().plane(5) : PlanarImage{};
  }
  [[nodiscard]] PlanarImage presence() const { return fades_ ? material_.view().plane(6) : PlanarImage{}; }
  [[nodiscard]] const Body* bodies() const { return caster_.bodies(); }
  [[nodiscard]] const Body* bodies_with_coarse(const Frame& frame) const {
    return caster_.bodies_with_coarse(frame.content);
  }
  /// The finest of the bodies'.
  [[nodiscard]] float voxel_mm() const { return voxel_mm_; }

 private:
  /// All that a G-buffer depends on.
  struct Input {
    PlannedLayer layer;
    std::vector<std::uint64_t> revisions;  ///< Of the opaque layer, the parts and the bodies.
    Camera camera;
    std::array<int, 2> size;
    Float2 middle;
    Vector light;
    double step;
    bool skip, adaptive, soft_tags;
    Section section;
    double fade;
    bool operator==(const Input&) const = default;
  };

  [[nodiscard]] PlanarImage plane(int index) const { return planes_.view().plane(index); }
  [[nodiscard]] Float2 slab_depths(const Frame& frame);
  /// Returns the plane that marks selection volumes.
  PlanarImage sample_material(const Frame& frame, const GBuffer& raw);
  /// Three planes.
  [[nodiscard]] PlanarImage curvature_colors(const Frame& frame) const;
  void fade_context(const Frame& frame, const GBuffer& raw);
  void sample_cells(const Frame& frame, int side);
  void occlude(const Frame& frame);

  Memo<Input> input_;
  std::uint64_t casts_ = 0;
  PlannedLayer layer_;
  mutable BodyCaster caster_;
  mutable ShadowPass shadows_;
  mutable bool has_shadow_ = false;
  Image<float> planes_, raw_normals_, cell_planes_;
  SurfaceCells cells_;
  mutable Image<float> albedo_;
  Image<float> material_;
  Image<int> ids_;
  Buffer<BodyLooks> body_looks_;
  Buffer<PartLook> looks_;
  Buffer<Field> scans_;
  Buffer<int> extent_;
  PlanarImage occluder_;
  Memo<std::pair<double, std::uint64_t>> hull_input_;
  std::vector<glm::dvec3> hull_;
  float voxel_mm_ = 1;
  bool has_material_ = false, has_values_ = false, fades_ = false;
};

}  // namespace burin
