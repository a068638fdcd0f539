#include "host/render/engine.h"

namespace burin {

struct Renderer::State : Engine {
  using Engine::Engine;
};

Renderer::Renderer(const BackendOptions& options, Notify notify)
    : state_(std::make_unique<State>(options, std::move(notify))) {}
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;
Renderer::~Renderer() = default;

Scene Renderer::resolve(const Scene& scene) { return state_->resolve(scene); }
Picture Renderer::draw(const Scene& scene, Shot shot) { return state_->draw(scene, shot); }
Drawing Renderer::strokes(const Scene& scene, Shot shot) { return state_->strokes(scene, shot); }
void Renderer::save(const Scene& scene, const std::vector<std::filesystem::path>& files, Shot shot) {
  state_->save(scene, files, shot);
}
std::vector<Camera> Renderer::turntable(const Scene& scene, int frames) { return state_->turntable(scene, frames); }
Probe Renderer::probe(const Scene& scene, const Vector& world, int volume) {
  return state_->probe(scene, world, volume);
}
std::optional<Probe> Renderer::probe_pixel(const Scene& scene, double x, double y, PickRule rule, int volume) {
  return state_->probe_pixel(scene, x, y, rule, volume);
}
std::vector<float> Renderer::probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                        int volume) {
  return state_->probe_line(scene, from, to, count, volume);
}
Picture Renderer::slice(const Scene& scene, const Slice& plane, int side, int volume) {
  return state_->slice(scene, plane, side, volume);
}
WarpReport Renderer::warp_report(const Scene& scene, int volume) { return state_->volume_of(scene, volume).report(); }
void Renderer::export_volume(const Scene& scene, const std::filesystem::path& path, const ExportOptions& options) {
  state_->export_volume(scene, path, options);
}
DepthImage Renderer::depth(const Scene& scene, int volume) { return state_->depth(scene, volume); }
std::optional<Vector> Renderer::touch(const Scene& scene, const Vector& world, double tolerance, int volume) {
  return state_->touch(scene, world, tolerance, volume);
}
Measurement Renderer::measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume) {
  return state_->measure(scene, points, path, volume);
}
std::vector<ParticleTrail> Renderer::trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                     const ParticleOptions& options) {
  return state_->trace_particles(scene, particles, options);
}
FloatImage Renderer::intermediate(const Scene& scene, Intermediate which) { return state_->intermediate(scene, which); }

void Renderer::replace_stages(Stages stages) { state_->replace_stages(std::move(stages)); }

Backend Renderer::backend() const { return state_->device().backend(); }

}  // namespace burin
