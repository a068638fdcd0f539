// The real matrices of a MATLAB file of level 4 or 5, as SPM and ITK write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace burin {

struct MatlabMatrix {
  std::string name;
  std::vector<double> numbers;  ///< Column by column.
};

/// In the file's order. Variables of other kinds are passed over. Throws if it is no such file.
[[nodiscard]] std::vector<MatlabMatrix> parse_matlab(std::string_view bytes);

}  // namespace burin
