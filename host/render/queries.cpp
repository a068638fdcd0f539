// The calls of a Renderer that probe and measure.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/field/sampling.h"
#include "host/parts/measures.h"
#include "host/render/picking.h"
#include "host/render/render_state.h"
#include "host/render/sheet.h"
#include "host/scene/check.h"
#include "host/scene/surfaces.h"
#include "host/surface/measure.h"
#include "host/surface/trails.h"

namespace burin {
namespace {

void require_finite(const Vector& point, const char* what) {
  if (!(length(to_glm(point)) < 1e30)) throw Error(fmt::format("the {} to probe is not finite", what));
}

DeviceVolume& measured_volume(RenderState& state, const Scene& scene, int volume) {
  return state.run(scene, [&](Pipeline& pipeline, const Scene& resolved) -> DeviceVolume& {
    return pipeline.content().measured_volume(resolved, volume);
  });
}

}  // namespace

std::optional<Snap> DepthImage::at(int x, int y) const {
  if (x < 0 || y < 0 || x >= size[0] || y >= size[1]) return std::nullopt;
  const std::size_t pixel = static_cast<std::size_t>(y) * size[0] + x;
  if (std::isinf(depths.at(pixel))) return std::nullopt;
  const Float3 position =
      project(camera, size).world_point(Float2{to_float(x) + 0.5F, to_float(y) + 0.5F}, depths[pixel]);
  const auto& [r, a, s] = sources.at(pixel);
  return Snap{to_vector(position),
              {r, a, s},
              values.at(pixel),
              pixel < parts.size() && parts[pixel] >= 0 ? part_names.at(parts[pixel]) : ""};
}

DepthImage Renderer::depth(const Scene& scene, int volume) {
  return state_->run(scene,
                     [&](Pipeline& pipeline, const Scene& resolved) { return snap(pipeline, resolved, volume); });
}

Probe Renderer::probe(const Scene& scene, const Vector& world, int volume) {
  require_finite(world, "point");
  const DeviceVolume& own = measured_volume(*state_, scene, volume);
  return probe_at(state_->device(), own.warped(), world);
}

std::optional<Probe> Renderer::probe_pixel(const Scene& scene, double x, double y, PickRule rule, int volume) {
  const auto holds = [](const Scene& picture, double across, double down) {
    return across >= -0.5 && down >= -0.5 && across < picture.size[0] && down < picture.size[1];
  };
  if (!holds(scene, x, y))
    throw Error(fmt::format("pixel {},{} is outside the picture of {}x{}", x, y, scene.size[0], scene.size[1]));
  if (!scene.sheet.views.empty()) {
    for (const auto& [view, corner] :
         state_->run_sheet(scene, [](Pipeline& pipeline, const Scene& sheet) { return panels_of(sheet, pipeline); })) {
      if (holds(view, x - corner.x, y - corner.y)) return probe_pixel(view, x - corner.x, y - corner.y, rule, volume);
    }
    return std::nullopt;
  }
  Scene exact = scene;
  exact.adaptive = false;  // A pixel between a lattice's rays may miss a speck that its own ray meets.
  return state_->run(exact, [&](Pipeline& pipeline, const Scene& resolved) -> std::optional<Probe> {
    const Float2 pixel{static_cast<float>(x + 0.5), static_cast<float>(y + 0.5)};
    const std::optional<Picked> hit = pick(pipeline, resolved, pixel, rule, volume);
    if (!hit) return std::nullopt;
    Probe there = probe_at(pipeline.device(), hit->shape->warped(), hit->position);
    // The shape is that of the surface as it is drawn, and the value is the file's.
    const bool is_interpolated = hit->shape->shown().size() != hit->shape->volume().size();
    if (is_interpolated) {
      const WarpedField& measured = pipeline.content().measured_volume(resolved, volume).warped();
      there.value = probe_at(pipeline.device(), measured, hit->position).value;
    }
    there.value = hit->value.value_or(there.value);
    there.part = hit->part;
    return there;
  });
}

std::vector<float> Renderer::probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                        int volume) {
  if (count < 2 || count > 1000000) throw Error("a line has from 2 to 1000000 samples");
  require_finite(from, "line");
  require_finite(to, "line");
  const DeviceVolume& own = measured_volume(*state_, scene, volume);
  return sample_line(state_->device(), own.warped(), to_glm(from), to_glm(to), count);
}

Picture Renderer::slice(const Scene& scene, const Slice& plane, int side, int volume) {
  check_scene({.volumes = scene.volumes, .size = {side, side}, .slice = plane});
  Scene whole = scene;
  if (whole.slice != plane) whole.slice.reset();
  DeviceVolume& own = measured_volume(*state_, whole, volume);
  return slice_picture(state_->device(), own, plane, side);
}

std::vector<PartInfo> Renderer::parts(const Scene& scene, int volume) { return state_->list_parts(scene, volume); }

WarpReport Renderer::warp_report(const Scene& scene, int volume) {
  return device_volume(*this, scene, volume).report();
}

std::optional<Vector> Renderer::touch(const Scene& scene, const Vector& world, double tolerance, int volume) {
  require_finite(world, "point");
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const Probe there =
        probe_at(pipeline.device(), pipeline.content().measured_volume(resolved, volume).warped(), world);
    const bool touches =
        abs(there.value - pipeline.content().scan_body(resolved, volume).iso) <= tolerance && there.normal != Vector{};
    return touches ? std::optional(there.normal) : std::nullopt;
  });
}

Measurement Renderer::measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return measure_path(pipeline.device(), surface_at(pipeline.content(), resolved, volume, points), points, path);
  });
}

std::vector<ParticleTrail> Renderer::trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                     const ParticleOptions& options) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const std::vector<Vector> start = particles.empty() ? std::vector<Vector>{} : std::vector{particles[0].position};
    return trace_trails(pipeline.device(), surface_at(pipeline.content(), resolved, options.volume, start), particles,
                        options);
  });
}

DeviceVolume& device_volume(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(
      scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) -> DeviceVolume& { return pipeline.volume(volume); });
}

Isosurface isosurface_of(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return surface_at(pipeline.content(), resolved, volume, {});
  });
}

std::vector<Vector> deformed_points(Renderer& renderer, const Scene& scene, const std::vector<Vector>& points,
                                    int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return map_points(pipeline.content(), resolved, points, volume);
  });
}

std::vector<NamedMeasurement> stored_measures(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return take_measures(pipeline.content(), resolved, volume);
  });
}

}  // namespace burin
