#include "app/viewer/document.h"
#include <algorithm>

namespace burin::viewer {

namespace {

std::vector<std::vector<Edit>*> edit_lists(Scene& scene) {
  std::vector<std::vector<Edit>*> lists;
  for (SceneVolume& volume : scene.volumes) {
    lists.push_back(&volume.edits);
    for (Selection& selection : volume.selections) lists.push_back(&selection.edits);
  }
  return lists;
}

}  // namespace

Document::Step::Step(Scene whole, Scene& neighbour) : rest(std::move(whole)) {
  const auto own = edit_lists(rest);
  const auto others = edit_lists(neighbour);
  for (std::size_t i = 0; i < std::min(own.size(), others.size()); ++i) {
    const auto differing = std::ranges::mismatch(*own[i], *others[i]).in1;
    shared.push_back(differing - own[i]->begin());
    *own[i] = std::vector(differing, own[i]->end());
  }
}

Scene Document::Step::restore(Scene& neighbour) && {
  const auto own = edit_lists(rest);
  const auto others = edit_lists(neighbour);
  for (std::size_t i = 0; i < shared.size(); ++i)
    own[i]->insert(own[i]->begin(), others[i]->begin(), others[i]->begin() + shared[i]);
  return std::move(rest);
}

void Document::reset(Scene opened, std::filesystem::path from) {
  scene = committed_ = saved_ = std::move(opened);
  file = std::move(from);
  past_.clear();
  future_.clear();
}

void Document::save(const std::filesystem::path& to) {
  save_scene(scene, to);
  saved_ = scene;
  file = to;
}

void Document::resize(const std::array<int, 2>& size) { scene.size = committed_.size = saved_.size = size; }

void Document::commit() {
  constexpr std::size_t max_steps = 1000;
  if (scene == committed_) return;
  past_.emplace_back(std::move(committed_), scene);
  if (past_.size() > max_steps) past_.pop_front();
  future_.clear();
  committed_ = scene;
}

void Document::step(std::deque<Step>& from, std::deque<Step>& to) {
  commit();
  if (from.empty()) return;
  committed_ = std::move(from.back()).restore(scene);
  from.pop_back();
  if (follows_window) committed_.size = scene.size;
  to.emplace_back(std::move(scene), committed_);
  scene = committed_;
}

std::string Document::name() const {
  if (scene.volumes.empty()) return "No volume";
  return (file.empty() ? scene.volumes[0].path : file).filename().string();
}

}  // namespace burin::viewer
