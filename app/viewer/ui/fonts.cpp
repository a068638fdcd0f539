#include "app/viewer/ui/fonts.h"

#include <imgui_internal.h>

#include <cmath>
#include <map>
#include <set>

#include "app/scene_flags.h"
#include "host/base/files.h"
#include "host/base/words.h"
#include "host/text/fonts.h"

namespace burin::viewer {
namespace {

struct OtherLetters {
  std::set<unsigned> asked;
  std::map<FontFile, std::vector<ImWchar>> ranges;  ///< Each list ends with a 0.
  bool are_loaded = true;
};

OtherLetters& other_letters() {
  static OtherLetters letters;
  return letters;
}

std::optional<FontFile> system_font(std::initializer_list<const char*> folders, const char* name) {
  for (const char* folder : folders) {
    if (const fs::path path = fs::path("/usr/share/fonts") / folder / name; exists(path)) return FontFile{path};
  }
  return std::nullopt;
}

void add_text_font(float pixels) {
  // Latin, Greek, Cyrillic, punctuation, and arrows and mathematics.
  static constexpr std::array<ImWchar, 9> letters{0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x203A, 0x2190, 0x22FF, 0};
  static const auto file = system_font({"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF"}, "DejaVuSans.ttf");
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = pixels;
  config.OversampleH = 2;
  if (!file || fonts.AddFontFromFileTTF(file->path.c_str(), pixels, &config, letters.data()) == nullptr)
    fonts.AddFontDefault(&config);
}

void merge_font(const FontFile& file, float pixels, const ImWchar* letters, float lowered) {
  ImFontConfig config;
  config.MergeMode = config.PixelSnapH = true;
  config.OversampleH = 1;
  config.FontNo = file.index & 0xFFFF;
  config.GlyphOffset.y = std::round(lowered * pixels);
  ImGui::GetIO().Fonts->AddFontFromFileTTF(file.path.c_str(), pixels, &config, letters);
}

void merge_icons(float pixels) {
  static constexpr std::array<ImWchar, 5> letters{0xE000, 0xEA4F, 0xF050, 0xF10F, 0};
  static const std::optional<FontFile> file = [] {
    auto found = system_font({"truetype/material-design-icons-iconfont", "material-icons-fonts", "TTF"},
                             "MaterialIcons-Regular.ttf");
    if (!found) tell("the icons' font is missing; install fonts-material-design-icons-iconfont");
    return found;
  }();
  if (file) merge_font(*file, pixels, letters.data(), 0.2F);
}

}  // namespace

void load_fonts(float scale) {
  ImGui::GetIO().Fonts->Clear();
  add_text_font(std::round(15 * scale));
  merge_icons(std::round(16 * scale));
  for (const auto& [file, letters] : other_letters().ranges)
    merge_font(file, std::round(15 * scale), letters.data(), 0);
  other_letters().are_loaded = true;
  add_text_font(std::round(12 * scale));
  add_text_font(std::round(22 * scale));
  merge_icons(std::round(22 * scale));
}

ImFont* small_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

ImFont* large_font() { return ImGui::GetIO().Fonts->Fonts[2]; }

void request_letters(const std::string& text) {
  for (const char* next = text.c_str(); *next != 0;) {
    unsigned letter = 0;
    next += ImTextCharFromUtf8(&letter, next, nullptr);
    if (letter < 0x250 || letter > 0xFFFF || !other_letters().asked.insert(letter).second ||
        ImGui::GetIO().Fonts->Fonts[0]->FindGlyphNoFallback(static_cast<ImWchar>(letter)) != nullptr)
      continue;
    const std::optional<FontFile> file = font_with(letter, "DejaVu Sans", false);
    // Dear ImGui reads no other kinds.
    const std::string ending = file ? extension_of(file->path) : "";
    if ((ending != ".ttf" && ending != ".otf" && ending != ".ttc") ||
        lower_case(file->path).find("emoji") != std::string::npos)
      continue;
    std::vector<ImWchar>& ranges = other_letters().ranges.try_emplace(*file, 1, 0).first->second;
    ranges.insert(ranges.begin(), 2, static_cast<ImWchar>(letter));
    other_letters().are_loaded = false;
  }
}

bool fonts_are_outdated() { return !other_letters().are_loaded; }

}  // namespace burin::viewer
