// The viewer's one word for each thing, where the scene's key would say little to a newcomer.
#pragma once

#include <burin/scene.h>

#include "host/label/arrangement.h"

namespace burin::viewer {

struct Term {
  const char* word;
  const char* help;
};

[[nodiscard]] Term term_of(EditType type);
[[nodiscard]] Term term_of(WarpType type);
[[nodiscard]] Term term_of(CutType type);
[[nodiscard]] Term term_of(Style style);

/// A line for each kind of lettering that is asked for, and is left out or is not as it should be. It has so
/// many names at most, and counts the others.
[[nodiscard]] std::vector<std::string> omissions(std::vector<LabelTrouble> troubles, std::size_t most_names = 40);
/// A line on the parts that have no name in the picture since they hardly show, or nothing.
[[nodiscard]] std::string unseen_parts(const std::vector<LabelTrouble>& troubles, std::size_t most_names = 40);

/// A file's name, or a built-in sample's.
[[nodiscard]] std::string scan_title(const std::filesystem::path& path);

/// A message of the library, with the controls in place of the flags and keys that it advises.
[[nodiscard]] std::string in_viewer_words(std::string message);

}  // namespace burin::viewer
