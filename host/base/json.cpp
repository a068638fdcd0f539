#include "host/base/json.h"

#include <burin/error.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "host/base/text.h"

namespace burin {
namespace {

constexpr int deepest_nesting = 32;
constexpr std::size_t longest_line = 100;

std::string scalar_text(const Json& json) {
  if (json.is_number_float() && std::isfinite(json.get<double>())) return fmt::format("{}", json.get<double>() + 0.0);
  try {
    return json.dump();
  } catch (const Json::type_error&) {
    throw Error(fmt::format("{} is not UTF-8 text", json.dump(-1, ' ', false, Json::error_handler_t::replace)));
  }
}

std::string pretty(const Json& json, const std::string& indent) {
  if (!json.is_structured()) return scalar_text(json);
  const std::string inner = indent + "  ";
  std::vector<std::string> items;
  std::size_t length = indent.size();
  for (const auto& item : json.items()) {
    items.push_back((json.is_object() ? scalar_text(item.key()) + ": " : "") + pretty(item.value(), inner));
    length += items.back().size() + 2;
  }
  const bool broken = length > longest_line;
  std::string text = json.is_object() ? "{" : "[";
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += broken ? "," : ", ";
    text += (broken ? "\n" + inner : "") + items[i];
  }
  return text + (broken ? "\n" + indent : "") + (json.is_object() ? "}" : "]");
}

}  // namespace

Json parse_json(std::string_view bytes) {
  std::vector<std::set<std::string>> keys_seen;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > deepest_nesting) throw Error(fmt::format("it nests more than {} levels deep", deepest_nesting));
    if (event == Json::parse_event_t::object_start) keys_seen.emplace_back();
    if (event == Json::parse_event_t::object_end) keys_seen.pop_back();
    if (event == Json::parse_event_t::key && !keys_seen.back().insert(parsed.get<std::string>()).second) {
      throw Error(fmt::format("the key {} appears twice in one object", parsed.dump()));
    }
    return true;
  };
  try {
    return Json::parse(decode_text(bytes), watch, true, true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    const std::size_t line = message.find("line ");
    throw Error(
        fmt::format("not valid JSON: {}", message.substr(line != std::string::npos ? line : message.find("] ") + 2)));
  }
}

std::string pretty_json(const Json& json) { return pretty(json, "") + "\n"; }

}  // namespace burin
