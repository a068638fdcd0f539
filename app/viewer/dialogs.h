#pragma once

#include <functional>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin::viewer {

struct Choice {
  std::string label;
  std::function<void()> run = [] {};
};

struct FileRequest {
  std::string title;
  fs::path start;  ///< A folder, or a file to suggest.
  Words endings;   ///< A saved name with none of these gets the first.
  bool saving = false;
  std::function<void(const fs::path&)> chosen;
  bool folders = false;  ///< A folder may be chosen too.
};

/// Modal dialogs. The one opened last is on top.
class Dialogs {
 public:
  /// Enter takes the first choice, and Escape the last.
  void ask(std::string title, std::string text, std::vector<Choice> choices = {{"OK"}});
  void choose_file(FileRequest request);
  /// `body` draws the contents in each frame, and returns false to close.
  void show(std::string title, std::function<bool()> body);

  void draw();
  [[nodiscard]] bool any_open() const { return !stack_.empty(); }

 private:
  struct Dialog {
    std::string title;
    std::function<bool()> body;
  };
  std::vector<std::shared_ptr<Dialog>> stack_;
};

[[nodiscard]] bool enter_pressed();
[[nodiscard]] bool escape_pressed();

}  // namespace burin::viewer
