#include "app/viewer/frames.h"

#include <fmt/core.h>

#include "app/scene_flags.h"
#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/window.h"
#include "cuda/image/composite.h"
#include "cuda/runtime/launch.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

constexpr double frame_budget_ms = 30, slow_frame_ms = 45;

std::vector<MovableText> movable_texts(const Arrangement& arranged) {
  const auto fraction = [&](const Float2& p) {
    return Float2{p.x / to_float(arranged.size.x), p.y / to_float(arranged.size.y)};
  };
  std::vector<MovableText> texts;
  for (const ArrangedText& text : arranged.texts) {
    const PixelBox box = text_box(text.lettering).grown(Float2{1, 1} * (0.2F * text.lettering.height));
    const auto [x, y] = text.lettering.middle;
    if (!text.key) continue;
    texts.push_back({*text.key, fraction({x, y}), {fraction(box.low), fraction(box.high)}, text.lettering.text, ""});
    if (text.lettering.leader.empty() || text.lettering.rows.size() < 2) continue;
    std::string& broken = texts.back().broken;
    for (const auto& [line, start] : text.lettering.rows) broken += (broken.empty() ? "" : "\n") + line;
  }
  return texts;
}

Findings findings_of(Pipeline& pipeline, const Scene& scene) {
  const Arrangement& arranged = pipeline.labels().arrangement();
  Findings found{movable_texts(arranged), arranged.troubles, {}, {}};
  for (int volume = 0; volume < std::ssize(scene.volumes); ++volume) {
    found.warps.push_back(pipeline.volume(volume).report());
    found.cutaway_problems.push_back(pipeline.content().windows(volume).problems());
  }
  return found;
}

}  // namespace

Scene without_names(Scene scene) {
  for (SceneVolume& entry : scene.volumes) {
    for (Part& part : entry.parts) part.label.reset();
    for (Tag& tag : entry.tags) tag.label.reset();
    for (Surface& surface : entry.surfaces) surface.label.reset();
    drop_idle_entries(entry.parts);
  }
  return scene;
}

Scene without_annotations(Scene scene) {
  for (SceneVolume& entry : scene.volumes) {
    entry.labels.clear();
    entry.measures.clear();
  }
  scene.lettering = {};
  return without_names(std::move(scene));
}

void Frames::update(const Scene& scene, const std::array<int, 2>& shown, bool hurried) {
  if (under_way_ || scene.volumes.empty()) return;
  const bool unchanged = asked_ && asked_->scene == scene && asked_->shown == shown;
  const bool has_just_arrived = std::exchange(has_just_arrived_, false);
  if (unchanged && (hurried || !asked_->draft)) return;
  // The whole frame takes every core, so it starts once its draft is on the screen.
  if (unchanged && has_just_arrived) return Window::wake();
  // One change may cost much more than the last did, so its draft goes by the slowest of the recent frames.
  const double fineness =
      hurried ? draft_fineness_
              : clamp(std::sqrt(0.4 * frame_budget_ms / (whole_frame_ms_ + 1)), 0.1875, draft_fineness_);
  hurried = hurried || (asked_ && whole_frame_ms_ > slow_frame_ms &&
                        without_annotations(asked_->scene) != without_annotations(scene));
  asked_ = {scene, shown, hurried ? fineness : 1, hurried};
  under_way_ = true;

  // Strokes are vectors, so even a draft's are drawn sharp.
  const Scene draft = coarsen(resolve_look(scene), asked_->fineness);
  const std::array<int, 2> pixels = has_strokes(scene.style) || draft.size[0] > shown[0] ? shown : draft.size;
  int* shared = presenter_->begin_frame(pixels);
  const auto draw = [this, draft, pixels, shared, hurried, timed = times_kernels](Renderer& renderer) -> Worker::Reply {
    const auto start = std::chrono::steady_clock::now();
    const auto result = std::make_shared<Result>();
    RenderState::of(renderer).run(draft, [&](Pipeline& pipeline, const Scene& resolved) {
      Device& device = device_of(renderer);
      static_cast<void>(device.take_launch_times());
      device.set_profiling(timed);
      const std::int64_t casts = device.ray_launches;
      const ColorView color = pipeline.draw(resolved, pixels, hurried ? Shot::next : Shot::still);
      result->cast_rays = device.ray_launches > casts;
      result->found = findings_of(pipeline, resolved);
      if (shared != nullptr && device.backend() == Backend::cuda) {
        launch(device, over(color.size), CopyPixels{color, shared});
        device.synchronize();
      } else {
        download(device, color, result->picture.emplace(Picture{pixels, {}}).rgba);
      }
    });
    Device& device = device_of(renderer);
    device.set_profiling(false);
    result->ms = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    result->launches = device.take_launch_times();
    result->device = fmt::format("{} ({})", device.backend() == Backend::cuda ? "CUDA" : "CPU", device.description());
    return [this, result] { finish(*result); };
  };
  worker_->post(draw, [this](const std::string& message) {
    presenter_->abandon_frame();
    under_way_ = false;
    asked_.value().draft = false;
    error = message;
  });
}

void Frames::finish(const Result& result) {
  under_way_ = false;
  has_just_arrived_ = true;
  error.clear();
  device_ = result.device;
  const std::vector<LabelTrouble> troubles = asked_.value().draft ? found.troubles : result.found.troubles;
  found = result.found;
  found.troubles = troubles;
  kernels = sum_by_kernel(result.launches);
  recent_ms.push_back(static_cast<float>(result.ms));
  if (recent_ms.size() > 120) recent_ms.pop_front();

  // Time goes roughly with the number of rays. Steps of a sixteenth keep the size from flickering.
  last_fineness_ = asked_.value().fineness;
  const double wanted = clamp(last_fineness_ * std::sqrt(frame_budget_ms / result.ms), 0.2, 1.0);
  const bool cast_rays = result.cast_rays;
  if (cast_rays && !asked_->draft) whole_frame_ms_ = max(result.ms, 0.8 * whole_frame_ms_);
  if (cast_rays && (abs(wanted - draft_fineness_) > 0.07 || wanted == 1))
    draft_fineness_ = std::floor(16 * wanted) / 16;

  if (result.picture && device_.starts_with("CUDA") && !std::exchange(explained_, true)) {
    tell("frames go through the host, without CUDA–GL interop: " + presenter_->obstacle());
  }
  if (result.picture) {
    presenter_->take(*result.picture);
  } else if (!presenter_->take_shared()) {
    asked_.reset();
  }
}

std::string Frames::status() const {
  if (recent_ms.empty()) return "";
  return fmt::format("{}  ·  {:.0f} ms{}", device_.substr(0, device_.find(' ')), recent_ms.back(),
                     last_fineness_ < 1 ? ", draft" : "");
}

std::string Frames::route() const {
  if (!device_.starts_with("CUDA")) return device_;
  return device_ + (presenter_->used_interop() ? ". Frames stay on the GPU, through CUDA–GL interop."
                                               : ". Frames go through the host: " + presenter_->obstacle());
}

}  // namespace burin::viewer
