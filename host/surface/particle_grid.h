#pragma once

#include <burin/volume.h>

#include <functional>
#include <optional>
#include <vector>

#include "cuda/runtime/device.h"
#include "cuda/surface/particle_grid.h"

namespace burin {

/// A piece of surface with coordinates in millimetres from its centre: u to the right, and v upward.
struct ParticleGrid {
  NodeLayout layout;
  std::vector<SurfaceParticle> nodes;

  [[nodiscard]] const SurfaceParticle& centre() const { return nodes[layout.index(0, 0)]; }
  /// By a B-spline, which smooths over bumps that are finer than the grid.
  [[nodiscard]] Float3 at(const Float2& place) const;
  [[nodiscard]] const SurfaceParticle& nearest(const Float2& place) const;
  /// The cells that are turned over against the surface's normals.
  [[nodiscard]] int flipped_cells() const;
};

/// Moves particles to the nearest part of the surface. Those that find none within range halt.
[[nodiscard]] std::vector<SurfaceParticle> settle(Device& device, const Isosurface& surface,
                                                  const std::vector<SurfaceParticle>& particles, double max_distance);

/// Whether a point is nearer to a cut face than to the rest of a surface, and within `max_distance` of it.
[[nodiscard]] bool lies_on_cut_face(Device& device, Isosurface surface, const Float3& at, double max_distance);

/// The point of the surface nearest to `at`, heading for `toward`, or else level. Throws if there is none within range.
[[nodiscard]] SurfaceParticle particle_at(Device& device, const Isosurface& surface, const Vector& at,
                                          const std::optional<Vector>& toward, double max_distance);

[[nodiscard]] ParticleGrid span_grid(Device& device, const Isosurface& surface, const SurfaceParticle& centre,
                                     const NodeLayout& layout, int relaxations = 40);

/// A grid whose spine is given, with `2 * layout.half.x + 1` particles. It is not relaxed, so it keeps that curve.
[[nodiscard]] ParticleGrid span_ribs(Device& device, const Isosurface& surface,
                                     const std::vector<SurfaceParticle>& spine, const NodeLayout& layout);

/// A layout of at least these sides, whose nodes are about `spacing` apart unless they would be too many.
[[nodiscard]] NodeLayout layout_for(const Float2& sides, float spacing);

/// A corner of a triangle in a picture, with what is to be interpolated.
struct MappedPoint {
  Float2 at;
  Float3 data;
};

/// Calls `visit` for each pixel of a picture whose centre lies in the triangle.
void rasterise(const std::array<MappedPoint, 3>& triangle, const Int2& size,
               const std::function<void(int pixel, const Float3& data)>& visit);

}  // namespace burin
