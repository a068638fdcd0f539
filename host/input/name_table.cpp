// A table either has a heading that names its columns, or has rows that start with the value:
//   value name r g b a                  3D Slicer and FreeSurfer
//   value r g b a visible mesh "name"   ITK-SNAP
//   value name, perhaps with a code     MRIcron
#include "host/input/name_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "host/base/text.h"
#include "host/input/table_rows.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

/// A row's text, by meaning.
struct NameRow {
  std::size_t line = 0;
  std::string value, name;
  std::vector<std::string> color;  ///< Nothing, one cell, or a cell for each channel.
};

[[noreturn]] void throw_bad_line(std::size_t line, std::string_view expected, std::string_view found) {
  throw Error(fmt::format("line {}: expected {}, found {}", line, expected,
                          found.empty() ? "nothing" : '"' + printable(found) + '"'));
}

std::optional<double> channel_of(std::string word) {
  std::ranges::replace(word, ',', '.');
  return number_of(word);
}

bool is_hex_color(const std::string& cell) { return cell.size() >= 7 && cell.starts_with('#'); }

/// The columns that a heading names.
struct NameColumns {
  std::size_t value = 0, name = 0;
  std::vector<std::size_t> color;
};

std::optional<NameColumns> columns_named_by(const TableRow& row) {
  std::vector<std::string> keys;
  for (const std::string& cell : row.cells) {
    keys.push_back(lower_case(cell));
    std::erase_if(keys.back(), [](char letter) { return letter < 'a' || letter > 'z'; });
  }
  // The earlier word is preferred. "label" may head either the value or the name.
  const auto find = [&](const Words& words, std::optional<std::size_t> taken = {}) -> std::optional<std::size_t> {
    for (const std::string_view word : words) {
      const auto column = static_cast<std::size_t>(std::ranges::find(keys, word) - keys.begin());
      if (column < keys.size() && column != taken) return column;
    }
    return std::nullopt;
  };
  const auto value = find({"index", "labelvalue", "value", "labelid", "labelindex", "id", "idx", "key", "label",
                           "number", "no", "roiid", "code"});
  const auto name = find({"name", "labelname", "segmentname", "structurename", "regionname", "roiname", "label",
                          "structure", "region", "segment", "organ", "part", "roi", "description"},
                         value);
  if (!value || !name) return std::nullopt;
  NameColumns columns{*value, *name, {}};
  const auto red = find({"r", "red", "colorr"});
  const auto green = find({"g", "green", "colorg"});
  const auto blue = find({"b", "blue", "colorb"});
  if (const auto color = find({"color", "colour", "hex", "rgb", "hexcolor", "colorhex"})) columns.color = {*color};
  if (red && green && blue) columns.color = {*red, *green, *blue};
  return columns;
}

void check_quotes(const TableRow& row) {
  if (row.unclosed) throw Error(fmt::format("line {}: a quote is not closed", row.line));
}

/// None if there is no heading. Titles may stand above it.
std::optional<std::vector<NameRow>> rows_under_heading(const std::vector<TableRow>& rows, bool spaced) {
  std::optional<NameColumns> columns;
  std::size_t width = 0;
  bool commented = false;
  std::vector<NameRow> found;
  for (const TableRow& row : rows) {
    if (!columns) {
      if (whole_number_of(row.cells[0])) return std::nullopt;
      columns = columns_named_by(row);
      width = row.cells.size();
      commented = row.is_comment();
      continue;
    }
    // A first column of colours starts as comments do.
    if (row.is_comment() && (columns->color != std::vector<std::size_t>{0} || row.cells.size() == 1)) continue;
    check_quotes(row);
    // A comment may only describe the columns, and a name may have spaces, so there the widths must agree.
    if ((spaced || commented) && row.cells.size() != width) return std::nullopt;
    if (row.cells.size() > width && columns->name + 1 == width)
      throw_bad_line(row.line, fmt::format("{} columns", width), row.cells[width]);
    const auto cell = [&](std::size_t column) {
      return column < row.cells.size() && lower_case(row.cells[column]) != "n/a" ? row.cells[column] : "";
    };
    if (!whole_number_of(cell(columns->value)) && columns_named_by(row)) continue;  // The heading again.
    NameRow& own = found.emplace_back(NameRow{row.line, cell(columns->value), cell(columns->name), {}});
    for (const std::size_t column : columns->color) own.color.push_back(cell(column));
    if (std::ranges::all_of(own.color, &std::string::empty)) own.color.clear();
  }
  return columns ? std::optional(found) : std::nullopt;
}

