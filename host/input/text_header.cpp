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

std::optional<double> common_unit_length(const std::string& unit) {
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

std::optional<double> millimetres_in(const std::string& unit) {
  // The letter's case tells Mm from mm, and Pm from pm.
  static const NamedValues<double> symbols{{"Ym", 1e27},
                                           {"Zm", 1e24},
                                           {"Em", 1e21},
                                           {"Pm", 1e18},
                                           {"Tm", 1e15},
                                           {"Gm", 1e12},
                                           {"Mm", 1e9},
                                           {"km", 1e6},
                                           {"hm", 1e5},
                                           {"dam", 1e4},
                                           {"dm", 1e2},
                                           {"pm", 1e-9},
                                           {"fm", 1e-12},
                                           {"am", 1e-15},
                                           {"zm", 1e-18},
                                           {"ym", 1e-21},
                                           {"Å", 1e-7},
                                           {"\u212B", 1e-7},
                                           {"\\u00C5", 1e-7},
                                           {"\\u212B", 1e-7},
                                           {"\xC5", 1e-7},
                                           {"A", 1e-7},
                                           {"\\u03BCm", 1e-3},
                                           {"thou", 0.0254},
                                           {"li", 25.4 / 12},
                                           {"pt", 25.4 / 72},
                                           {"in", 25.4},
                                           {"ft", 304.8},
                                           {"yd", 914.4},
                                           {"mi", 1609344},
                                           {"ua", 1.495978707e14},
                                           {"ly", 9.4607304725808e18},
                                           {"pc", 3.0856776e19}};
  static const NamedValues<double> words{{"angstr", 1e-7}, {"Ångstr", 1e-7}, {"ångstr", 1e-7}, {"picomet", 1e-9},
                                         {"decimet", 1e2}, {"kilomet", 1e6}, {"foot", 304.8},  {"feet", 304.8},
                                         {"yard", 914.4},  {"mile", 1609344}};
  for (const auto& [symbol, length] : symbols) {
    if (trimmed(unit) == symbol) return length;
  }
  for (const auto& [start, length] : words) {
    if (lower_case(trimmed(unit)).starts_with(start)) return length;
  }
  return common_unit_length(unit);
}

}  // namespace burin
