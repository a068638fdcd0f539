#pragma once

#include <string>
#include <vector>

namespace burin {

/// Lays each later page of a PDF on the first, as an optional content group: a layer with a name, in UTF-8.
[[nodiscard]] std::string merge_pages(const std::string& pdf, const std::vector<std::string>& names);

}  // namespace burin