bool is_itk_snap_row(const TableRow& row) {
  return row.cells.size() >= 8 && std::all_of(&row.cells[1], &row.cells[7], channel_of) &&
         (row.ends_quoted || !channel_of(row.cells.back()));
}

/// How many numbers end a row, after its value and the first word of its name.
std::size_t numbers_at_end(const TableRow& row) {
  std::size_t count = 0;
  while (count + 2 < row.cells.size() && channel_of(row.cells[row.cells.size() - 1 - count])) ++count;
  return count;
}

/// `numbers` cells at the end are not part of the name.
NameRow row_by_position(const TableRow& row, std::size_t numbers, bool spaced) {
  const std::span cells(row.cells);
  const auto joined = [](std::span<const std::string> words) { return fmt::format("{}", fmt::join(words, " ")); };
  if (is_itk_snap_row(row)) return {row.line, cells[0], joined(cells.subspan(7)), {&cells[1], &cells[4]}};
  if (cells.size() < 2) throw_bad_line(row.line, "a value and a name", cells[0]);
  if (cells.size() > 2 && is_hex_color(cells.back()))
    return {row.line, cells[0], joined(cells.subspan(1, cells.size() - 2)), {cells.back()}};
  const std::size_t own = std::min(numbers, numbers_at_end(row));
  if (numbers >= 3 && own < 3) throw_bad_line(row.line, "a value, a name, and red, green and blue", joined(cells));
  NameRow found{row.line, cells[0], spaced ? joined(cells.subspan(1, cells.size() - 1 - own)) : cells[1], {}};
  if (own >= 3) found.color.assign(&cells[cells.size() - own], &cells[cells.size() - own] + 3);
  return found;
}

/// Whether a number at the end belongs to the name, as in "Rib 5", is decided for the table as a whole.
std::vector<NameRow> rows_by_position(std::vector<TableRow> rows, bool spaced) {
  std::erase_if(rows, [](const TableRow& row) { return row.is_comment(); });
  if (!rows.empty() && columns_named_by(rows[0]) && !whole_number_of(rows[0].cells[0])) rows.erase(rows.begin());
  std::map<std::size_t, std::size_t, std::greater<>> tally;
  for (const TableRow& row : rows) {
    check_quotes(row);
    if (!whole_number_of(row.cells[0])) {
      throw_bad_line(row.line,
                     tally.empty() ? R"(a label value, or a heading with the columns "index" and "name")"
                                   : "a label value (a whole number)",
                     row.cells[0]);
    }
    ++tally[numbers_at_end(row)];
  }
  if (rows.empty()) return {};
  std::size_t numbers = std::ranges::max_element(tally, {}, [](const auto& entry) { return entry.second; })->first;
  if (numbers < 3) numbers = tally.rbegin()->first;
  if (numbers > 4 && tally.contains(4)) numbers = 4;
  for (;; --numbers) {
    std::vector<NameRow> found;
    std::set<std::string> names;
    for (const TableRow& row : rows) names.insert(found.emplace_back(row_by_position(row, numbers, spaced)).name);
    const bool spare_number = spaced && numbers != 0 && numbers != 3 && numbers != 4;
    if (!spare_number || (names.size() == rows.size() && rows.size() > 1)) return found;
  }
}

std::vector<NameRow> name_rows(const std::string& text) {
  for (const char separator : {'\t', ';', ',', '|'}) {
    const std::vector<TableRow> rows = split_table(text, separator);
    if (const auto found = rows_under_heading(rows, false)) return *found;
  }
  // Without a heading, the separator is what follows most rows' values, unless spaces separate the rest.
  const std::vector<TableRow> words = split_table(text, ' ');
  const auto count = std::ranges::count_if(words, [](const TableRow& row) { return !row.is_comment(); });
  for (const char separator : {'\t', ';', ',', '|'}) {
    const std::vector<TableRow> rows = split_table(text, separator);
    const auto fits = [&](const TableRow& row) {
      if (row.cells.size() < 2 || !whole_number_of(row.cells[0])) return false;
      const std::vector<TableRow> last = split_table("0 " + row.cells.back(), ' ');
      return separator != '\t' || (numbers_at_end(last[0]) < 2 && !row.cells[1].empty());
    };
    const auto fitting = std::ranges::count_if(rows, fits);
    if (separator == '\t' ? fitting == count : 2 * fitting >= count && fitting > 0)
      return rows_by_position(rows, false);
  }
  const bool commented = !words.empty() && words[0].is_comment();
  const auto found = commented ? std::nullopt : rows_under_heading(words, true);
  return found ? *found : rows_by_position(words, true);
}

