#include "app/viewer/app.h"

#include "host/render/resolve.h"

namespace burin::viewer {

App::App(const ViewFlags& flags)
    : window(flags.ui_scale),
      presenter(flags.backend.backend, flags.no_interop),
      worker(
          flags.backend,
          [gpu = presenter.gpu()] {
            if (gpu) use_gpu(*gpu);
          },
          Window::wake,
          [this](const std::string& line) {
            tell(line);
            say(line);
          }),
      unattended_(!flags.screenshot.empty()) {}

Scene App::resolved() const {
  Scene copy = resolve_look(document.scene);
  for (int index = 0; SceneVolume & entry : copy.volumes) resolve_values(entry, levels_of(entry), index++);
  return copy;
}

const Levels& App::levels_of(const SceneVolume& entry) const {
  return std::ranges::find_if(measured, [&](const auto& known) { return known.first == entry.voxels; })->second;
}

void App::pick(const Float2& pixel, int on_volume, const std::function<void(const Vector&)>& then) {
  post([pixel, on_volume, then, rule = pick_rule, asked = scene()](Engine& engine) {
    const Scene full = engine.resolve(asked);
    return [then, hit = engine.pipeline().pick(full, pixel, rule, on_volume)] {
      if (hit) then(*hit);
    };
  });
}

void App::fail(const std::string& error) {
  if (unattended_) throw Error(error);
  tell(error);
  dialogs.ask("That did not work", error);
}

void App::post(Worker::Job job) {
  worker.post(std::move(job), [this](const std::string& error) { fail(error); });
}

void App::prolong_gesture() { gesture_ends_ = ImGui::GetTime() + 0.25; }

bool App::in_gesture() const {
  return (ImGui::IsAnyItemActive() && !dialogs.any_open()) || ImGui::GetTime() < gesture_ends_;
}

}  // namespace burin::viewer
