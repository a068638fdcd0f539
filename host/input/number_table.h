// A table of one number for each part, as spreadsheets save it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace burin {

struct NumberTable {
  struct Row {
    std::size_t line = 0;
    std::string part;              ///< Its name or its label value, as written.
    std::optional<double> number;  ///< None for an empty cell, or such as "NA".
  };
  std::string heading;  ///< Of the numbers' column. It may be empty.
  std::vector<Row> rows;
  std::vector<std::string> guesses;  ///< What had to be assumed, for the user to hear.
};

/// Takes commas, semicolons or tabs, decimal commas, and any encoding that decode_text() does. The parts' column is the
/// one with the most cells that pass `is_part`. `column` is the numbers' heading, or empty for the first such column.
[[nodiscard]] NumberTable parse_number_table(std::string_view bytes, const std::string& column,
                                             const std::function<bool(const std::string&)>& is_part);

}  // namespace burin
