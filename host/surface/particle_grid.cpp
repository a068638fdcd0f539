#include "host/surface/particle_grid.h"

#include <fmt/format.h>

#include <cmath>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "cuda/surface/particles.h"
#include "host/base/vectors.h"

namespace burin {

Float3 ParticleGrid::at(const Float2& place) const {
  const Int2 size = layout.size();
  const Taps<float, 4> u = cubic_taps(place.x / layout.spacing.x + to_float(layout.half.x), size.x);
  const Taps<float, 4> v = cubic_taps(place.y / layout.spacing.y + to_float(layout.half.y), size.y);
  Float3 sum;
  for (int i = 0; i < 16; ++i) {
    sum = sum + nodes[clamp(v.first + i / 4, 0, size.y - 1) * size.x + clamp(u.first + i % 4, 0, size.x - 1)].at *
                    (u.weight[0][i % 4] * v.weight[0][i / 4]);
  }
  return sum;
}

const SurfaceParticle& ParticleGrid::nearest(const Float2& place) const {
  return nodes[layout.index(clamp(to_int(std::round(place.x / layout.spacing.x)), -layout.half.x, layout.half.x),
                            clamp(to_int(std::round(place.y / layout.spacing.y)), -layout.half.y, layout.half.y))];
}

int ParticleGrid::flipped_cells() const {
  int flipped = 0;
  for (int v = -layout.half.y; v < layout.half.y; ++v) {
    for (int u = -layout.half.x; u < layout.half.x; ++u) {
      const auto node = [&](int du, int dv) -> const SurfaceParticle& { return nodes[layout.index(u + du, v + dv)]; };
      const Float3 area = cross(node(1, 1).at - node(0, 0).at, node(0, 1).at - node(1, 0).at);
      flipped += dot(area, node(0, 0).normal + node(1, 0).normal + node(0, 1).normal + node(1, 1).normal) <= 0 ? 1 : 0;
    }
  }
  return flipped;
}

std::vector<SurfaceParticle> settle(Device& device, const Isosurface& surface,
                                    const std::vector<SurfaceParticle>& particles, double max_distance) {
  Buffer<SurfaceParticle> moved(device);
  moved.upload(particles);
  launch(device, {static_cast<int>(particles.size())},
         SettleParticles{surface, min(static_cast<float>(max_distance), 500 * surface.voxel_mm), moved.data()});
  return moved.download();
}

bool lies_on_cut_face(Device& device, Isosurface surface, const Float3& at, double max_distance) {
  const auto distance = [&](bool cut_faces) {
    surface.cut_faces = cut_faces;
    const SurfaceParticle settled = settle(device, surface, {{at}}, max_distance)[0];
    return settled.status == ParticleStatus::moving ? length(settled.at - at) : 1e30F;
  };
  return distance(true) < distance(false) - 0.6F * surface.voxel_mm;
}

SurfaceParticle particle_at(Device& device, const Isosurface& surface, const Vector& at,
                            const std::optional<Vector>& toward, double max_distance) {
  SurfaceParticle particle = settle(
      device, surface, {{float3_of(at), {}, toward ? float3_of(*toward) - float3_of(at) : Float3{}}}, max_distance)[0];
  if (particle.status != ParticleStatus::moving) {
    throw Error(
        fmt::format("it is off the surface: none lies within {:.3g} mm of [{:g}]", max_distance, fmt::join(at, ", ")));
  }
  // Level text has the head's top above it, or on the crown, the face.
  if (!toward)
    particle.heading =
        normalize(cross(abs(particle.normal.z) < 0.95F ? Float3{0, 0, 1} : Float3{0, 1, 0}, particle.normal));
  return particle;
}

ParticleGrid span_grid(Device& device, const Isosurface& surface, const SurfaceParticle& centre,
                       const NodeLayout& layout, int relaxations) {
  const int count = layout.size().x * layout.size().y;
  Buffer<SurfaceParticle> nodes(device);
  Buffer<SurfaceParticle> relaxed(device, count);
  nodes.upload(std::vector(count, centre));
  launch(device, {2}, SpanGrid{surface, layout, false, nodes.data()});
  launch(device, {2 * layout.size().x}, SpanGrid{surface, layout, true, nodes.data()});
  // A grid that still has a fold gets further rounds.
  ParticleGrid grid{layout, {}};
  for (int round = 0; round == 0 || (round < 8 && relaxations > 0 && grid.flipped_cells() > 0); ++round) {
    for (int i = 0; i < relaxations; ++i, std::swap(nodes, relaxed))
      launch(device, {count}, RelaxGrid{surface, layout, nodes.data(), relaxed.data()});
    grid.nodes = nodes.download();
  }
  return grid;
}

ParticleGrid span_ribs(Device& device, const Isosurface& surface, const std::vector<SurfaceParticle>& spine,
                       const NodeLayout& layout) {
  ParticleGrid grid{layout, {}};
  for (int row = 0; row < layout.size().y; ++row) grid.nodes.insert(grid.nodes.end(), spine.begin(), spine.end());
  Buffer<SurfaceParticle> nodes(device);
  nodes.upload(grid.nodes);
  launch(device, {2 * layout.size().x}, SpanGrid{surface, layout, true, nodes.data()});
  grid.nodes = nodes.download();
  return grid;
}

NodeLayout layout_for(const Float2& sides, float spacing) {
  constexpr float max_cells = 160;
  spacing = max(spacing, max(sides.x, sides.y) / max_cells);
  // The B-spline needs a node to spare at each end.
  return {{to_int(0.5F * sides.x / spacing) + 2, to_int(0.5F * sides.y / spacing) + 2}, {spacing, spacing}};
}

void rasterise(const std::array<MappedPoint, 3>& triangle, const Int2& size,
               const std::function<void(int pixel, const Float3& data)>& visit) {
  const auto& [a, b, c] = triangle;
  const float area = cross(b.at - a.at, c.at - a.at);
  if (abs(area) < 1e-9F) return;
  const auto held = [](float x, int side) { return to_int(clamp(x, 0.0F, to_float(side - 1))); };
  for (int y = held(min(a.at.y, min(b.at.y, c.at.y)), size.y); y <= held(max(a.at.y, max(b.at.y, c.at.y)), size.y);
       ++y) {
    for (int x = held(min(a.at.x, min(b.at.x, c.at.x)), size.x); x <= held(max(a.at.x, max(b.at.x, c.at.x)), size.x);
         ++x) {
      const Float2 p = Float2{to_float(x) + 0.5F, to_float(y) + 0.5F} - a.at;
      const float s = cross(p, c.at - a.at) / area;
      const float t = cross(b.at - a.at, p) / area;
      if (min(s, t) > -1e-4F && s + t < 1.0001F)
        visit(y * size.x + x, a.data + (b.data - a.data) * s + (c.data - a.data) * t);
    }
  }
}

}  // namespace burin
