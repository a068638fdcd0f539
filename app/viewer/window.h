#pragma once

#include <burin/drawing.h>

#include <atomic>
#include <deque>

struct GLFWwindow;

namespace burin::viewer {

/// A key that was pressed, with GLFW's codes.
struct KeyPress {
  int key = 0, modifiers = 0;

  bool operator==(const KeyPress&) const = default;
};

/// The window, its OpenGL context and Dear ImGui.
class Window {
 public:
  /// A scale of 0 takes the screen's, and a size of 0 the usual one. Throws if there is no display.
  Window(double scale, const std::array<int, 2>& size);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Sleeps until there is a reason to draw. Any thread may give one with wake().
  void wait(bool expects_wake);
  static void wake();
  /// Gives a reason to draw, some seconds from now.
  void wake_in(double seconds);

  /// Keys wait for a few frames, while a text field takes the keyboard.
  void hold_keys() { frames_without_keys_ = frames_to_settle_ = 4; }

  [[nodiscard]] bool minimised() const;
  void begin_frame();
  /// Draws the interface over what OpenGL has drawn since begin_frame(). While input is queued, the next frame follows
  /// at once, so this one is not drawn.
  void draw_interface();
  [[nodiscard]] Picture screenshot() const;
  void swap() const;
  void set_title(const std::string& title);

  // What happened in this frame.
  std::vector<KeyPress> pressed;
  std::string dropped;
  bool close_asked = false;

 private:
  struct Event {
    enum class Kind : std::uint8_t { move, button, wheel, key, letter } kind;
    double x = 0, y = 0;
    int code = 0, action = 0, modifiers = 0;
  };

  void listen();
  void feed_events();
  void set_scale(float scale);

  GLFWwindow* window_ = nullptr;
  double forced_scale_;
  float scale_ = 0;
  std::string title_;
  std::deque<Event> events_;
  std::array<float, 2> mouse_{-1e9F, -1e9F};
  std::array<bool, 3> buttons_{};
  int frames_to_settle_ = 3, frames_without_keys_ = 0;
  bool is_drawn_ = false;
  static inline std::atomic<bool> woken_ = false;
  double alarm_ = 0;
};

}  // namespace burin::viewer
