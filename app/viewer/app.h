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
  /// The scene with its defaults filled in.
  [[nodiscard]] Scene resolved() const;

  /// Shows a line in the status bar.
  void say(const std::string& line) { message = line; }
  /// Shows an error in a dialog. When taking a screenshot, throws it.
  void fail(const std::string& error);
  /// Runs a job on the worker. If it throws, fail() gets the message.
  void post(Worker::Job job);

  /// Marks a gesture that holds no button, such as a turn of the wheel. It lasts a moment.
  void prolong_gesture();
  /// While this holds, pictures are drafts and changes gather into one step of the history.
  [[nodiscard]] bool in_gesture() const;

  // The worker comes after what its jobs use, so that it stops first.
  Window window;
  Presenter presenter;
  Document document;
  Levels levels;
  Dialogs dialogs;
  Parts<Panel> panels;
  Parts<Tool> tools;
  Worker worker;
  Frames frames{worker, presenter};

  std::array<int, 2> canvas_pixels{64, 64};
  Texture* shown_instead = nullptr;  ///< A panel may set this in each frame, to replace the picture.
  std::string message;
  bool quitting = false;

 private:
  bool unattended_;
  double gesture_ends_ = 0;
};

}  // namespace burin::viewer
