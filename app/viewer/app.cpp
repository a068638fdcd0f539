#include "app/viewer/app.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/viewer/terms.h"
#include "host/field/sampling.h"
#include "host/label/page.h"
#include "host/render/picking.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

/// Each frame brings its own troubles with lettering, and the outliner shows what is left of the rest.
bool is_told_elsewhere(const std::string& notice, const std::vector<LabelTrouble>& troubles) {
  const auto tells_it = [&](const LabelTrouble& trouble) {
    return trouble.kind != LabelTrouble::Kind::invalid && notice.ends_with(": " + trouble.what);
  };
  const auto has = [&](const char* words) { return notice.find(words) != std::string::npos; };
  return has(", so not named") || has(", since there is no room") || has(R"(part "rest" is left out)") ||
         std::ranges::any_of(troubles, tells_it);
}

}  // namespace

App::App(const ViewFlags& flags)
    : window(flags.ui_scale, flags.window.empty() ? settings.window : parse_size(flags.window)),
      presenter(flags.backend.backend, flags.no_interop),
      worker(
          flags.backend,
          [gpu = presenter.gpu()] {
            if (gpu) use_gpu(*gpu);
          },
          Window::wake, [this](const std::string& line) { take_notice(line); }),
      unattended_(!flags.screenshot.empty()) {}

void App::take_notice(const std::string& line) {
  tell(line);
  // The status line names the back end anyway.
  if (line.starts_with("using the CPU") && !has_volume()) return;
  if (is_told_elsewhere(line, frames.found.troubles)) return;
  const std::string text = in_viewer_words(line);
  if (std::ranges::count(notices, text) > 0) return;
  notices.push_back(text);
  say(text);
}

Box App::extent() const {
  Box box;
  const glm::dvec3 last = to_glm(scan().voxels.size) - 1.0;
  for (int i = 0; i < 8; ++i) box.add(scan().to_world(last * glm::dvec3(i % 2, i / 2 % 2, i >> 2)));
  return box;
}

std::string App::describe(const Vector& place, double value, const std::string& part) const {
  return fmt::format("{:.1f} mm  ·  {}{}", fmt::join(place, ", "),
                     statistics().hounsfield ? fmt::format("{:.0f} HU", value) : fmt::format("value {:.5g}", value),
                     part.empty() ? "" : "  ·  " + display_name(part));
}

Selection* App::detail_box() {
  const int index = tool_state.detail_box;
  return index >= 0 && index < std::ssize(volume().selections) ? &volume().selections[index] : nullptr;
}

const std::vector<NamedMeasurement>& App::measurements() {
  if (volume().measures.empty()) {
    measurements_.forget();
    return measurements_.value;
  }
  Scene asked = scene();
  asked.camera = Camera{};  // Lengths do not depend on it.
  measurements_.follow(worker, {asked, active()}, [now = scene(), index = active()](Renderer& renderer) {
    return stored_measures(renderer, now, index);
  });
  if (!measurements_.error.empty()) say(std::exchange(measurements_.error, ""));
  return measurements_.value;
}

std::vector<PartInfo>& App::parts() {
  if (std::exchange(parts_of_, volume().voxels) != volume().voxels || !has_parts(volume())) parts_.forget();
  // While a range is dragged, the picture comes first.
  if (has_parts(volume()) && !in_gesture() && frames.complete() && frames.error.empty()) {
    parts_.follow(worker, {volume(), active(), scene().cuts},
                  [now = scene(), index = active()](Renderer& renderer) { return renderer.parts(now, index); });
  }
  return parts_.value;
}

void App::select(const Item& item) {
  selected = item;
  tool_state.wants_scroll = true;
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
  for (int index = 0; SceneVolume & entry : copy.volumes)
    resolve_values(entry, VolumeData::of(entry.voxels.value()).statistics(), index++);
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
  dialogs.ask("That did not work", in_viewer_words(error));
}

void App::post(Worker::Job job) {
  worker.post(std::move(job), [this](const std::string& error) { fail(error); });
}

void App::prolong_gesture() { gesture_ends_ = ImGui::GetTime() + 0.25; }

bool App::in_gesture() const {
  return (ImGui::IsAnyItemActive() && ImGui::IsAnyMouseDown() && !dialogs.any_open()) ||
         ImGui::GetTime() < gesture_ends_;
}

}  // namespace burin::viewer
