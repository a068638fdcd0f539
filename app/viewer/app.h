#pragma once

#include "app/view_flags.h"
#include "app/viewer/dialogs.h"
#include "app/viewer/document.h"
#include "app/viewer/frames.h"
#include "app/viewer/parts.h"
#include "app/viewer/window.h"

namespace burin::viewer {

/// What panels, tools and actions share. All of it belongs to the interface's thread.
class App {
 public:
  explicit App(const ViewFlags& flags);

  [[nodiscard]] Scene& scene() { return document.scene; }
  [[nodiscard]] bool has_volume() const { return !document.scene.volumes.empty(); }
  /// The volume that panels and tools work on.
  [[nodiscard]] int active() const { return min(chosen_volume, static_cast<int>(document.scene.volumes.size()) - 1); }
  [[nodiscard]] SceneVolume& volume() { return scene().volumes.at(active()); }
  /// Those of the active volume.
  [[nodiscard]] const Levels& levels() const { return levels_of(document.scene.volumes.at(active())); }
  [[nodiscard]] const Levels& levels_of(const SceneVolume& entry) const;
  /// The scene with its defaults filled in.
  [[nodiscard]] Scene resolved() const;

  /// Shows a line in the status bar.
  void say(const std::string& line) { message = line; }
  /// Shows an error in a dialog. When taking a screenshot, throws it.
  void fail(const std::string& error);
  /// Runs a job on the worker. If it throws, fail() gets the message.
  void post(Worker::Job job);

  /// Picks on a volume under a pixel, on the worker. If there is a hit, `then` gets it.
  void pick(const Float2& pixel, int on_volume, const std::function<void(const Vector&)>& then);

  /// Marks a gesture that holds no button, such as a turn of the wheel. It lasts a moment.
  void prolong_gesture();
  /// While this holds, pictures are drafts and changes gather into one step of the history.
  [[nodiscard]] bool in_gesture() const;

  // The worker comes after what its jobs use, so that it stops first.
  Window window;
  Presenter presenter;
  Document document;
  std::vector<std::pair<Volume, Levels>> measured;  ///< Of each volume opened since the scene was.
  Dialogs dialogs;
  Parts<Panel> panels;
  Parts<Tool> tools;
  Worker worker;
  Frames frames{worker, presenter};

  std::array<int, 2> canvas_pixels{64, 64};
  Texture* shown_instead = nullptr;  ///< A panel may set this in each frame, to replace the picture.
  std::string message;
  int chosen_volume = 0;
  PickRule pick_rule = PickRule::visible;
  std::vector<Vector> probe_line;  ///< The ends placed so far.
  bool quitting = false;

 private:
  bool unattended_;
  double gesture_ends_ = 0;
};

}  // namespace burin::viewer
