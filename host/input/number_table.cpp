#include "host/input/number_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/base/text.h"
#include "host/base/words.h"
#include "host/input/name_table.h"
#include "host/input/table_rows.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

std::string cell_of(const TableRow& row, std::size_t column) {
  return column < row.cells.size() ? clean_name(row.cells[column]) : "";
}

/// Without a percent sign, a sign for a bound, and the spaces or apostrophes between thousands, and with a plain minus.
std::string bare_digits(std::string cell) {
  const auto replace = [&](std::string_view mark, std::string_view by) {
    for (std::size_t at = cell.find(mark); at != std::string::npos; at = cell.find(mark))
      cell.replace(at, mark.size(), by);
  };
  for (const std::string_view mark : {"%", "<", ">", " ", "'", "\u00A0", "\u202F", "\u2019"}) replace(mark, "");
  replace("\u2212", "-");
  return cell.starts_with('+') ? cell.substr(1) : cell;
}

std::optional<double> number_with_mark(const std::string& cell, char decimal_mark) {
  std::string digits = bare_digits(cell);
  std::erase(digits, decimal_mark == ',' ? '.' : ',');
  std::ranges::replace(digits, ',', '.');
  const std::optional<double> number = number_of(digits);
  return number && std::abs(*number) < 1e300 ? number : std::nullopt;
}

bool is_a_number(const std::string& cell) { return number_with_mark(cell, '.') || number_with_mark(cell, ','); }

bool is_missing(const std::string& cell) {
  constexpr std::array words{"", "na", "n/a", "nan", "null", "none", "-", "\u2013", "\u2014", "."};
  return cell.starts_with('#') || std::ranges::count(words, lower_case(cell)) > 0;  // Such as #DIV/0!.
}

/// The mark that a number must have as its decimal one, or 0 if it could be either, as in "1,234".
char evident_mark(const std::string& cell) {
  const std::string digits = bare_digits(cell);
  const std::size_t last = digits.find_last_of(",.");
  if (last == std::string::npos || !is_a_number(cell)) return 0;
  const char mark = digits[last];
  if (digits.find(mark) != last) return mark == ',' ? '.' : ',';
  const std::string whole = digits.substr(0, last).substr(digits.starts_with('-') ? 1 : 0);
  const bool may_be_thousands = digits.size() - last == 4 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
  return may_be_thousands ? '\0' : mark;
}

/// The separator is the one that gives the most rows one width of at least two cells.
std::pair<std::vector<TableRow>, char> rows_and_separator(std::string text) {
  if (lower_case(text.substr(0, 4)) == "sep=") text.erase(0, text.find('\n'));
  std::pair<std::vector<TableRow>, char> best;
  double most = 0;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    std::vector<TableRow> rows = split_table(text, separator);
    std::erase_if(rows, [](const TableRow& row) { return row.is_comment() && row.cells.size() < 2; });
    const auto wide = std::ranges::count_if(rows, [](const TableRow& row) { return row.cells.size() >= 2; });
    // Decimal commas and spaces in names split rows too, so the earlier separators are trusted more.
    if (static_cast<double>(wide) <= 2 * most) continue;
    most = static_cast<double>(wide);
    best = {std::move(rows), separator};
  }
  if (most == 0) throw Error("it has no rows with a part and a number");
  for (const TableRow& row : best.first) {
    if (row.unclosed) throw Error(fmt::format("line {}: a quote is never closed", row.line));
  }
  return best;
}

class ColumnFinder {
 public:
  ColumnFinder(const std::vector<TableRow>& rows, const std::function<bool(const std::string&)>& is_part)
      : rows_(rows) {
    for (const TableRow& row : rows) width_ = std::max(width_, row.cells.size());
    // Any whole number may be a label value by chance, so names count for more.
    double most = 0;
    for (std::size_t column = 0; column < width_; ++column) {
      const double named = count(column, [&](const std::string& cell) { return !is_a_number(cell) && is_part(cell); });
      const double score = named * 1e6 + (column == 0 || is_index(column) ? count(column, is_part) : 0);
      if (score > most) std::tie(parts, most) = std::pair(column, score);
    }
    if (most == 0) throw Error("no row names a part; `burin parts` lists their names and label values");
    const auto is_data = [&](const TableRow& row) {
      return is_part(cell_of(row, parts)) || std::ranges::any_of(row.cells, is_a_number);
    };
    first = std::ranges::find_if(rows, is_data) - rows.begin();
    // A heading may be a number, such as a year.
    const std::string corner = lower_case(cell_of(rows[first], parts));
    constexpr std::array headings{"", "part", "name", "region", "label", "structure", "roi", "organ"};
    if (first == 0 && !is_part(corner) && std::ranges::count(headings, corner) > 0) first = 1;
  }

