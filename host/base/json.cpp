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

/// Checks the nesting and the keys. The parser's own callbacks take a time that is quadratic in an array's length.
class JsonChecker : public nlohmann::json_sax<Json> {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*count*/) override { return enter(); }
  bool start_array(std::size_t /*count*/) override { return enter(); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }
  /// The parser tells of it next.
  bool parse_error(std::size_t /*place*/, const std::string& /*token*/, const Json::exception& /*error*/) override {
    return false;
  }

  bool key(string_t& name) override {
    constexpr std::size_t most_keys = 10000;  // Each is sought among those before it.
    if (!keys_.back().insert(name).second)
      throw Error(fmt::format("the key {} appears twice in one object", Json(name).dump()));
    if (keys_.back().size() > most_keys) throw Error(fmt::format("an object has more than {} keys", most_keys));
    return true;
  }

 private:
  bool enter() {
    if (keys_.size() > deepest_nesting) throw Error(fmt::format("it nests more than {} levels deep", deepest_nesting));
    keys_.emplace_back();
    return true;
  }

  bool leave() {
    keys_.pop_back();
    return true;
  }

  std::vector<std::set<std::string>> keys_;  ///< Of each open object or array.
};

}  // namespace

Json parse_json(std::string_view bytes) {
  try {
    const std::string text = decode_text(bytes);
    JsonChecker checker;
    Json::sax_parse(text, &checker, Json::input_format_t::json, true, true);
    return Json::parse(text, nullptr, true, true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    const std::size_t line = message.find("line ");
    throw Error(
        fmt::format("not valid JSON: {}", message.substr(line != std::string::npos ? line : message.find("] ") + 2)));
  }
}

std::string pretty_json(const Json& json) { return pretty(json, "") + "\n"; }

}  // namespace burin
