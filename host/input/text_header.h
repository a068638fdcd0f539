// The text in volume files. Nothing here depends on the locale.
#pragma once

#include <functional>
#include <optional>

#include "host/base/files.h"
#include "host/base/words.h"

namespace burin {

struct TextHeader {
  std::vector<std::string> lines;  ///< As UTF-8, without the spaces around them.
  std::uint64_t end = 0;           ///< The place in the file after them.
};

/// Reads lines up to the first for which `is_last` holds, or the end. It takes any encoding that decode_text() does.
[[nodiscard]] TextHeader read_text_header(const fs::path& path, const std::function<bool(const std::string&)>& is_last);

[[nodiscard]] std::string trimmed(std::string_view text);
/// Short, and safe to show.
[[nodiscard]] std::string printable(std::string_view text);
[[nodiscard]] std::optional<double> number_of(std::string_view word);
/// Finite numbers, between spaces or backslashes. None if any word is something else.
[[nodiscard]] std::vector<double> numbers_in(std::string_view text);
/// The length of a unit such as "micron" or "cm", for the few that files mostly use.
[[nodiscard]] std::optional<double> common_unit_length(const std::string& unit);
/// The same for every unit of OME and of ImageJ.
[[nodiscard]] std::optional<double> millimetres_in(const std::string& unit);

}  // namespace burin
