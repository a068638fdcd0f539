#pragma once

#include "app/view_flags.h"
#include "app/viewer/cursor.h"
#include "app/viewer/document.h"
#include "app/viewer/files/recovery.h"
#include "app/viewer/files/settings.h"
#include "app/viewer/flow.h"
#include "app/viewer/frames.h"
#include "app/viewer/panels/panel.h"
#include "app/viewer/tool_state.h"
#include "app/viewer/tools/tool.h"
#include "app/viewer/ui/dialogs.h"
#include "app/viewer/window.h"

namespace burin::viewer {

/// What the status line says. It is taken back by the next change to the work, by another file, or by time.
struct Message {
  std::string text;
  double time = 0;
};

/// What panels, tools and actions share. All of it belongs to the interface's thread.
class App {
 public:
  explicit App(const ViewFlags& flags);

  [[nodiscard]] Scene& scene() { return document.scene; }
  [[nodiscard]] bool has_volume() const { return !document.scene.volumes.empty(); }
  /// The volume that panels and tools work on.
  [[nodiscard]] int active() const { return min(chosen_volume, static_cast<int>(document.scene.volumes.size()) - 1); }
  [[nodiscard]] SceneVolume& volume() { return scene().volumes.at(active()); }
  /// Those of the active volume, like the next three.
  [[nodiscard]] const VolumeData& scan() const {
    return VolumeData::of(document.scene.volumes.at(active()).voxels.value());
  }
  [[nodiscard]] const Statistics& statistics() const { return scan().statistics(); }
  /// Around the undeformed voxels.
  [[nodiscard]] Box extent() const;
  /// A slider's format for one of the scan's values.
  [[nodiscard]] const char* value_format() const {
    return statistics().hounsfield ? "%.0f HU" : (statistics().high < 1e4 ? "%.4g" : "%.0f");
  }
  /// A point's place, value and part, in words.
  [[nodiscard]] std::string describe(const Vector& place, double value, const std::string& part) const;
  [[nodiscard]] Contrast contrast() const {
    return tool_state.contrast.value_or(Contrast{statistics().low, statistics().high});
  }
  /// The selection volume that the brush works on, if any.
  [[nodiscard]] Selection* detail_box();
  /// The list that the brush adds to.
  [[nodiscard]] std::vector<Edit>& edits() { return detail_box() != nullptr ? detail_box()->edits : volume().edits; }
  /// Those of the active volume's measures. They may lag behind the scene.
  [[nodiscard]] const std::vector<NamedMeasurement>& measurements();
  /// The active volume's. They may lag behind the scene.
  [[nodiscard]] std::vector<PartInfo>& parts();
  /// The scene with its defaults filled in.
  [[nodiscard]] Scene resolved() const;

  /// The outliner scrolls to it.
  void select(const Item& item);
  /// The index of the selected item, if it is one of this panel's; otherwise -1.
  [[nodiscard]] int selected_in(std::string_view panel) const { return selected.panel == panel ? selected.index : -1; }
  [[nodiscard]] const Registry<Tool>::Entry& current_tool() const { return *tools.find(tool); }

  /// It takes a screenshot, and nobody is there to answer a question.
  [[nodiscard]] bool is_unattended() const { return unattended_; }
  /// Shows a line in the status bar.
  void say(const std::string& line) { message = {line, ImGui::GetTime()}; }
  /// Takes back the message and the notices.
  void forget_messages() {
    message = {};
    notices.clear();
  }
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
  /// While this holds, pictures are drafts and changes gather into one step of the history. Typing is no gesture.
  [[nodiscard]] bool in_gesture() const;
  /// Enter and Escape, unless a dialog or a text field has the keyboard.
  [[nodiscard]] bool entered() const { return enter_pressed() && has_keyboard(); }
  [[nodiscard]] bool escaped() const { return escape_pressed() && has_keyboard(); }

  // The worker comes after what its jobs use, so that it stops first.
  Settings settings = Settings::load();
  Window window;
  Presenter presenter;
  Document document;
  Recovery recovery;
  Cursor cursor;
  ParticleFlow flow;
  Dialogs dialogs;
  Registry<Panel> panels;
  Registry<Tool> tools;
  Registry<Drawer> drawers;
  ToolState tool_state;
  Worker worker;
  Frames frames{worker, presenter};

  Item selected;
  std::string_view tool = "Select";
  std::array<int, 2> canvas_pixels{64, 64};
  Texture* shown_instead = nullptr;  ///< A panel or a drawer may set this in each frame, to replace the picture.
  Message message;
  std::vector<std::string> notices;  ///< The renderer's, since the work last changed.
  std::string readout;               ///< What the mouse is over. It stands in the status line for this frame.
  int chosen_volume = 0;
  bool shows_handles = true, shows_start_card = false;
  bool quitting = false;

 private:
  [[nodiscard]] bool has_keyboard() const { return !dialogs.any_open() && !ImGui::GetIO().WantTextInput; }
  void take_notice(const std::string& line);

  Derived<std::pair<Scene, int>, std::vector<NamedMeasurement>> measurements_;
  Derived<std::tuple<SceneVolume, int, std::vector<Cut>>, std::vector<PartInfo>> parts_;
  std::optional<Volume> parts_of_;
  bool unattended_;
  double gesture_ends_ = 0;
};

}  // namespace burin::viewer
