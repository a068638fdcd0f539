// Finds installed fonts, through Fontconfig.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace burin {

struct FontFile {
  std::filesystem::path path;
  int index = 0;  ///< Of the face, in a collection.
  auto operator<=>(const FontFile&) const = default;
};

/// Whether a scene's `font` is one of the built-in names, and no file's.
[[nodiscard]] inline bool is_font_name(const std::filesystem::path& font) {
  return font == "serif-italic" || font == "serif" || font == "sans";
}

/// Old Standard for the first two names and DejaVu Sans for the last, or what the system has in their place.
[[nodiscard]] FontFile find_font(const std::filesystem::path& font);

/// The installed font that has a letter, and is most like a family.
[[nodiscard]] std::optional<FontFile> font_with(char32_t letter, const std::string& family, bool italic);

/// Whether other programs can find a font by its family.
[[nodiscard]] bool is_installed(const std::filesystem::path& file);

}  // namespace burin
