#include "app/viewer/document.h"

namespace burin::viewer {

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
  constexpr std::size_t most_steps = 1000;
  if (scene == committed_) return;
  past_.push_back(std::move(committed_));
  if (past_.size() > most_steps) past_.pop_front();
  future_.clear();
  committed_ = scene;
}

void Document::step(std::deque<Scene>& from, std::deque<Scene>& to) {
  commit();
  if (from.empty()) return;
  if (follows_window) from.back().size = scene.size;
  to.push_back(std::move(scene));
  scene = committed_ = std::move(from.back());
  from.pop_back();
}

std::string Document::name() const {
  if (scene.volumes.empty()) return "No volume";
  return (file.empty() ? scene.volumes[0].path : file).filename().string();
}

}  // namespace burin::viewer
