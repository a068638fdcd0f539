// The files that a picture or a drawing can become.
#pragma once

#include <burin/drawing.h>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

enum class Format : std::uint8_t { png, svg, strokes };

[[nodiscard]] inline Format format_of(const fs::path& path) {
  return static_cast<Format>(choose("ending", extension_of(path), {".png", ".svg", ".json"}));
}

inline Words names_of(LayerKind /*any*/) { return {"hatch", "cross", "contour"}; }

[[nodiscard]] std::string encode_png(const Picture& picture);
[[nodiscard]] std::string encode_svg(const Drawing& drawing);
[[nodiscard]] std::string encode_strokes(const Drawing& drawing);

}  // namespace burin