/// Channels as they are written: up to 255, or up to 1.
std::optional<Color> written_color(const NameRow& row) {
  if (row.color.empty()) return std::nullopt;
  std::vector<std::string> channels = row.color;
  if (channels.size() == 1) {
    std::string cell = lower_case(channels[0]);
    const std::string digits = cell.substr(cell.starts_with('#') ? 1 : 0);
    const bool is_short = digits.size() == 3 && cell.starts_with('#');
    std::uint32_t bits = 0;
    const char* end = digits.data() + digits.size();
    if ((is_short || digits.size() == 6 || digits.size() == 8) &&
        std::from_chars(digits.data(), end, bits, 16).ptr == end) {
      if (is_short) return Color{17.0 * (bits >> 8U), 17.0 * (bits >> 4U & 15U), 17.0 * (bits & 15U)};
      bits >>= digits.size() == 8 ? 8U : 0U;
      return Color{1.0 * (bits >> 16U), 1.0 * (bits >> 8U & 255U), 1.0 * (bits & 255U)};
    }
    // Such as "rgb(200, 80, 60)" or "200 80 60".
    cell.erase(0, cell.find_first_of("([") + 1);
    std::ranges::replace_if(cell, [](char letter) { return letter == ',' || letter == ')' || letter == ']'; }, ' ');
    const std::vector<TableRow> parts = split_table(cell, ' ');
    if (parts.size() != 1 || parts[0].cells.size() < 3 || parts[0].cells.size() > 4)
      throw_bad_line(row.line, "a colour such as #c85040", row.color[0]);
    channels = parts[0].cells;
  }
  Color color{};
  for (std::size_t i = 0; i < color.size(); ++i) {
    color.at(i) = channel_of(channels[i]).value_or(-1);
    if (std::isnan(color.at(i)) || color.at(i) < 0 || color.at(i) > 255)
      throw_bad_line(row.line, "a colour from 0 to 255", channels[i]);
  }
  return color;
}

}  // namespace

NameTable parse_name_table(std::string_view bytes) {
  NameTable table;
  std::map<std::int64_t, std::size_t> lines;
  double brightest = 0;
  for (const NameRow& row : name_rows(decode_text(bytes))) {
    const std::optional<std::int64_t> value = whole_number_of(clean_name(row.value));
    if (!value) throw_bad_line(row.line, "a label value (a whole number)", row.value);
    const LabelName label{clean_name(row.name), written_color(row)};
    if (label.color) brightest = std::max(brightest, std::ranges::max(*label.color));
    const auto [entry, is_new] = table.emplace(*value, label);
    lines.emplace(*value, row.line);
    if (!is_new && entry->second.name != label.name)
      throw Error(fmt::format("line {}: the value {} has another name in line {}", row.line, *value, lines[*value]));
  }
  if (table.empty()) throw Error("it has no lines with a value and a name");
  table.erase(0);
  for (auto& [value, label] : table) {
    if (!label.color || brightest <= 1) continue;
    for (double& channel : *label.color) channel /= 255;
  }
  drop_machine_palette(table);
  return table;
}

NameTable read_name_table(const fs::path& path) {
  constexpr std::uintmax_t largest = std::uintmax_t{16} << 20U;
  check_readable(path);
  if (std::error_code unknown; fs::file_size(path, unknown) > largest && !unknown)
    throw Error("it is too large for a table of names: over 16 MiB");
  const std::string bytes = read_file(path);
  if (bytes.starts_with("PK\3\4")) throw Error("it is a workbook or a zip archive; save the table as CSV");
  return parse_name_table(bytes);
}

}  // namespace burin
