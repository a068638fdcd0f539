#pragma once

#include "tests/support/testing.h"

namespace burin::test {

/// The real viewer, on an X server of its own, driven by real mouse and key events. Its window is
/// 1280×880, at the top left.
class ViewerTest : public testing::Test {
 protected:
  /// The part of the window that shows the picture.
  static constexpr int canvas_left = 0, canvas_top = 62, canvas_width = 920, canvas_height = 787;
  static constexpr int middle_x = canvas_width / 2, middle_y = canvas_top + canvas_height / 2;

  ViewerTest();

  /// Writes s.json, a small picture of the marker phantom with these further keys.
  void write_scene(const std::string& keys = "");
  [[nodiscard]] Scene saved_scene() const { return open_scene(folder / "s.json"); }

  /// A command with this test's display.
  [[nodiscard]] std::vector<std::string> on_display(std::vector<std::string> command) const;
  /// Starts `burin view`, and waits until its title has these words.
  void start(const std::vector<std::string>& arguments = {"s.json"}, const std::string& title = "s.json");

  /// Runs xdotool with these words, and waits until the viewer is idle again.
  void input(const std::string& words);
  void type(const std::string& text);
  void click(int x, int y, int button = 1);
  void drag(int from_x, int from_y, int to_x, int to_y, int button = 1);
  /// Presses Ctrl+S, and reads the scene back.
  Scene save();

  [[nodiscard]] std::string title() const;
  [[nodiscard]] Picture screen() const;
  /// The middle of the canvas, in a picture of the window.
  [[nodiscard]] static Picture picture_in(const Picture& window, const std::array<int, 2>& size);
  /// What `burin render` makes of s.json.
  [[nodiscard]] Picture rendered() const;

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
