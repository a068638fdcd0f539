#include "host/label/text.h"

#include <fmt/core.h>
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <hb-ft.h>

#include <algorithm>
#include <memory>
#include <sstream>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

#include "cuda/stroke/sketch.h"
#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {
namespace {

template <class T, class Release>
std::unique_ptr<T, Release> owned(T* object, Release release) {
  return {object, release};
}

/// Gathers FreeType's moves as rings.
struct Flattener {
  std::vector<std::vector<Float2>>& rings;
  Float2 origin;
  float scale;

  [[nodiscard]] Float2 point(const FT_Vector* v) const {
    return origin + Float2{static_cast<float>(v->x), static_cast<float>(v->y)} * scale;
  }

  int curve(const Float2& b, const Float2& c, const Float2& d) {
    const Float2 a = rings.back().back();
    const float bow = max(length(a - b * 2.0F + c), length(b - c * 2.0F + d));
    const int pieces = 1 + to_int(max(min(12 * length(d - a), 100.0F), min(50 * sqrt(bow), 30.0F)));
    for (int i = 1; i <= pieces; ++i) rings.back().push_back(bezier(a, b, c, d, to_float(i) / to_float(pieces)));
    return 0;
  }
  int through(const Float2& control, const Float2& end) {
    return curve(mix(rings.back().back(), control, 2.0F / 3), mix(end, control, 2.0F / 3), end);
  }

  void add(FT_Outline& outline) {
    static constexpr auto self = [](void* user) -> Flattener& { return *static_cast<Flattener*>(user); };
    static const FT_Outline_Funcs moves{[](const FT_Vector* to, void* user) {
                                          self(user).rings.push_back({self(user).point(to)});
                                          return 0;
                                        },
                                        [](const FT_Vector* to, void* user) {
                                          Flattener& f = self(user);
                                          return f.through((f.rings.back().back() + f.point(to)) * 0.5F, f.point(to));
                                        },
                                        [](const FT_Vector* control, const FT_Vector* to, void* user) {
                                          return self(user).through(self(user).point(control), self(user).point(to));
                                        },
                                        [](const FT_Vector* b, const FT_Vector* c, const FT_Vector* to, void* user) {
                                          Flattener& f = self(user);
                                          return f.curve(f.point(b), f.point(c), f.point(to));
                                        },
                                        0,
                                        0};
    FT_Outline_Decompose(&outline, &moves, this);
  }
};

[[noreturn]] void lacks(const fs::path& font, const std::string& rest) {
  const auto letters = owned(hb_buffer_create(), hb_buffer_destroy);
  hb_buffer_add_utf8(letters.get(), rest.data(), static_cast<int>(rest.size()), 0, -1);
  const hb_codepoint_t letter = hb_buffer_get_glyph_infos(letters.get(), nullptr)[0].codepoint;
  throw Error(fmt::format("the font {} has no glyph for U+{:04X}; name another with the key font",
                          font.filename().string(), letter));
}

}  // namespace

fs::path default_font() {
  static const fs::path found = [] {
    const auto config = owned(FcInitLoadConfigAndFonts(), FcConfigDestroy);
    const auto wanted = owned(FcNameParse(reinterpret_cast<const FcChar8*>("DejaVu Sans")), FcPatternDestroy);
    FcConfigSubstitute(config.get(), wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    const auto match = owned(FcFontMatch(config.get(), wanted.get(), &result), FcPatternDestroy);
    FcChar8* file = nullptr;
    if (!match || FcPatternGetString(match.get(), FC_FILE, 0, &file) != FcResultMatch) {
      throw Error("no font is installed; install DejaVu Sans, or name a file with the key font");
    }
    return fs::path(reinterpret_cast<const char*>(file));
  }();
  return found;
}

TextShape shape_text(const std::string& text, const fs::path& font) {
  about("the font " + font.string(), [&] { check_readable(font); });
  FT_Library started = nullptr;
  if (FT_Init_FreeType(&started) != 0) throw std::bad_alloc();
  const auto library = owned(started, FT_Done_FreeType);  // It owns the face.
  FT_Face face = nullptr;
  if (FT_New_Face(started, font.c_str(), 0, &face) != 0 || !FT_IS_SCALABLE(face)) {
    throw Error("the font " + font.string() + ": it is not a TrueType, OpenType or other outline font");
  }
  constexpr int units = 1000 * 64;
  FT_Set_Char_Size(face, 0, units, 72, 72);
  const auto shaper = owned(hb_ft_font_create(face, nullptr), hb_font_destroy);
  hb_ft_font_set_load_flags(shaper.get(), FT_LOAD_NO_HINTING);

  constexpr float line_height = 1.2F;
  constexpr float above_baseline = 0.33F;  // The middle of a line of capitals and small letters.
  TextShape shape;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line); shape.size.y += line_height) {
    std::erase(line, '\r');
    std::ranges::replace(line, '\t', ' ');
    const auto run = owned(hb_buffer_create(), hb_buffer_destroy);
    hb_buffer_add_utf8(run.get(), line.data(), static_cast<int>(line.size()), 0, -1);
    hb_buffer_guess_segment_properties(run.get());
    hb_shape(shaper.get(), run.get(), nullptr, 0);
    unsigned count = 0;
    const hb_glyph_info_t* glyphs = hb_buffer_get_glyph_infos(run.get(), &count);
    const hb_glyph_position_t* places = hb_buffer_get_glyph_positions(run.get(), nullptr);
    float width = 0;
    for (unsigned i = 0; i < count; ++i) width += to_float(places[i].x_advance) / units;
    Float2 pen{-width / 2, -shape.size.y - line_height / 2 - above_baseline};
    for (unsigned i = 0; i < count; pen.x += to_float(places[i++].x_advance) / units) {
      if (glyphs[i].codepoint == 0 ||
          FT_Load_Glyph(face, glyphs[i].codepoint, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP) != 0) {
        lacks(font, line.substr(glyphs[i].cluster));
      }
      Flattener{shape.rings, pen + Float2{to_float(places[i].x_offset), to_float(places[i].y_offset)} * (1.0F / units),
                1.0F / units}
          .add(face->glyph->outline);
    }
    shape.size.x = max(shape.size.x, width);
  }
  for (std::vector<Float2>& ring : shape.rings) {
    for (Float2& point : ring) point.y += shape.size.y / 2;
  }
  return shape;
}

}  // namespace burin
