#include "host/scene/command.h"

#include <algorithm>

#include "host/base/json.h"
#include "host/scene/scene_json.h"

namespace burin {
namespace {

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return (c < 128 && std::isalnum(c) != 0) || std::string_view("_-./:=,+").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

}  // namespace

std::string render_command(const Scene& scene, const std::string& output) {
  const std::string input = scene.volumes.at(0).path;
  Json keys = parse_json(scene_to_json(scene));
  Json defaults = parse_json(scene_to_json({.volumes = {{.path = input}}}));
  std::string command = "burin render " + shell_word(input.starts_with('-') ? "./" + input : input);
  const auto set_all = [&](const std::string& prefix, const Json& own, Json& usual) {
    for (const auto& [key, value] : own.items()) {
      if (value != usual[key]) command += " --set " + shell_word(prefix + key + "=" + value.dump());
    }
  };
  if (scene.volumes.size() == 1) {
    set_all("volumes.0.", keys["volumes"][0], defaults["volumes"][0]);
    keys.erase("volumes");
  }
  set_all("", keys, defaults);
  return command + " -o " + shell_word(output);
}

}  // namespace burin
