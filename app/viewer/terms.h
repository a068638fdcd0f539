// The viewer's one word for each thing, where the scene's key would say little to a newcomer.
#pragma once

#include <burin/scene.h>

namespace burin::viewer {

struct Term {
  const char* word;
  const char* help;
};

[[nodiscard]] Term term_of(EditType type);
[[nodiscard]] Term term_of(WarpType type);
[[nodiscard]] Term term_of(CutType type);
[[nodiscard]] Term term_of(Style style);

}  // namespace burin::viewer
