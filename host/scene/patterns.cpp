#include "host/scene/patterns.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/words.h"

namespace burin {
namespace {

bool fits_wildcards(std::string_view pattern, std::string_view name) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  const std::size_t last = pattern.rfind('*');
  const std::string_view ending = pattern.substr(last + 1);
  if (name.size() < star + ending.size() || !name.starts_with(pattern.substr(0, star)) || !name.ends_with(ending))
    return false;
  name = name.substr(star, name.size() - star - ending.size());
  for (std::size_t at = star + 1; at < last;) {
    const std::string_view piece = pattern.substr(at, pattern.find('*', at) - at);
    const std::size_t found = name.find(piece);
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + piece.size());
    at += piece.size() + 1;
  }
  return true;
}

}  // namespace

bool matches(const std::string& pattern, const std::string& name) {
  return fits_wildcards(lower_case(pattern), lower_case(name));
}

std::string no_part_matches(const std::string& pattern, const std::vector<std::string>& names) {
  if (names.empty()) return fmt::format(R"(no part matches "{}", since there are none so far)", pattern);
  std::string bare = lower_case(pattern);
  std::erase(bare, '*');
  std::vector<std::string> lower(names.size());
  std::ranges::transform(names, lower.begin(), lower_case);
  auto nearest =
      std::ranges::find_if(lower, [&](const std::string& name) { return name.find(bare) != std::string::npos; });
  if (nearest == lower.end()) {
    // A pattern is often the start of a name, so that counts as a candidate too.
    Words starts;
    for (const std::string& name : lower) starts.push_back(std::string_view(name).substr(0, bare.size() + 1));
    nearest = lower.begin() + (std::ranges::find(starts, nearest_word(bare, starts)) - starts.begin());
  }
  return fmt::format(R"(no part matches "{}"; the nearest is "{}", and `burin parts` lists them all)", pattern,
                     names.at(nearest - lower.begin()));
}

}  // namespace burin
