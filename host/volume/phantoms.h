#pragma once

#include <burin/volume.h>

#include "host/base/words.h"

namespace burin {

inline constexpr std::string_view phantom_prefix = "phantom:";

[[nodiscard]] inline bool is_phantom(const std::filesystem::path& path) {
  return path.string().starts_with(phantom_prefix);
}
[[nodiscard]] Words phantom_names();
[[nodiscard]] Volume make_phantom(std::string_view name);

}  // namespace burin
