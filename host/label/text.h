// Text as outlines, shaped by HarfBuzz and read by FreeType.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cuda/math/vec.h"

namespace burin {

/// In units of the font's size, about its middle, with y upward. Lines are centred.
struct TextShape {
  std::vector<std::vector<Float2>>
      rings;  ///< To be filled by the non-zero rule. Their edges are short, so they can be bent.
  Float2 size;
};

/// DejaVu Sans, or what the system has in its place.
[[nodiscard]] std::filesystem::path default_font();

/// Throws for a font that cannot be read, and for a character that it lacks.
[[nodiscard]] TextShape shape_text(const std::string& text, const std::filesystem::path& font);

}  // namespace burin
