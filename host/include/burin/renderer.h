#pragma once

#include <burin/drawing.h>

namespace burin {

/// The field at a point, and the shape of the level surface through it.
struct Probe {
  Vector position{};
  double value = 0;
  Vector normal{};        ///< Toward lower values. Zero where the field is flat, and outside it.
  double k1 = 0, k2 = 0;  ///< In 1/mm; k1 ≥ k2, and positive on a bright ball.
  Vector dir1{}, dir2{};
};

/// A `still` depends on its scene alone. In the `next` frame of a film, the strokes of the frame before
/// stay where they were on the surface.
enum class Shot : std::uint8_t { still, next };

/// Draws scenes on one back end. It keeps the volume and each stage's result, and redoes only what a
/// change to the scene outdates. One thread may use it at a time. Every call may throw an Error.
class Renderer {
 public:
  explicit Renderer(const BackendOptions& options = {}, Notify notify = {});
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  /// The same drawing, with its volume loaded and every automatic choice filled in.
  [[nodiscard]] Scene resolve(const Scene& scene);

  [[nodiscard]] Picture draw(const Scene& scene, Shot shot = Shot::still);
  /// Throws for a style that has no strokes.
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot = Shot::still);
  /// Writes .png, .svg, .pdf, or .json for the strokes: all of the files, or none.
  void save(const Scene& scene, const std::vector<std::filesystem::path>& files, Shot shot = Shot::still);

  /// The cameras of a full turn in so many frames, about the up of the scene's camera. A scene without
  /// one is framed so that all of the turn fits.
  [[nodiscard]] std::vector<Camera> turntable(const Scene& scene, int frames);

  [[nodiscard]] Probe probe(const Scene& scene, const Vector& world);
  /// The surface under the centre of a pixel, if any.
  [[nodiscard]] std::optional<Probe> probe_pixel(const Scene& scene, double x, double y);

  /// Never `automatic`.
  [[nodiscard]] Backend backend() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace burin
