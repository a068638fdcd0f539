#include "host/input/table_rows.h"

#include <algorithm>

#include "host/input/text_header.h"

namespace burin {
namespace {

class RowSplitter {
 public:
  RowSplitter(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  TableRow next_row() {
    TableRow row{line_};
    for (bool more = true; more;) {
      skip(separator_ == '\t' ? " " : " \t");
      if (at_comment(row)) {
        const std::string comment = take_until("\n");
        if (row.cells.empty()) row.cells.push_back(comment);
        break;
      }
      const bool quoted = rest_.starts_with('"');
      std::string cell = quoted ? take_quoted(row) : "";
      cell += take_until(spaced() ? " \t\n" : std::string{separator_, '\n'});
      row.cells.push_back(trimmed(cell));
      if (!row.cells.back().empty()) row.ends_quoted = quoted;
      more = !rest_.empty() && rest_[0] != '\n';
      if (more) rest_.remove_prefix(1);
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++line_;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

 private:
  [[nodiscard]] bool spaced() const { return separator_ == ' '; }

  /// After other cells, "#ff8800" is a colour and "#2" is part of a name.
  [[nodiscard]] bool at_comment(const TableRow& row) const {
    if (!spaced() || !rest_.starts_with('#')) return false;
    const std::string_view word = rest_.substr(1, rest_.find_first_of(" \t\n") - 1);
    return row.cells.empty() || word.empty() || word.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos;
  }

  void skip(std::string_view letters) { rest_.remove_prefix(std::min(rest_.find_first_not_of(letters), rest_.size())); }

  std::string take_until(std::string_view stops) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(stops));
    rest_.remove_prefix(taken.size());
    return std::string(taken);
  }

  /// Takes nothing if the quote is never closed.
  std::string take_quoted(TableRow& row) {
    std::string cell;
    for (std::size_t i = 1; i < rest_.size() && (!spaced() || rest_[i] != '\n'); ++i) {
      if (rest_[i] == '"' && rest_.substr(++i, 1) != "\"") {
        rest_.remove_prefix(i);
        line_ += std::ranges::count(cell, '\n');
        return cell;
      }
      cell += rest_[i];
    }
    row.unclosed = true;
    return "";
  }

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
};

}  // namespace

std::vector<TableRow> split_table(std::string_view text, char separator) {
  std::vector<TableRow> rows;
  for (RowSplitter splitter(text, separator); !splitter.done();) {
    if (TableRow row = splitter.next_row(); !row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace burin
