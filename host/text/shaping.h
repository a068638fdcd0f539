// Text as glyphs and outlines, shaped by HarfBuzz and read by FreeType.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "cuda/math/vec.h"
#include "host/text/fonts.h"

namespace burin {

// Lengths are in units of the font's size, with y upward.

/// The glyphs of a stretch of text in one font, from left to right.
struct GlyphRun {
  struct Glyph {
    unsigned index;
    unsigned cluster;  ///< The byte of `text` at which its letters start.
    Float2 at;         ///< From the left end of the line's baseline.
  };
  FontFile font;
  std::string text;
  bool backward = false;
  std::vector<Glyph> glyphs;
};

struct ShapedLine {
  std::string text;
  float width = 0;
  std::vector<GlyphRun> runs;
  /// To be filled by the non-zero rule. Their edges are short, so they can be bent.
  std::vector<std::vector<Float2>> rings;
};

struct TextShape {
  static constexpr float line_height = 1.2F;

  /// The left end of a line's baseline, from the text's middle. `align` is 0 for flush left, and 1 for flush right.
  [[nodiscard]] Float2 origin(std::size_t line, float align) const;
  /// About its middle.
  [[nodiscard]] std::vector<std::vector<Float2>> outlines(float align) const;

  std::vector<ShapedLine> lines;
  Float2 size;
  std::filesystem::path font;
  std::string family;  ///< Empty unless the font is installed.
  bool italic = false, bold = false;
};

using SharedText = std::shared_ptr<const TextShape>;

/// It keeps the fonts that it has read, and the texts that it has shaped.
class Typesetter {
 public:
  Typesetter();
  Typesetter(const Typesetter&) = delete;
  Typesetter& operator=(const Typesetter&) = delete;
  ~Typesetter();

  /// `font` is a built-in name or a file. A letter that it lacks comes from an installed font. Throws for a font that
  /// cannot be read, and for a letter that none has.
  [[nodiscard]] SharedText shape(const std::string& text, const std::filesystem::path& font);
  /// The same, broken into lines of at most this width.
  [[nodiscard]] SharedText wrap(const std::string& text, const std::filesystem::path& font, float width);

 private:
  class Faces;
  std::unique_ptr<Faces> faces_;
  std::map<std::pair<std::string, std::filesystem::path>, SharedText> shaped_;
};

/// Breaks one line at its spaces, into at most so many that are as even as they can be.
[[nodiscard]] std::string break_evenly(const std::string& text, int lines);

}  // namespace burin
