// Patterns name parts: in any letter case, with `*` for any text, or by their label values.
#pragma once

#include <string>
#include <vector>

namespace burin {

[[nodiscard]] bool matches(const std::string& pattern, const std::string& name);

/// The message for a pattern that matches none of the names.
[[nodiscard]] std::string no_part_matches(const std::string& pattern, const std::vector<std::string>& names);

}  // namespace burin
