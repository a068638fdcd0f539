#include "host/render/render_state.h"

#include <fmt/format.h>

#include <utility>

#include "host/render/resolve.h"
#include "host/scene/check.h"
#include "host/scene/surfaces.h"

namespace burin {

RenderState::RenderState(const BackendOptions& options, Notify notify)
    : options_(options), device_(open_device(options, notify)) {
  if (notify) reading_.notify = std::move(notify);
}

Scene RenderState::load(const Scene& scene) {
  check_scene(scene);
  Scene loaded = scene;
  std::vector<LoadedVolume> volumes;
  volumes.reserve(loaded.volumes.size());
  device_->execute([&] {
    for (SceneVolume& entry : loaded.volumes)
      volumes.push_back(scans_.at(volumes.size()).load(*device_, entry, scene.style, reading_));
  });
  if (!pipeline_ || !pipeline_->content().holds(volumes)) {
    const auto reject = [this](const std::string& problem) {
      if (!forgiving) throw Error(problem);
      notify(problem);
    };
    pipeline_.reset();
    pipeline_ = std::make_unique<Pipeline>(*device_, volumes, Diagnostics{reading_.notify, reject, &progress});
    pipeline_->illustration().replace_stages(stages_);
  }
  return loaded;
}

Scene RenderState::resolve(const Scene& scene) {
  const Scene loaded = load(scene);
  // A window that fits itself depends on the camera, and the framing on what is cut.
  const bool is_known = resolved_input_.input() == loaded;
  const auto update_with = [&](const std::optional<Camera>& camera) {
    Scene seen = loaded;
    seen.camera = camera;
    pipeline_->content().update(seen);
  };
  update_with(is_known ? resolved_.camera : loaded.camera);
  for (int i = 0; i < std::ssize(loaded.volumes); ++i) report_warps(i);
  resolved_input_.update(loaded, [&] {
    resolved_ = resolve_scene(loaded, *pipeline_);
    if (!loaded.camera && !loaded.cuts.empty()) update_with(resolved_.camera);
  });
  return resolved_;
}

void RenderState::tell(const std::vector<LabelTrouble>& troubles, Shot shot) {
  const std::set<LabelTrouble> now(troubles.begin(), troubles.end());
  if (shot == Shot::still && now != told_) told_.clear();
  std::vector<LabelTrouble> fresh;
  for (const LabelTrouble& trouble : troubles) {
    if (told_.insert(trouble).second) fresh.push_back(trouble);
  }
  for (const std::string& line : describe(fresh)) notify(line);
}

void RenderState::tell_if_blank(const Scene& resolved) {
  if (!has_strokes(resolved.style) || !pipeline_->illustration().is_blank()) return;
  if (!resolved.cuts.empty()) return notify("the paper is blank: the cuts leave nothing in view");
  if (!shows_scan_surface(resolved.volumes[0])) return notify("the paper is blank: no part is in view");
  const auto [low, high] = pipeline_->volume().volume().range();
  notify(
      fmt::format("the paper is blank: no surface is in view. Choose a surface value (--iso) between {:g} and {:g}, "
                  "or another camera",
                  low, high));
}

void RenderState::set_checkpoint(const std::function<void()>& checkpoint) {
  device_->checkpoint = checkpoint;
  reading_.progress = [checkpoint](double /*done*/) { checkpoint(); };
}

std::vector<PartInfo> RenderState::list_parts(const Scene& scene, int volume) {
  return with_fallback([&] {
    const Scene loaded = load(scene);
    return pipeline_->content().list_parts(loaded, volume);
  });
}

Volume RenderState::voxels_of(const Scene& scene) const {
  check_scene(scene);
  return read_scan(scene.volumes[0], reading_);
}

void RenderState::move_to_cpu(const Error& reason) {
  pipeline_.reset();
  const bool profiling = device_->profiling();
  const std::function<void()> checkpoint = device_->checkpoint;
  device_ = open_device({Backend::cpu, options_.threads, options_.simd});
  device_->checkpoint = checkpoint;
  device_->set_profiling(profiling);
  notify(fmt::format("using the CPU ({}): {}", device_->description(), reason.what()));
}

void RenderState::report_warps(int volume) {
  const WarpReport& report = pipeline_->volume(volume).report();
  const std::vector<bool> were_doubted = std::exchange(doubted_.at(volume), {});
  for (const std::string& warning : report.warnings) {
    const std::size_t index = doubted_.at(volume).size();
    doubted_.at(volume).push_back(!warning.empty());
    if (!warning.empty() && (index >= were_doubted.size() || !were_doubted[index]))
      notify(fmt::format("deform[{}]: {}", index, warning));
  }
  if (const bool told = std::exchange(folded_.at(volume), report.fold.has_value()); report.fold && !told) {
    notify(fmt::format("the warp folds near [{:.0f}]: the volume is turned inside out there",
                       fmt::join(*report.fold, ", ")));
  }
}

void RenderState::replace_stages(Stages stages) {
  stages_ = std::move(stages);
  if (pipeline_) pipeline_->illustration().replace_stages(stages_);
}

}  // namespace burin
