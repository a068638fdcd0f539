#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace burin::viewer {

struct Choice {
  std::string label;
  std::function<void()> run = [] {};
};

/// Modal dialogs. The one opened last is on top.
class Dialogs {
 public:
  /// Enter takes the first choice, and Escape the last.
  void ask(std::string title, std::string text, std::vector<Choice> choices = {{"OK"}});
  /// `body` draws the contents in each frame, and returns false to close. Without a `width`, in font heights, the
  /// dialog fits them.
  void show(std::string title, std::function<bool()> body, float width = 0);

  void draw();
  [[nodiscard]] bool any_open() const { return !stack_.empty(); }

 private:
  struct Dialog {
    std::string title;
    std::function<bool()> body;
    float width;
  };
  std::vector<std::shared_ptr<Dialog>> stack_;
};

[[nodiscard]] bool enter_pressed();
/// Unless it has closed a menu or a list.
[[nodiscard]] bool escape_pressed();
/// At the start of a frame.
void close_menus_on_escape();

}  // namespace burin::viewer
