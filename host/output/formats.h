// The files that a picture or a drawing can become.
#pragma once

#include <burin/drawing.h>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

enum class Format : std::uint8_t { png, svg, strokes };

/// In the order of the formats.
[[nodiscard]] inline Words output_endings() { return {".png", ".svg", ".json"}; }

[[nodiscard]] inline Format format_of(const fs::path& path) {
  return static_cast<Format>(choose("ending", extension_of(path), output_endings()));
}

inline Words names_of(LayerKind /*any*/) { return {"hatch", "cross", "contour"}; }

[[nodiscard]] std::string encode_png(const Picture& picture);
[[nodiscard]] std::string encode_svg(const Drawing& drawing);
[[nodiscard]] std::string encode_strokes(const Drawing& drawing);

}  // namespace burin
