// The files that a picture or a drawing can become.
#pragma once

#include <burin/drawing.h>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

enum class Format : std::uint8_t { png, svg, pdf, strokes };

/// The file name's ending.
constexpr const char* name_of(Format format) {
  switch (format) {
    case Format::png: return ".png";
    case Format::svg: return ".svg";
    case Format::pdf: return ".pdf";
    case Format::strokes: return ".json";
  }
  return nullptr;
}

[[nodiscard]] inline Format format_of(const fs::path& path) { return parse_enum<Format>("ending", extension_of(path)); }

/// With a width, the file records its resolution.
[[nodiscard]] std::string encode_png(const Picture& picture, double width_mm = 0);
[[nodiscard]] Picture decode_png(std::string_view bytes);
/// For each pixel of a brush or a mask: how opaque it is, or if all are opaque, how dark.
[[nodiscard]] std::vector<float> ink_of(const Picture& picture);
[[nodiscard]] std::string encode_pdf(const Drawing& drawing);
[[nodiscard]] std::string encode_svg(const Drawing& drawing);
[[nodiscard]] std::string encode_strokes(const Drawing& drawing);

[[nodiscard]] inline std::string encode_drawing(const Drawing& drawing, Format format) {
  switch (format) {
    case Format::svg: return encode_svg(drawing);
    case Format::pdf: return encode_pdf(drawing);
    case Format::strokes: return encode_strokes(drawing);
    case Format::png: break;
  }
  throw Error("strokes cannot be written in this format");
}

}  // namespace burin
