#include "host/text/shaping.h"

#include <fmt/core.h>
#include <ft2build.h>
#include <hb-ft.h>

#include <algorithm>
#include <span>
#include <sstream>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

#include "cuda/stroke/sketch.h"
#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

struct OpenFace {
  FontFile file;
  FT_Face face;  ///< The library owns it.
  std::shared_ptr<hb_font_t> shaper;
  bool installed;

  [[nodiscard]] std::string family() const { return face->family_name != nullptr ? face->family_name : ""; }
  [[nodiscard]] bool has(long style) const { return (face->style_flags & style) != 0; }
};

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

constexpr int font_units = 1000 * 64;

auto buffer_of(std::string_view text) {
  auto buffer = owned(hb_buffer_create(), hb_buffer_destroy);
  hb_buffer_add_utf8(buffer.get(), text.data(), static_cast<int>(text.size()), 0, -1);
  hb_buffer_guess_segment_properties(buffer.get());
  return buffer;
}

std::span<const hb_glyph_info_t> items_of(hb_buffer_t* buffer) {
  return {hb_buffer_get_glyph_infos(buffer, nullptr), hb_buffer_get_length(buffer)};
}

void add_run(ShapedLine& line, const OpenFace& face, const std::string& text) {
  const auto buffer = buffer_of(text);
  hb_shape(face.shaper.get(), buffer.get(), nullptr, 0);
  GlyphRun& run =
      line.runs.emplace_back(GlyphRun{face.file, text, hb_buffer_get_direction(buffer.get()) == HB_DIRECTION_RTL});
  for (const hb_glyph_position_t* place = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
       const hb_glyph_info_t& glyph : items_of(buffer.get())) {
    const Float2 at =
        Float2{line.width, 0} + Float2{to_float(place->x_offset), to_float(place->y_offset)} * (1.0F / font_units);
    line.width += to_float((place++)->x_advance) / font_units;
    run.glyphs.push_back({glyph.codepoint, glyph.cluster, at});
    if (FT_Load_Glyph(face.face, glyph.codepoint, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP) != 0)
      throw Error("the font " + face.file.path.string() + ": a glyph cannot be read");
    Flattener{line.rings, at, 1.0F / font_units}.add(face.face->glyph->outline);
  }
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line); lines.push_back(line)) {
    std::erase(line, '\r');
    std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' '; }, ' ');
  }
  return lines;
}

}  // namespace

class Typesetter::Faces {
 public:
  Faces() {
    FT_Library started = nullptr;
    if (FT_Init_FreeType(&started) != 0) throw std::bad_alloc();
    library_.reset(started, FT_Done_FreeType);
  }

  const OpenFace& named(const fs::path& font) {
    if (!names_.contains(font)) names_[font] = find_font(font);
    return open(names_[font]);
  }

  /// Stretches in one font each, in the order of the text.
  std::vector<std::pair<const OpenFace*, std::string>> split(const std::string& text, const OpenFace& main) {
    std::vector<std::pair<const OpenFace*, std::string>> runs;
    const auto buffer = buffer_of(text);
    const std::span letters = items_of(buffer.get());
    for (std::size_t i = 0; i < letters.size(); ++i) {
      const OpenFace* face = face_with(letters[i].codepoint, main, runs.empty() ? main : *runs.back().first);
      if (runs.empty() || runs.back().first != face) runs.emplace_back(face, "");
      runs.back().second += text.substr(
          letters[i].cluster, (i + 1 < letters.size() ? letters[i + 1].cluster : text.size()) - letters[i].cluster);
    }
    if (hb_buffer_get_direction(buffer.get()) == HB_DIRECTION_RTL) std::ranges::reverse(runs);
    return runs;
  }

 private:
  const OpenFace& open(const FontFile& file) {
    if (const auto known = faces_.find(file); known != faces_.end()) return known->second;
    about("the font " + file.path.string(), [&] { check_readable(file.path); });
    FT_Face face = nullptr;
    if (FT_New_Face(library_.get(), file.path.c_str(), file.index, &face) != 0 || !FT_IS_SCALABLE(face))
      throw Error("the font " + file.path.string() + ": it is not a TrueType, OpenType or other outline font");
    FT_Set_Char_Size(face, 0, font_units, 72, 72);
    const std::shared_ptr<hb_font_t> shaper(hb_ft_font_create(face, nullptr), hb_font_destroy);
    hb_ft_font_set_load_flags(shaper.get(), FT_LOAD_NO_HINTING);
    return faces_.emplace(file, OpenFace{file, face, shaper, is_installed(file.path)}).first->second;
  }

