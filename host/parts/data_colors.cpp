#include "host/parts/data_colors.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/base/files.h"
#include "host/base/words.h"
#include "host/input/number_table.h"

namespace burin {
namespace {

/// "Kidney left" and "kidney_left" are one name. A spreadsheet may put an apostrophe before text.
std::string loose_name(const std::string& name) {
  std::string loose = lower_case(name.starts_with('\'') ? name.substr(1) : name);
  std::ranges::replace(loose, '_', ' ');
  return loose;
}

/// Round ends that hold all numbers.
std::array<double, 2> range_of(double low, double high, ColorMap colors) {
  if (colors == ColorMap::diverging) std::tie(low, high) = std::pair(-max(-low, high), max(-low, high));
  if (high - low <= 1e-9 * abs(high))
    std::tie(low, high) = high == 0 ? std::pair(-1.0, 1.0) : std::pair(min(low, 0.0), max(high, 0.0));
  const double step = round_step((high - low) / 4);
  return {std::floor(low / step + 1e-9) * step, std::ceil(high / step - 1e-9) * step};
}

DataColors colors_from(const PartData& data, const PartCatalog& catalog, const Notify& notify) {
  std::multimap<std::string, std::size_t> named;
  for (std::size_t i = 0; i < catalog.entries.size(); ++i) {
    const PartCatalog::Entry& entry = catalog.entries[i];
    named.emplace(loose_name(entry.name), i);
    if (entry.name != std::to_string(entry.value)) named.emplace(std::to_string(entry.value), i);
    if (!entry.recipe.empty() && entry.recipe != entry.name) named.emplace(loose_name(entry.recipe), i);
  }
  const NumberTable table = parse_number_table(
      read_file(data.path), data.column, [&](const std::string& cell) { return named.contains(loose_name(cell)); });
  for (const std::string& guess : table.guesses) notify(guess);

  std::vector<const NumberTable::Row*> rows(catalog.entries.size());
  std::vector<std::string> unmatched;
  std::array<double, 2> ends{1e300, -1e300};
  for (const NumberTable::Row& row : table.rows) {
    const auto [first, end] = named.equal_range(loose_name(row.part));
    if (first == end) unmatched.push_back(fmt::format(R"("{}" (line {}))", row.part, row.line));
    for (auto part = first; part != end && row.number; ++part) {
      const NumberTable::Row*& own = rows[part->second];
      if (own != nullptr && own->number != row.number)
        throw Error(fmt::format(R"(line {}: "{}" has another number in line {})", row.line, row.part, own->line));
      own = &row;
      ends = {min(ends[0], *row.number), max(ends[1], *row.number)};
    }
  }
  if (!unmatched.empty()) notify(fmt::format("these rows match no part: {}", fmt::join(unmatched, ", ")));
  if (ends[0] > ends[1]) throw Error("no part has a number");
  if (const auto lacking = std::ranges::count(rows, nullptr); lacking > 0)
    notify(fmt::format("{} of the {} parts have no number, and are grey", lacking, rows.size()));

  const ColorMap colors = data.colors.value_or(ends[0] < 0 && ends[1] > 0 ? ColorMap::diverging : ColorMap::warm);
  const auto [low, high] = data.range.value_or(range_of(ends[0], ends[1], colors));
  const double slack = 1e-6 * (high - low);
  DataColors found{{colors,
                    {low, high},
                    data.title.empty() ? table.heading : data.title,
                    ends[0]<low - slack, ends[1]> high + slack}};
  for (const NumberTable::Row* row : rows)
    found.colors.push_back(row != nullptr ? map_color(colors, (*row->number - low) / (high - low))
                                          : Color{0.8, 0.8, 0.8});
  return found;
}

}  // namespace

DataColors color_by_data(const PartData& data, const PartCatalog& catalog, const Notify& notify) {
  return about(data.path.string(), [&] {
    return colors_from(data, catalog, [&](const std::string& line) { notify(data.path.string() + ": " + line); });
  });
}

}  // namespace burin
