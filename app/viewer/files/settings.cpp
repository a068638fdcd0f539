#include "app/viewer/files/settings.h"

#include <burin/error.h>

#include <algorithm>

#include "host/base/json.h"

namespace burin::viewer {
namespace {

fs::path settings_file() { return user_folder("XDG_CONFIG_HOME", ".config") / "viewer.json"; }

}  // namespace

fs::path user_folder(const char* variable, const char* usual) {
  const auto setting = [](const char* name) {
    const char* value = secure_getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  return (setting(variable).is_absolute() ? setting(variable) : setting("HOME") / usual) / "burin";
}

Settings Settings::load() {
  Settings settings;
  try {
    const Json json = parse_json(read_file(settings_file()));
    settings.side_width = json.value("side_width", settings.side_width);
    settings.outliner_share = json.value("outliner_share", settings.outliner_share);
    settings.drawer_height = json.value("drawer_height", settings.drawer_height);
    settings.drawer = json.value("drawer", "");
    for (const std::string& file : json.value("recent", std::vector<std::string>{})) settings.recent.emplace_back(file);
    if (const auto size = json.value("window", settings.window); size[0] >= 400 && size[1] >= 300)
      settings.window = size;
  } catch (const std::exception&) {
    return settings;
  }
  return settings;
}

void Settings::save() const {
  const Json json{{"window", window},
                  {"side_width", side_width},
                  {"outliner_share", outliner_share},
                  {"drawer_height", drawer_height},
                  {"drawer", drawer},
                  {"recent", std::vector<std::string>(recent.begin(), recent.end())}};
  std::error_code ignored;
  fs::create_directories(settings_file().parent_path(), ignored);
  write_file(settings_file(), json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

void Settings::add_recent(const fs::path& file) {
  constexpr std::size_t most = 12;
  if (std::vector<fs::path> stored = load().recent; !stored.empty()) recent = std::move(stored);
  const fs::path whole = fs::absolute(file).lexically_normal();
  std::erase(recent, whole);
  recent.insert(recent.begin(), whole);
  recent.resize(std::min(recent.size(), most));
}

}  // namespace burin::viewer
