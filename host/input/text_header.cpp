#include "host/input/text_header.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/base/text.h"
#include "host/input/byte_stream.h"

namespace burin {

TextHeader read_text_header(const fs::path& path, const std::function<bool(const std::string&)>& is_last) {
  constexpr std::size_t longest = std::size_t{4} << 20U;
  const std::string bytes = start_of(path, longest);
  // In UTF-16 a letter's code is in the first or the second of its two bytes.
  const bool little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  const bool big = bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0');
  const std::size_t width = little || big ? 2 : 1;
  const auto is = [&](std::size_t at, char letter) {
    return at + width <= bytes.size() && bytes[at + (big ? 1 : 0)] == letter &&
           (width == 1 || bytes[at + (big ? 0 : 1)] == 0);
  };
  TextHeader header;
  while (header.end < bytes.size()) {
    std::size_t end = header.end;
    while (end < bytes.size() && !is(end, '\n') && (!is(end, '\r') || is(end + width, '\n'))) end += width;
    if (end >= longest) throw Error("its header has no end within 4 MiB");
    const std::string mark = width == 1 ? "" : (big ? "\xFE\xFF" : "\xFF\xFE");
    const std::string own = bytes.substr(header.end, end - header.end);
    header.lines.push_back(about("line " + std::to_string(header.lines.size() + 1),
                                 [&] { return trimmed(decode_text(own.starts_with(mark) ? own : mark + own)); }));
    header.end = end + width;
    if (is_last(header.lines.back())) break;
  }
  return header;
}

std::string trimmed(std::string_view text) {
  constexpr std::string_view blanks(" \t\r\n\0", 5);
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(blanks) + 1));
}

std::string printable(std::string_view text) {
  std::string shown(text.substr(0, 40));
  std::ranges::replace_if(shown, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
  return shown;
}

std::optional<double> number_of(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc() && end == word.data() + word.size() ? std::optional(number) : std::nullopt;
}

std::vector<double> numbers_in(std::string_view text) {
  constexpr std::string_view between(" \t\\\0", 4);
  std::vector<double> numbers;
  for (std::size_t start = text.find_first_not_of(between); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(between, start);
    const std::optional<double> number = number_of(text.substr(start, end - start));
    if (!number || !std::isfinite(*number)) return {};
    numbers.push_back(*number);
    start = text.find_first_not_of(between, end);
  }
  return numbers;
}

std::optional<double> millimetres_in(const std::string& unit) {
  const std::string name = lower_case(trimmed(unit));
  if (name == "mm" || name.starts_with("milli")) return 1;
  if (name == "m" || name.starts_with("met")) return 1e3;
  if (name == "cm" || name.starts_with("centi")) return 10;
  if (name == "um" || name == "µm" || name == "μm" || name == "\\u00b5m" || name == "\xB5m" ||
      name.starts_with("micro"))
    return 1e-3;
  if (name == "nm" || name.starts_with("nano")) return 1e-6;
  return name.starts_with("inch") ? std::optional(25.4) : std::nullopt;
}

}  // namespace burin
