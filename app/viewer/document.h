#pragma once

#include <burin/scene.h>

#include <deque>

namespace burin::viewer {

/// The open scene and its history. Panels and tools change `scene` as they like, and commit() notices.
/// The history holds the work, and not the view of it: the camera and the time stay as they are.
class Document {
 public:
  Scene scene;
  std::filesystem::path file;  ///< Empty until the scene is saved.
  /// While set, the scene's size is the window's, and is no part of the history.
  bool follows_window = true;

  void reset(Scene opened, std::filesystem::path from);
  /// For a scene that its file does not hold.
  void mark_unsaved() { saved_ = {}; }
  void save(const std::filesystem::path& to);
  void resize(const std::array<int, 2>& size);

  /// Makes one step of all the changes since the last call. Call it when no gesture is under way.
  void commit();
  /// Fits the view and the lettering to the last step, as a part of that. Undoing it brings the view back, unless that
  /// has moved since.
  void reframe(const std::optional<Camera>& camera, std::optional<double> lettering_size);
  void undo() { step(past_, future_); }
  void redo() { step(future_, past_); }

  /// Whether the work has changed since the last commit.
  [[nodiscard]] bool is_changing();
  /// The step's name, or nothing if there is none.
  [[nodiscard]] std::string undo_name();
  [[nodiscard]] std::string redo_name() const { return future_.empty() ? "" : future_.back().name; }
  /// Whether the work differs from what is saved. The view does not count.
  [[nodiscard]] bool unsaved() const;
  [[nodiscard]] std::string name() const;

 private:
  /// A scene without the edits that its lists start with, where the neighbour toward the present has them too.
  /// So a step's memory does not grow with the edits before it.
  struct Step {
    Step(std::string own_name, Scene whole, Scene& neighbour);
    [[nodiscard]] Scene restore(Scene& neighbour) &&;

    std::string name;
    Scene rest;
    std::vector<std::ptrdiff_t> shared;
    std::optional<Camera> left_at;  ///< If it moved the view from that of `rest`: to here.
  };

  void copy_view_to(Scene& other) const;
  void step(std::deque<Step>& from, std::deque<Step>& to);

  Scene committed_;
  mutable Scene saved_;  ///< Its view follows the scene's.
  std::deque<Step> past_, future_;
};

}  // namespace burin::viewer