  [[nodiscard]] std::string heading(std::size_t column) const {
    if (first == 0) return "";
    // A row of units has no word for the parts, and stands under a row that has.
    const bool has_units = first > 1 && cell_of(rows_[first - 1], parts).empty() &&
                           !cell_of(rows_[first - 2], parts).empty() && !cell_of(rows_[first - 2], column).empty();
    return cell_of(rows_[first - (has_units ? 2 : 1)], column);
  }

  [[nodiscard]] std::size_t numbers(const std::string& wanted, std::vector<std::string>& guesses) const {
    std::vector<std::size_t> numeric;
    std::vector<std::string> headings;
    for (std::size_t column = 0; column < width_; ++column) {
      if (!wanted.empty() && lower_case(heading(column)) == lower_case(wanted)) return column;
      if (column == parts || count(column, is_a_number) == 0 || is_index(column)) continue;
      numeric.push_back(column);
      headings.push_back(heading(column).empty() ? std::to_string(column + 1) : '"' + heading(column) + '"');
    }
    if (numeric.empty()) throw Error("no column has numbers");
    for (const std::size_t column : numeric) {
      if (wanted == std::to_string(column + 1)) return column;
    }
    if (!wanted.empty())
      throw Error(
          fmt::format(R"(it has no column "{}"; those with numbers are {})", wanted, fmt::join(headings, ", ")));
    if (numeric.size() > 1) {
      guesses.push_back(fmt::format("the colours are from the column {}; data.column chooses among {}", headings[0],
                                    fmt::join(headings, ", ")));
    }
    return numeric[0];
  }

  std::size_t parts = 0;  ///< Their column.
  std::size_t first = 0;  ///< The first row under the heading.

 private:
  template <class Test>
  [[nodiscard]] double count(std::size_t column, const Test& test) const {
    return static_cast<double>(std::count_if(rows_.begin() + static_cast<std::ptrdiff_t>(first), rows_.end(),
                                             [&](const TableRow& row) { return test(cell_of(row, column)); }));
  }

  /// A column of label values or of row numbers, as pandas and R write one.
  [[nodiscard]] bool is_index(std::size_t column) const {
    constexpr std::array headings{"index", "id", "label", "#", "no", "no."};
    const std::string own = lower_case(cell_of(rows_[first > 0 ? first - 1 : 0], column));
    return std::ranges::count(headings, own) > 0 || (column == 0 && own.empty());
  }

  const std::vector<TableRow>& rows_;
  std::size_t width_ = 0;
};

}  // namespace

NumberTable parse_number_table(std::string_view bytes, const std::string& column,
                               const std::function<bool(const std::string&)>& is_part) {
  if (bytes.starts_with("PK\3\4")) throw Error("it is a workbook or a zip archive; save the table as CSV");
  const auto [all, separator] = rows_and_separator(decode_text(bytes));
  const ColumnFinder columns(all, is_part);
  NumberTable table;
  const std::size_t numbers = columns.numbers(column, table.guesses);
  table.heading = columns.heading(numbers);
  const std::span rows = std::span(all).subspan(columns.first);

  std::map<char, const TableRow*> marks;
  for (const TableRow& row : rows) {
    const std::string cell = cell_of(row, numbers);
    if (cell.find_first_of(",.") != std::string::npos && is_a_number(cell)) marks.emplace(evident_mark(cell), &row);
  }
  char mark = marks.contains(',') ? ',' : '.';
  if (marks.size() == 1 && marks.contains(0) && cell_of(*marks[0], numbers).find(',') != std::string::npos) {
    mark = separator == ',' ? '.' : ',';
    table.guesses.push_back(fmt::format(R"("{}" is read as {})", cell_of(*marks[0], numbers),
                                        number_with_mark(cell_of(*marks[0], numbers), mark).value_or(0)));
  }
  for (const TableRow& row : rows) {
    const std::string cell = cell_of(row, numbers);
    const std::optional<double> number = number_with_mark(cell, evident_mark(cell) != 0 ? evident_mark(cell) : mark);
    const std::string part = cell_of(row, columns.parts);
    if (!number && !is_missing(cell) && is_part(part))
      throw Error(fmt::format(R"(line {}: expected a number, found "{}")", row.line, printable(cell)));
    if (number && cell.find_first_of("<>") != std::string::npos)
      table.guesses.push_back(fmt::format(R"(line {}: "{}" is read as {})", row.line, cell, *number));
    if (number || !part.empty()) table.rows.push_back({row.line, part, number});
  }
  return table;
}

}  // namespace burin
