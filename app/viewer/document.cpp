#include "app/viewer/document.h"

#include <algorithm>

#include "app/viewer/step_names.h"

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

Document::Step::Step(std::string own_name, Scene whole, Scene& neighbour)
    : name(std::move(own_name)), rest(std::move(whole)) {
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

void Document::copy_view_to(Scene& other) const {
  other.camera = scene.camera;
  other.time = scene.time;
  if (follows_window) other.size = scene.size;
}

bool Document::is_changing() {
  copy_view_to(committed_);
  return scene != committed_;
}

bool Document::unsaved() const {
  copy_view_to(saved_);
  return scene != saved_;
}

void Document::reframe(const std::optional<Camera>& camera, std::optional<double> lettering_size) {
  commit();
  if (!past_.empty()) {
    past_.back().rest.camera = scene.camera;
    past_.back().left_at = camera;
  }
  scene.camera = camera;
  scene.lettering.size = committed_.lettering.size = lettering_size;
}

std::string Document::undo_name() {
  if (is_changing()) return name_step(committed_, scene);
  return past_.empty() ? "" : past_.back().name;
}

void Document::commit() {
  constexpr std::size_t max_steps = 1000;
  if (!is_changing()) return;
  std::string name = name_step(committed_, scene);
  past_.emplace_back(std::move(name), std::move(committed_), scene);
  if (past_.size() > max_steps) past_.pop_front();
  future_.clear();
  committed_ = scene;
}

void Document::step(std::deque<Step>& from, std::deque<Step>& to) {
  commit();
  if (from.empty()) return;
  std::string name = from.back().name;
  const bool moves_view = from.back().left_at && from.back().left_at == scene.camera;
  committed_ = std::move(from.back()).restore(scene);
  from.pop_back();
  const std::optional<Camera> own_view = committed_.camera;
  copy_view_to(committed_);
  to.emplace_back(std::move(name), std::move(scene), committed_);
  if (moves_view) to.back().left_at = committed_.camera = own_view;
  scene = committed_;
}

std::string Document::name() const {
  if (scene.volumes.empty()) return "No volume";
  return (file.empty() ? scene.volumes[0].path : file).filename().string();
}

}  // namespace burin::viewer
