// What all sources of names and colours share.
#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/base/text.h"
#include "host/input/name_table.h"
#include "host/input/text_header.h"

namespace burin {

bool is_machine_palette(std::span<const Color> colors, std::size_t least) {
  const auto is_pure = [](const Color& color) {
    return std::ranges::all_of(color, [](double part) { return std::abs(2 * part - std::round(2 * part)) < 0.01; });
  };
  return colors.size() >= least && 3 * std::ranges::count_if(colors, is_pure) >= 2 * std::ssize(colors);
}

void drop_machine_palette(NameTable& table, std::size_t least) {
  std::vector<Color> colors;
  for (const auto& [value, label] : table) {
    if (label.color) colors.push_back(*label.color);
  }
  if (!is_machine_palette(colors, least)) return;
  for (auto& [value, label] : table) label.color.reset();
}

std::string clean_name(std::string_view bytes) {
  std::string name(bytes);
  std::ranges::replace_if(name, [](unsigned char letter) { return letter < ' ' || letter == 127; }, ' ');
  try {
    // The space keeps the first bytes from being taken for a byte order mark.
    name = decode_text(" " + name);
  } catch (const Error&) {
    std::ranges::replace_if(name, [](unsigned char letter) { return letter > 127; }, '?');
  }
  // iconv lets through sequences for code points beyond Unicode's last.
  const auto beyond = [](unsigned char lead, unsigned char next) {
    return lead > 0xF4 || (lead == 0xF4 && next > 0x8F);
  };
  if (std::ranges::adjacent_find(name, beyond) != name.end())
    std::ranges::replace_if(name, [](unsigned char letter) { return letter > 127; }, '?');
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (std::size_t at = 0; (at = name.find(no_break_space, at)) != std::string::npos;)
    name.replace(at, no_break_space.size(), " ");
  return trimmed(name);
}

std::optional<std::int64_t> whole_number_of(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc()) return std::nullopt;
  const std::string_view rest = word.substr(end - word.data());
  if (rest.empty()) return number;
  // "1.000" and "1,000" may each be one or a thousand.
  const bool zeros = (rest[0] == '.' || rest[0] == ',') && rest.find_first_not_of('0', 1) == std::string_view::npos;
  if (zeros) return rest.size() == 4 && number != 0 ? std::nullopt : std::optional(number);
  const std::optional<double> real =
      rest.find_first_of("eE") != std::string_view::npos ? number_of(word) : std::nullopt;
  if (!real || *real != std::round(*real) || std::abs(*real) > 1e15) return std::nullopt;
  return std::llround(*real);
}

}  // namespace burin
