#pragma once

#include "app/view_flags.h"
#include "app/viewer/cursor.h"
#include "app/viewer/dialogs.h"
#include "app/viewer/document.h"
#include "app/viewer/flow.h"
#include "app/viewer/frames.h"
#include "app/viewer/recovery.h"
#include "app/viewer/registry.h"
#include "app/viewer/tool_state.h"
#include "app/viewer/window.h"

namespace burin::viewer {

/// Without what changes no surface: labels, measures and other lettering.
[[nodiscard]] Scene without_annotations(Scene scene);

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
  [[nodiscard]] const Statistics& statistics() const { return statistics_of(document.scene.volumes.at(active())); }
  [[nodiscard]] static const Statistics& statistics_of(const SceneVolume& entry) {
    return VolumeData::of(entry.voxels.value()).statistics();
  }
  /// The selection volume that the brush works on, if any.
  [[nodiscard]] Selection* selection();
  /// The list that the brush adds to.
  [[nodiscard]] std::vector<Edit>& edits() { return selection() != nullptr ? selection()->edits : volume().edits; }
  /// Those of the active volume's measures. They may lag behind the scene.
  [[nodiscard]] const std::vector<NamedMeasurement>& measurements();
  /// The active volume's. They may lag behind the scene.
  [[nodiscard]] std::vector<PartInfo>& parts();
  void choose_tool(std::size_t index);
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

  /// `then` gets the place in the active volume that a scene's warps bring to `at`.
  void undeform(const Scene& warped, const Vector& at, const std::function<void(const Vector&)>& then);

  /// Marks a gesture that holds no button, such as a turn of the wheel. It lasts a moment.
  void prolong_gesture();
  /// While this holds, pictures are drafts and changes gather into one step of the history.
  [[nodiscard]] bool in_gesture() const;

  // The worker comes after what its jobs use, so that it stops first.
  Window window;
  Presenter presenter;
  Document document;
  Recovery recovery;
  Cursor cursor;
  ParticleFlow flow;
  Dialogs dialogs;
  Registry<Panel> panels;
  Registry<Tool> tools;
  ToolState tool_state;
  Worker worker;
  Frames frames{worker, presenter};

  std::array<int, 2> canvas_pixels{64, 64};
  Texture* shown_instead = nullptr;  ///< A panel may set this in each frame, to replace the picture.
  std::string message;
  int chosen_volume = 0;
  bool quitting = false;

 private:
  Derived<std::pair<Scene, int>, std::vector<NamedMeasurement>> measurements_;
  Derived<std::pair<SceneVolume, int>, std::vector<PartInfo>> parts_;
  bool unattended_;
  double gesture_ends_ = 0;
};

}  // namespace burin::viewer
