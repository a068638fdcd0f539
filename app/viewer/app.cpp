#include "app/viewer/app.h"

#include "host/field/sampling.h"
#include "host/render/picking.h"
#include "host/render/resolve.h"

namespace burin::viewer {

Scene without_annotations(Scene scene) {
  for (SceneVolume& entry : scene.volumes) {
    entry.labels.clear();
    entry.measures.clear();
  }
  scene.lettering = {};
  return scene;
}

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

Selection* App::selection() {
  return tool_state.chosen_selection >= 0 && tool_state.chosen_selection < std::ssize(volume().selections)
             ? &volume().selections[tool_state.chosen_selection]
             : nullptr;
}

const std::vector<NamedMeasurement>& App::measurements() {
  Scene asked = scene();
  asked.camera = Camera{};  // Lengths do not depend on it.
  measurements_.follow(worker, {asked, active()}, [now = scene(), index = active()](Renderer& renderer) {
    return stored_measures(renderer, now, index);
  });
  if (!measurements_.error.empty()) say(std::exchange(measurements_.error, ""));
  return measurements_.value;
}

std::vector<PartInfo>& App::parts() {
  // While a range is dragged, the picture comes first.
  if (!in_gesture() && frames.complete() && frames.error.empty()) {
    parts_.follow(worker, {volume(), active()},
                  [now = scene(), index = active()](Renderer& renderer) { return renderer.parts(now, index); });
  }
  return parts_.value;
}

void App::choose_tool(std::size_t index) {
  tools.chosen = index;
  if (const char* panel = Registry<Tool>::all().at(index).info.panel) panels.choose(panel);
}

void App::undeform(const Scene& warped, const Vector& at, const std::function<void(const Vector&)>& then) {
  if (warped.volumes.at(active()).deform.empty()) return then(at);
  post([warped, at, then, index = active()](Renderer& renderer) {
    const WarpedField& field = device_volume(renderer, warped, index).warped();
    Vector source = at;
    for (int axis = 0; axis < 3; ++axis)
      source.at(axis) += sample_grid(device_of(renderer), field, {{}, to_glm(at)}, {1, 1, 1}, axis)[0];
    return [then, source] { then(source); };
  });
}

Scene App::resolved() const {
  Scene copy = resolve_look(document.scene);
  for (int index = 0; SceneVolume & entry : copy.volumes) resolve_values(entry, statistics_of(entry), index++);
  return copy;
}

void App::pick(const Float2& pixel, int on_volume, const std::function<void(const Vector&)>& then) {
  post([pixel, on_volume, then, rule = tool_state.pick_rule, asked = scene()](Renderer& renderer) {
    const auto find = [&](Pipeline& pipeline, const Scene& resolved) {
      return burin::pick(pipeline, resolved, pixel, rule, on_volume);
    };
    return [then, hit = RenderState::of(renderer).run(asked, find)] {
      if (hit) then(hit->position);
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
