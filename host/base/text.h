#pragma once

#include <string>
#include <string_view>

namespace burin {

/// A text file's bytes as UTF-8 with \n line ends. They may be UTF-8 or UTF-16, with or without a byte
/// order mark, or else Windows-1252.
[[nodiscard]] std::string decode_text(std::string_view bytes);

/// In quotes, if it needs them.
[[nodiscard]] std::string csv_cell(const std::string& text);

/// The same for a user's text, which gets an apostrophe in front if a spreadsheet would run it as a formula.
[[nodiscard]] std::string csv_text(const std::string& text);

}  // namespace burin
