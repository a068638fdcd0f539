// What the command line and the viewer share.
#pragma once

#include <burin/burin.h>

namespace burin {

/// A flag's value is wrong. The exit status is 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A scene, as INPUT and the flags that override its keys give it.
struct SceneFlags {
  std::string input;
  std::optional<std::string> style, iso, size, view, preset;
  std::optional<std::string> segmentation, names, show, hide;
  std::vector<std::string> assignments;
  std::vector<std::pair<std::string, std::string>> plate;  ///< Each a flag of plate_flags.h, and its value.

  [[nodiscard]] Scene scene() const;
};

/// Of WIDTHxHEIGHT.
[[nodiscard]] std::array<int, 2> parse_size(const std::string& text);

/// Writes a line to standard error.
void tell(const std::string& line);

/// A renderer for a command. It tells its notices, and the progress of work that takes over a second.
[[nodiscard]] Renderer make_renderer(const BackendOptions& backend);

/// Runs a program's body, reports what it throws, and gives the exit status.
[[nodiscard]] int run_program(const std::function<int()>& body);

}  // namespace burin
