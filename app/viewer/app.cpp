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
  for (SceneVolume& volume : copy.volumes) resolve_values(volume, levels);
  return copy;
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
