#include "host/input/slice_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "host/input/text_header.h"

namespace burin {
namespace {

struct NumberedName {
  fs::path path;
  std::vector<double> numbers;
};

/// The texts before a name's numbers, and the one after them all.
using NamePattern = std::vector<std::string>;

/// 1 if the word before a number names depth, -1 if it names another axis, and otherwise 0.
int meaning_of(std::string text) {
  constexpr const char* letters = "abcdefghijklmnopqrstuvwxyz";
  text.resize(text.find_last_of(letters) + 1);
  const std::string word = text.substr(text.find_last_not_of(letters) + 1);
  const auto is_in = [&](const Words& words) { return std::ranges::count(words, word) > 0; };
  if (is_in({"z", "zpos", "slice", "sl", "section", "sec", "plane", "layer", "depth"})) return 1;
  return is_in({"t",    "time", "tp",       "timepoint", "c", "ch", "chan", "channel", "w",     "e",
                "echo", "pos",  "position", "xy",        "x", "y",  "tile", "m",       "phase", "gate"})
             ? -1
             : 0;
}

std::pair<NamePattern, std::vector<NumberedName>> largest_set(const std::vector<fs::path>& files) {
  constexpr const char* digits = "0123456789";
  std::map<NamePattern, std::vector<NumberedName>> sets;
  for (const fs::path& file : files) {
    const std::string name = lower_case(file.stem());
    NamePattern pattern;
    NumberedName own{file, {}};
    std::size_t end = 0;
    for (std::size_t start = name.find_first_of(digits); start != std::string::npos;
         start = name.find_first_of(digits, end)) {
      // A depth may have a sign and decimals. Elsewhere those signs only part numbers.
      std::string before = name.substr(end, start - end);
      const bool is_depth = meaning_of(before) > 0;
      end = min(name.find_first_not_of(digits, start), name.size());
      if (is_depth && end + 1 < name.size() && name[end] == '.' && name.find_first_of(digits, end) == end + 1)
        end = min(name.find_first_not_of(digits, end + 1), name.size());
      if (is_depth && (before.ends_with("_-") || before.ends_with(" -") || before.ends_with("=-"))) {
        before.pop_back();
        --start;
      }
      pattern.push_back(before);
      own.numbers.push_back(number_of(name.substr(start, end - start)).value_or(0));
    }
    pattern.push_back(name.substr(end));
    if (!own.numbers.empty()) sets[pattern].push_back(own);
  }
  if (sets.empty()) throw Error("its images have no numbers in their names, so their order is unknown");
  return *std::ranges::max_element(sets, {}, [](const auto& entry) { return entry.second.size(); });
}

std::size_t count_distinct(const std::vector<NumberedName>& names, std::size_t first, std::size_t second) {
  std::set<std::pair<double, double>> seen;
  for (const NumberedName& name : names) seen.emplace(name.numbers[first], name.numbers[second]);
  return seen.size();
}

/// The places of the numbers that vary. Of two that go together, as a counter and a position do, the one that says
/// more. A counter of all the files is none, if other numbers tell them apart.
std::vector<std::size_t> axes_of(const NamePattern& pattern, const std::vector<NumberedName>& names) {
  std::vector<std::size_t> axes;
  for (std::size_t place = 0; place + 1 < pattern.size(); ++place) {
    const std::size_t count = count_distinct(names, place, place);
    const auto twin = std::ranges::find_if(axes, [&](std::size_t other) {
      return count_distinct(names, other, other) == count && count_distinct(names, place, other) == count;
    });
    if (twin != axes.end() && meaning_of(pattern[place]) >= meaning_of(pattern[*twin])) *twin = place;
    if (twin == axes.end() && count > 1) axes.push_back(place);
  }
  const auto is_counter = [&](std::size_t place) {
    return meaning_of(pattern[place]) == 0 && count_distinct(names, place, place) == names.size();
  };
  if (axes.size() > 2) std::erase_if(axes, is_counter);
  return axes.empty() ? std::vector{pattern.size() - 2} : axes;
}

}  // namespace

NumberedStacks sort_by_numbers(const std::vector<fs::path>& files, const ReadOptions& options) {
  const auto set = largest_set(files);
  const NamePattern& pattern = set.first;
  const std::vector<NumberedName>& names = set.second;
  const std::string example = names[0].path.filename();
  if (names.size() < files.size())
    options.notify(
        fmt::format("leaving out {} images that are not named like {}", files.size() - names.size(), example));

  const std::vector<std::size_t> axes = axes_of(pattern, names);
  std::size_t depth = std::ranges::max(axes, {}, [&](std::size_t place) {
    return std::tuple(meaning_of(pattern[place]), count_distinct(names, place, place), place);
  });
  if (depth != axes.back() && options.keeps_uncorrected("which number in the names is the slice's"))
    depth = axes.back();
  NumberedStacks stacks{{}, meaning_of(pattern[depth]) > 0, meaning_of(pattern[depth]) < 0};
  if (axes.size() > 1 && stacks.is_named_otherwise && !options.reading.spacing && !options.reading.uncorrected)
    throw Error(
        fmt::format("the numbers in names like {} count time, channels or places, and none counts slices; if they are "
                    "slices, give --spacing",
                    example));
  if (axes.size() > 1 && !stacks.is_named_depth)
    options.notify(
        fmt::format("names like {} have several numbers; taking number {} of them as the slice's", example, depth + 1));

  std::map<std::vector<double>, std::vector<NumberedFile>> frames;
  for (const NumberedName& name : names) {
    std::vector<double> others;
    for (const std::size_t place : axes) others.push_back(place == depth ? 0 : name.numbers[place]);
    frames[others].push_back({name.numbers[depth], name.path});
  }
  for (auto& [others, slices] : frames) {
    std::ranges::sort(slices, {}, &NumberedFile::number);
    stacks.frames.push_back(std::move(slices));
  }
  return stacks;
}

}  // namespace burin
