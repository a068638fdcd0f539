// The interface's fonts. Icons are letters of the usual and of the large one.
#pragma once

#include <imgui.h>

#include <string>

namespace burin::viewer {

void load_fonts(float scale);
[[nodiscard]] ImFont* small_font();
[[nodiscard]] ImFont* large_font();

/// Looks among the installed fonts for the letters of a user's text that the interface lacks.
void request_letters(const std::string& text);
/// Whether any were found since the fonts were loaded.
[[nodiscard]] bool fonts_are_outdated();

}  // namespace burin::viewer
