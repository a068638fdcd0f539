// Splits the text of a table into cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace burin {

struct TableRow {
  std::size_t line = 0;            ///< From 1.
  std::vector<std::string> cells;  ///< Trimmed, and without the empty ones at the end.
  bool ends_quoted = false;        ///< The last cell was in quotes.
  bool unclosed = false;           ///< A quote is never closed.

  [[nodiscard]] bool is_comment() const { return cells[0].starts_with('#'); }
};

/// The rows that are not empty. Quotes are as in CSV. If the separator is a space, then any run of spaces and tabs
/// separates, a quote ends with its line, and a comment may follow the cells.
[[nodiscard]] std::vector<TableRow> split_table(std::string_view text, char separator);

}  // namespace burin
