#pragma once

#include "tests/support/testing.h"

namespace burin::test {

/// A control of the viewer: see app/viewer/ui/control_log.h.
struct Control {
  std::string name;
  std::array<double, 4> box{};
  bool clipped = false, scrolled_away = false;
};

/// The real viewer, on an X server of its own, driven by real mouse and key events. Its window is at the top left.
class ViewerTest : public testing::Test {
 protected:
  /// The part of a window of 1280×880 that shows the picture, while the drawer is closed.
  static constexpr int canvas_width = 889, canvas_height = 746;
  static constexpr int middle_x = 501, middle_y = 451;

  explicit ViewerTest(const std::string& screen_size = "1280x880");
  /// Fails if the viewer has misused OpenGL.
  void TearDown() override;

  /// Writes s.json, a small picture of the marker phantom with these further keys.
  void write_scene(const std::string& keys = "");
  [[nodiscard]] Scene saved_scene() const { return open_scene(folder / "s.json"); }

  /// A command with this test's display.
  [[nodiscard]] std::vector<std::string> on_display(std::vector<std::string> command) const;
  /// Starts `burin view`, and waits until its title has these words.
  void start(const std::vector<std::string>& arguments = {"s.json"}, const std::string& title = "s.json");

  /// Runs xdotool with these words, and waits until the viewer is idle again.
  void input(const std::string& words);
  /// And then presses Enter, unless the text is to stay `open`.
  void type(const std::string& text, bool open = false);
  void click(int x, int y, int button = 1);
  void drag(int from_x, int from_y, int to_x, int to_y, int button = 1);
  /// On a control, at some fractions of its width and height.
  void click(const std::string& control, double across = 0.5, double down = 0.5);
  void double_click(const std::string& control);
  void drag(const std::string& control, int right, int down, int button = 1);
  /// Presses Ctrl+S, and reads the scene back.
  Scene save();

  [[nodiscard]] std::vector<Control> controls() const;
  /// What follows `start` in the name of the first control that starts so. None if there is no such control.
  [[nodiscard]] std::optional<std::string> shown(const std::string& start) const;
  /// Throws, with the names of its region's controls, if there is no such control.
  [[nodiscard]] std::array<int, 2> place_of(const std::string& control, double across = 0.5, double down = 0.5) const;
  [[nodiscard]] std::string title() const;
  [[nodiscard]] Picture screen() const;
  /// The middle of the canvas, in a picture of the window.
  [[nodiscard]] Picture picture_in(const Picture& window, const std::array<int, 2>& size) const;
  /// The picture of 400×301 on the screen, without guides and handles.
  [[nodiscard]] Picture bare_picture();
  /// What `burin render` makes of s.json.
  [[nodiscard]] Picture rendered() const;

  [[nodiscard]] bool shows_saved_scene() { return bare_picture() == rendered(); }

  /// Whether it comes true within a generous time.
  [[nodiscard]] static bool eventually(const std::function<bool()>& condition);
  /// Waits until all of the viewer's threads sleep, and use no processor time.
  [[nodiscard]] bool falls_idle();

  TempDir folder;
  Process server;
  std::string display;
  std::vector<std::string> viewer_command{program(), "view", "--backend", "cpu"};
  std::optional<Process> viewer;
};

}  // namespace burin::test