  /// Spaces, accents and joiners stay in the font of the letter before.
  const OpenFace* face_with(char32_t letter, const OpenFace& main, const OpenFace& last) {
    const auto has = [&](const OpenFace& face) { return FT_Get_Char_Index(face.face, letter) != 0; };
    const auto category = hb_unicode_general_category(hb_unicode_funcs_get_default(), letter);
    const bool clings = letter == ' ' || category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK;
    if (category == HB_UNICODE_GENERAL_CATEGORY_FORMAT || (clings && has(last))) return &last;
    if (has(main)) return &main;
    if (has(last)) return &last;
    if (const std::optional<FontFile> other = font_with(letter, main.family(), main.has(FT_STYLE_FLAG_ITALIC)))
      return &open(*other);
    throw Error(fmt::format("no installed font has a glyph for U+{:04X}; install one, or name a file with the key font",
                            static_cast<unsigned>(letter)));
  }

  std::shared_ptr<FT_LibraryRec_> library_;
  std::map<fs::path, FontFile> names_;
  std::map<FontFile, OpenFace> faces_;
};

Float2 TextShape::origin(std::size_t line, float align) const {
  constexpr float above_baseline = 0.33F;  // The middle of a line of capitals and small letters.
  return {align * (size.x - lines.at(line).width) - size.x / 2,
          size.y / 2 - (static_cast<float>(line) + 0.5F) * line_height - above_baseline};
}

std::vector<std::vector<Float2>> TextShape::outlines(float align) const {
  std::vector<std::vector<Float2>> all;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const Float2 from = origin(line, align);
    for (const std::vector<Float2>& ring : lines[line].rings) {
      for (Float2& point : all.emplace_back(ring)) point = point + from;
    }
  }
  return all;
}

Typesetter::Typesetter() = default;
Typesetter::~Typesetter() = default;

SharedText Typesetter::shape(const std::string& text, const fs::path& font) {
  constexpr std::size_t most_kept = 2000;
  if (const auto known = shaped_.find({text, font}); known != shaped_.end()) return known->second;
  if (!faces_) faces_ = std::make_unique<Faces>();
  const OpenFace& main = faces_->named(font);
  TextShape shape{.font = main.file.path,
                  .family = main.installed ? main.family() : "",
                  .italic = main.has(FT_STYLE_FLAG_ITALIC),
                  .bold = main.has(FT_STYLE_FLAG_BOLD)};
  for (const std::string& words : lines_of(text)) {
    ShapedLine& line = shape.lines.emplace_back(ShapedLine{words});
    for (const auto& [face, stretch] : faces_->split(words, main)) add_run(line, *face, stretch);
    shape.size = {max(shape.size.x, line.width), shape.size.y + TextShape::line_height};
  }
  if (shaped_.size() >= most_kept) shaped_.clear();
  return shaped_[{text, font}] = std::make_shared<TextShape>(std::move(shape));
}

SharedText Typesetter::wrap(const std::string& text, const fs::path& font, float width) {
  std::string broken;
  for (const std::string& paragraph : lines_of(text)) {
    // Each glyph's start in the text, and its place along the line.
    std::vector<std::pair<std::size_t, float>> stops;
    const SharedText whole = shape(paragraph, font);
    std::size_t first = 0;
    for (const GlyphRun& run : whole->lines.empty() ? std::vector<GlyphRun>{} : whole->lines[0].runs) {
      const std::size_t start = whole->lines[0].runs[0].backward ? paragraph.size() - first - run.text.size() : first;
      for (const GlyphRun::Glyph& glyph : run.glyphs) stops.emplace_back(start + glyph.cluster, glyph.at.x);
      first += run.text.size();
    }
    std::ranges::sort(stops);
    std::size_t from = 0;
    for (std::size_t i = 0, space = 0; i < stops.size(); ++i) {
      if (paragraph[stops[i].first] == ' ') space = i;
      if (i == from || abs(stops[i].second - stops[from].second) < width - 0.6F) continue;
      const std::size_t end = space > from ? space : i;
      broken += paragraph.substr(stops[from].first, stops[end].first - stops[from].first) + '\n';
      from = space > from ? min(end + 1, stops.size() - 1) : end;
      i = max(i, from);
    }
    broken += (stops.empty() ? "" : paragraph.substr(stops[from].first)) + '\n';
  }
  if (!broken.empty()) broken.pop_back();
  return shape(broken, font);
}

std::string break_evenly(const std::string& text, int lines) {
  std::string broken = text;
  for (std::size_t width = text.size() / lines; lines > 1 && text.find('\n') == std::string::npos; ++width) {
    broken = text;
    for (std::size_t start = 0; text.size() - start > width;) {
      std::size_t space = text.rfind(' ', start + width);
      if (space == std::string::npos || space < start) space = text.find(' ', start);
      if (space == std::string::npos) break;
      broken[space] = '\n';
      start = space + 1;
    }
    if (std::ranges::count(broken, '\n') < lines) break;
  }
  return broken;
}

}  // namespace burin
