// The files that a picture or a drawing can become.
#pragma once

#include <burin/drawing.h>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

enum class Format : std::uint8_t { png, svg, pdf, strokes };

/// In the order of the formats.
[[nodiscard]] inline Words output_endings() { return {".png", ".svg", ".pdf", ".json"}; }

[[nodiscard]] inline Format format_of(const fs::path& path) {
  return static_cast<Format>(choose("ending", extension_of(path), output_endings()));
}

inline Words names_of(LayerKind /*any*/) { return {"hatch", "cross", "contour", "stipple"}; }

/// With a width, the file records its resolution.
[[nodiscard]] std::string encode_png(const Picture& picture, double width_mm = 0);
[[nodiscard]] Picture decode_png(std::string_view bytes);
/// For each pixel of a brush or a mask: how opaque it is, or if all are opaque, how dark.
[[nodiscard]] std::vector<float> ink_of(const Picture& picture);
[[nodiscard]] std::string encode_pdf(const Drawing& drawing);
[[nodiscard]] std::string encode_svg(const Drawing& drawing);
[[nodiscard]] std::string encode_strokes(const Drawing& drawing);

[[nodiscard]] inline std::string encode_drawing(const Drawing& drawing, Format format) {
  return format == Format::svg ? encode_svg(drawing)
                               : (format == Format::pdf ? encode_pdf(drawing) : encode_strokes(drawing));
}

}  // namespace burin
