#pragma once

#include <nlohmann/json.hpp>

namespace burin {

using Json = nlohmann::ordered_json;

/// Takes what decode_text() takes, and comments. Throws an Error with the line, also for a repeated key.
[[nodiscard]] Json parse_json(std::string_view bytes);

/// Indented, with whatever fits kept on one line. It ends with a newline.
[[nodiscard]] std::string pretty_json(const Json& json);

}  // namespace burin
