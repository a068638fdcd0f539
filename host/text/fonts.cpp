#include "host/text/fonts.h"

#include <burin/error.h>
#include <fontconfig/fontconfig.h>

#include <memory>
#include <span>

namespace burin {
namespace {

using FontPattern = std::unique_ptr<FcPattern, void (*)(FcPattern*)>;

FcConfig* font_config() {
  static const std::unique_ptr<FcConfig, void (*)(FcConfig*)> config(FcInitLoadConfigAndFonts(), FcConfigDestroy);
  return config.get();
}

const FcChar8* fc_text(const char* text) { return reinterpret_cast<const FcChar8*>(text); }

std::optional<FontFile> file_of(const FcPattern* font) {
  FcChar8* file = nullptr;
  if (font == nullptr || FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch) return std::nullopt;
  FontFile found{reinterpret_cast<const char*>(file)};
  FcPatternGetInteger(font, FC_INDEX, 0, &found.index);
  return found;
}

FontPattern best_match(std::initializer_list<const char*> families, bool italic, char32_t letter) {
  const FontPattern wanted(FcPatternCreate(), FcPatternDestroy);
  for (const char* family : families) FcPatternAddString(wanted.get(), FC_FAMILY, fc_text(family));
  FcPatternAddInteger(wanted.get(), FC_SLANT, italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  FcPatternAddBool(wanted.get(), FC_OUTLINE, FcTrue);
  const std::unique_ptr<FcCharSet, void (*)(FcCharSet*)> letters(FcCharSetCreate(), FcCharSetDestroy);
  FcCharSetAddChar(letters.get(), letter);
  FcPatternAddCharSet(wanted.get(), FC_CHARSET, letters.get());
  FcConfigSubstitute(font_config(), wanted.get(), FcMatchPattern);
  FcDefaultSubstitute(wanted.get());
  FcResult result{};
  return {FcFontMatch(font_config(), wanted.get(), &result), FcPatternDestroy};
}

}  // namespace

FontFile find_font(const std::filesystem::path& font) {
  if (!is_font_name(font)) return {font};
  const FontPattern match = font == "sans"
                                ? best_match({"DejaVu Sans", "sans-serif"}, false, 'a')
                                : best_match({"Old Standard TT", "Old Standard", "serif"}, font != "serif", 'a');
  if (const std::optional<FontFile> file = file_of(match.get())) return *file;
  throw Error("no font is installed; install Old Standard and DejaVu Sans, or name a file with the key font");
}

std::optional<FontFile> font_with(char32_t letter, const std::string& family, bool italic) {
  const FontPattern match = best_match({family.c_str(), italic ? "serif" : "sans-serif"}, italic, letter);
  FcCharSet* letters = nullptr;
  const bool has = match && FcPatternGetCharSet(match.get(), FC_CHARSET, 0, &letters) == FcResultMatch &&
                   FcCharSetHasChar(letters, letter) == FcTrue;
  return has ? file_of(match.get()) : std::nullopt;
}

bool is_installed(const std::filesystem::path& file) {
  const FcFontSet* all = FcConfigGetFonts(font_config(), FcSetSystem);
  std::error_code missing;
  const std::filesystem::path whole = absolute(file, missing).lexically_normal();
  for (const FcPattern* font : all != nullptr ? std::span(all->fonts, all->nfont) : std::span<FcPattern*>{}) {
    if (file_of(font).value_or(FontFile{}).path == whole) return true;
  }
  return false;
}

}  // namespace burin
