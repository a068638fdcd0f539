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
Probe Renderer::probe(const Scene& scene, const Vector& world) { return state_->probe(scene, world); }
std::optional<Probe> Renderer::probe_pixel(const Scene& scene, double x, double y) {
  return state_->probe_pixel(scene, x, y);
}
Backend Renderer::backend() const { return state_->device().backend(); }

}  // namespace burin
