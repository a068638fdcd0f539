#include "host/base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace burin {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string text) {
  for (char& letter : text) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

std::string list_of(const Words& choices) {
  std::string list;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) list += i + 1 == choices.size() ? " or " : ", ";
    list += choices[i];
  }
  return list;
}

std::string_view nearest_word(std::string_view word, const Words& choices) {
  const std::string lowered = lower_case(std::string(word));
  return std::ranges::min(choices, {}, [&](std::string_view choice) { return edit_distance(lowered, choice); });
}

std::size_t choose(std::string_view what, std::string_view word, const Words& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end()) throw Error(fmt::format("unknown {} \"{}\"; use {}", what, word, list_of(choices)));
  return static_cast<std::size_t>(found - choices.begin());
}

std::optional<std::vector<double>> parse_numbers(std::string_view text, char separator, std::size_t count) {
  std::vector<double> numbers(count);
  const char* at = text.data();
  const char* end = at + text.size();
  const auto skip = [&](char letter) {
    if (at == end || *at != letter) return false;
    ++at;
    return true;
  };
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0 && !skip(separator)) return std::nullopt;
    while (skip(' ')) continue;
    skip('+');
    const auto [next, error] = std::from_chars(at, end, numbers[i]);
    if (error != std::errc() || !std::isfinite(numbers[i])) return std::nullopt;
    at = next;
    while (skip(' ')) continue;
  }
  return at == end ? std::optional(numbers) : std::nullopt;
}

}  // namespace burin
