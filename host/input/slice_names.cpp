#include "host/input/slice_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "host/input/text_header.h"

namespace burin {
namespace {

struct NumberedName {
  fs::path path;
  std::vector<double> numbers;
  std::vector<bool> dashes;  ///< Before each number. They may be signs, or only part it from a word.
};

/// The texts before a name's numbers, and the one after them all.
using NamePattern = std::vector<std::string>;

std::string last_word_of(std::string text) {
  constexpr const char* letters = "abcdefghijklmnopqrstuvwxyz";
  text.resize(text.find_last_of(letters) + 1);
  return text.substr(text.find_last_not_of(letters) + 1);
}

/// 1 if the word before a number names depth, -1 if it names another axis, and otherwise 0.
int meaning_of(const std::string& text) {
  const std::string word = last_word_of(text);
  const auto is_in = [&](const Words& words) { return std::ranges::count(words, word) > 0; };
  if (is_in({"z", "zpos", "slice", "sl", "section", "sec", "plane", "layer", "depth"})) return 1;
  return is_in({"t",    "time", "tp",       "timepoint", "c", "ch", "chan", "channel", "w",     "e",
                "echo", "pos",  "position", "xy",        "x", "y",  "tile", "m",       "phase", "gate"})
             ? -1
             : 0;
}

bool ends_in_separator(const std::string& text) {
  return text.empty() || text.ends_with('_') || text.ends_with(' ') || text.ends_with('=');
}

std::pair<NamePattern, std::vector<NumberedName>> largest_set(const std::vector<fs::path>& files) {
  constexpr const char* digits = "0123456789";
  std::map<NamePattern, std::vector<NumberedName>> sets;
  for (const fs::path& file : files) {
    const std::string name = lower_case(file.stem());
    NamePattern pattern;
    NumberedName own{file, {}, {}};
    std::size_t end = 0;
    for (std::size_t start = name.find_first_of(digits); start != std::string::npos;
         start = name.find_first_of(digits, end)) {
      // A depth may have decimals. Elsewhere a point only parts numbers.
      std::string before = name.substr(end, start - end);
      const bool is_depth = meaning_of(before) > 0;
      end = min(name.find_first_not_of(digits, start), name.size());
      if (is_depth && end + 1 < name.size() && name[end] == '.' && name.find_first_of(digits, end) == end + 1)
        end = min(name.find_first_not_of(digits, end + 1), name.size());
      const bool may_have_sign = (before.ends_with('-') || before.ends_with('+')) &&
                                 (is_depth || (ends_in_separator(before.substr(0, before.size() - 1)) &&
                                               (pattern.empty() || before.size() > 1)));
      own.dashes.push_back(may_have_sign && before.ends_with('-'));
      if (may_have_sign) before.pop_back();
      pattern.push_back(before);
      own.numbers.push_back(number_of(name.substr(start, end - start)).value_or(0));
    }
    pattern.push_back(name.substr(end));
    if (!own.numbers.empty()) sets[pattern].push_back(own);
  }
  if (sets.empty()) throw Error("its images have no numbers in their names, so their order is unknown");
  return *std::ranges::max_element(sets, {}, [](const auto& entry) { return entry.second.size(); });
}

/// Dashes are signs if only some names have one, or if a depth's follows a separator, as in z_-3. Where all follow a
/// word for a position, as in z-3, decimals speak for signs; and unless there is a 0, that is a guess.
void apply_signs(const NamePattern& pattern, std::vector<NumberedName>& names, std::size_t place,
                 const Notify& notify) {
  const auto has_dash = [&](const NumberedName& name) -> bool { return name.dashes[place]; };
  const auto has_decimals = [&](const NumberedName& name) {
    return name.numbers[place] != std::floor(name.numbers[place]);
  };
  const auto is_zero = [&](const NumberedName& name) { return name.numbers[place] == 0; };
  bool are_signs =
      !std::ranges::all_of(names, has_dash) || (meaning_of(pattern[place]) > 0 && ends_in_separator(pattern[place]));
  if (!are_signs && std::ranges::count(Words{"z", "zpos", "depth"}, last_word_of(pattern[place])) > 0 &&
      std::ranges::none_of(names, is_zero)) {
    are_signs = std::ranges::any_of(names, has_decimals);
    notify(fmt::format("the dash in names like {} is {}taken as a minus sign; --flip z reverses the slices",
                       names[0].path.filename().string(), are_signs ? "" : "not "));
  }
  for (NumberedName& name : names) name.numbers[place] *= are_signs && has_dash(name) ? -1 : 1;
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

NumberedStacks stacks_by_words(const std::vector<fs::path>& files, const ReadOptions& options) {
  auto set = largest_set(files);
  const NamePattern& pattern = set.first;
  std::vector<NumberedName>& names = set.second;
  for (std::size_t place = 0; place + 1 < pattern.size(); ++place) apply_signs(pattern, names, place, options.notify);
  const std::string example = names[0].path.filename();
  if (names.size() < files.size())
    options.notify(
        fmt::format("leaving out {} images that are not named like {}", files.size() - names.size(), example));

  const std::vector<std::size_t> axes = axes_of(pattern, names);
  const std::size_t depth = std::ranges::max(axes, {}, [&](std::size_t place) {
    return std::tuple(meaning_of(pattern[place]), count_distinct(names, place, place), place);
  });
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
    others.reserve(axes.size());
    for (const std::size_t place : axes) others.push_back(place == depth ? 0 : name.numbers[place]);
    frames[others].push_back({name.numbers[depth], name.path});
  }
  for (auto& [others, slices] : frames) {
    std::ranges::sort(slices, {}, &NumberedFile::number);
    stacks.frames.push_back(std::move(slices));
  }
  return stacks;
}

/// As release d1f1791 chose: the most files whose names differ only in their last digits.
std::vector<NumberedFile> run_by_last_digits(const std::vector<fs::path>& files) {
  std::map<std::string, std::vector<NumberedFile>> runs;
  for (const fs::path& file : files) {
    const std::string name = lower_case(file.stem());
    const std::size_t end = name.find_last_of("0123456789") + 1;
    if (end == 0) continue;
    const std::size_t start = name.find_last_not_of("0123456789", end - 1) + 1;
    runs[name.substr(0, start) + "#" + name.substr(end)].push_back(
        {number_of(name.substr(start, end - start)).value_or(0), file});
  }
  std::vector<NumberedFile> run =
      std::ranges::max_element(runs, {}, [](const auto& entry) { return entry.second.size(); })->second;
  std::ranges::sort(run, {}, &NumberedFile::number);
  return run;
}

}  // namespace

NumberedStacks sort_by_numbers(const std::vector<fs::path>& files, const ReadOptions& options) {
  if (!options.reading.uncorrected) return stacks_by_words(files, options);
  const NumberedStacks right = stacks_by_words(files, {.reading = options.reading});
  const std::vector<NumberedFile> run = run_by_last_digits(files);
  if (std::ranges::equal(run, right.frames[0], {}, &NumberedFile::path, &NumberedFile::path))
    return stacks_by_words(files, options);
  static_cast<void>(options.keeps_uncorrected("the signs, and all but the last digits, in its files' names"));
  return {{run}};
}

}  // namespace burin
