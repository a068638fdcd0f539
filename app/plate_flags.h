// The flags that stand for the keys of a finished plate: cuts, lettering, focus, data and sheets.
#pragma once

#include <burin/scene.h>

#include <span>

namespace burin {

struct PlateFlag {
  const char* name;
  const char* form;  ///< Of its value. Null if it takes none.
  const char* help;
  void (*apply)(Scene& scene, const std::string& value);
};

[[nodiscard]] std::span<const PlateFlag> plate_flags();

/// Names or label values, with commas between.
[[nodiscard]] std::vector<std::string> parse_patterns(const std::string& list);

}  // namespace burin
