#include "host/scene/scene_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/json.h"
#include "host/scene/keys.h"
#include "host/volume/phantoms.h"

namespace burin {
namespace {

[[noreturn]] void refuse(const Json& found, const std::string& path, std::string_view expected) {
  const std::string shown = found.is_object()  ? "an object"
                            : found.is_array() ? fmt::format("a list of {}", found.size())
                                               : found.dump().substr(0, 40);
  throw Error(fmt::format("{}: expected {}, found {}", path.empty() ? "the scene" : path, expected, shown));
}

template <class T>
void read(const Json& json, const std::string& path, T& value);

class KeyReader {
 public:
  KeyReader(const Json& object, std::string path, Words known = {})
      : object_(object), path_(std::move(path)), known_(std::move(known)) {
    if (!object.is_object()) refuse(object, path_, "an object");
  }

  template <class T>
  void operator()(const char* name, T& value, Range /*checked later*/ = {}) {
    known_.emplace_back(name);
    if (object_.contains(name)) read(object_.at(name), key_path(path_, name), value);
  }

  template <class T>
  void required(const char* name, T& value, Range /*checked later*/ = {}) {
    if (!object_.contains(name)) missing_ = name;
    (*this)(name, value);
  }

  /// A misspelt key is reported as such, before the key that it leaves missing.
  void finish() const {
    for (const auto& item : object_.items()) {
      if (std::ranges::find(known_, item.key()) != known_.end()) continue;
      throw Error(fmt::format(R"(unknown key "{}"; the nearest known one is "{}")", key_path(path_, item.key()),
                              nearest_word(item.key(), known_)));
    }
    if (missing_ != nullptr) throw Error(fmt::format(R"(the key "{}" is missing)", key_path(path_, missing_)));
  }

 private:
  const Json& object_;
  std::string path_;
  Words known_;
  const char* missing_ = nullptr;
};

template <Sequence T>
void read_list(const Json& json, const std::string& path, T& list) {
  if constexpr (requires { list.resize(0); }) {
    if (!json.is_array()) refuse(json, path, "a list");
    list = T(json.size());
  } else if (!json.is_array() || json.size() != list.size()) {
    refuse(json, path, fmt::format("a list of {} numbers", list.size()));
  }
  for (std::size_t i = 0; i < list.size(); ++i) read(json[i], fmt::format("{}[{}]", path, i), list[i]);
}

template <class T>
T read_number(const Json& json, const std::string& path) {
  if (!json.is_number()) refuse(json, path, "a number");
  const auto number = json.get<double>();
  if (std::is_integral_v<T> && (number != std::round(number) || std::abs(number) > 2e9)) {
    refuse(json, path, "a whole number of at most nine digits");
  }
  return static_cast<T>(number);
}

/// A name or a label value, or a list of those.
void read_patterns(const Json& json, const std::string& path, std::vector<std::string>& patterns) {
  patterns.clear();
  for (const Json& item : json.is_array() ? json : Json::array({json})) {
    const bool is_whole =
        item.is_number() && std::abs(item.get<double>()) < 9e18 && item.get<double>() == std::round(item.get<double>());
    if (!item.is_string() && !is_whole) refuse(item, path, "a name in quotes or a whole number");
    patterns.push_back(is_whole ? std::to_string(item.get<std::int64_t>()) : item.get<std::string>());
  }
}

bool is_point(const Json& json) { return json.is_array() && !json.empty() && json[0].is_number(); }

/// Some values have short forms. This gives the long one, or nothing if it is that already.
template <class T>
std::optional<Json> spelt_out(const Json& json, const std::string& path) {
  const auto points = [&] { return is_point(json) ? Json::array({json}) : json; };
  if constexpr (std::is_same_v<T, Keep>) {
    if (json == "largest") return Json{{"largest", true}};
    if (json.is_array()) return Json{{"at", points()}};
    if (!json.is_object()) refuse(json, path, R"("largest" or a list of points)");
  } else if constexpr (std::is_same_v<T, SeedStroke>) {
    if (json.is_array()) return Json{{"path", points()}};
  } else if constexpr (std::is_same_v<T, PartRegion>) {
    if (json.is_string() || json.is_number()) return Json{{"part", json}};
  } else if constexpr (std::is_same_v<T, std::vector<SeedStroke>>) {
    if (is_point(json) || json.is_object()) return Json::array({json});
  } else if constexpr (std::is_same_v<T, std::vector<PartRegion>> || std::is_same_v<T, std::vector<Cut>>) {
    if (!json.is_array()) return Json::array({json});
  } else if constexpr (std::is_same_v<T, PartLabel>) {
    if (json.is_boolean() || json.is_string()) return Json{{json.is_string() ? "text" : "show", json}};
    if (!json.is_object()) refuse(json, path, "true, false, text in quotes or an object");
  } else if constexpr (std::is_same_v<T, PartData>) {
    if (json.is_string()) return Json{{"path", json}};
  } else if constexpr (std::is_same_v<T, SceneVolume> || std::is_same_v<T, Surface>) {
    if (json.is_object() && json.value("iso", Json()).is_string()) {
      if (std::ranges::count(names_of<Tissue>(), json["iso"].get<std::string>()) == 0)
        refuse(json["iso"], key_path(path, "iso"), R"(a number, "skin" or "bone")");
      Json whole = json;
      whole["tissue"] = json["iso"];
      whole["iso"] = std::is_same_v<T, Surface> ? Json(0) : Json();
      return whole;
    }
  } else if constexpr (std::is_same_v<T, Focus>) {
    if (!json.is_object()) return Json{{"parts", json}};
  } else if constexpr (std::is_same_v<T, SheetView>) {
    if (json.is_string()) return Json{{"view", json}};
  } else if constexpr (std::is_same_v<T, Sheet>) {
    if (json.is_array()) return Json{{"views", json}};
  }
  return std::nullopt;
}

template <class T>
void read(const Json& json, const std::string& path, T& value) {
  if (const std::optional<Json> whole = spelt_out<T>(json, path)) return read(*whole, path, value);
  if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    read_patterns(json, path, value);
  } else if constexpr (is_optional<T>) {
    if (json.is_null()) return value.reset();
    read(json, path, value ? *value : value.emplace());
  } else if constexpr (std::is_same_v<T, bool>) {
    if (!json.is_boolean()) refuse(json, path, "true or false");
    value = json.get<bool>();
  } else if constexpr (std::is_arithmetic_v<T>) {
    value = read_number<T>(json, path);
  } else if constexpr (std::is_enum_v<T>) {
    if (!json.is_string()) refuse(json, path, list_of(names_of<T>()));
    value = parse_enum<T>(path, json.get<std::string>());
  } else if constexpr (Text<T>) {
    if (!json.is_string()) refuse(json, path, "text in quotes");
    value = json.get<std::string>();
  } else if constexpr (Sequence<T>) {
    read_list(json, path, value);
  } else {
    KeyReader reader(json, path);
    keys(reader, value);
    reader.finish();
  }
}

template <class T>
Json write(T& value);

struct KeyWriter {
  Json object = Json::object();

  template <class T>
  void operator()(const char* name, T& value, Range /*checked before*/ = {}) {
    if constexpr (std::is_same_v<T, Reading> || std::is_same_v<T, Section> || std::is_same_v<T, Typography> ||
                  std::is_same_v<T, Focus>) {
      if (value == T{}) return;
    }
    Json json = write(value);
    if (!json.empty() && json != Json(std::string())) object[name] = std::move(json);
  }

  template <class T>
  void required(const char* name, T& value, Range /*checked before*/ = {}) {
    object[name] = write(value);
  }
};

template <class T>
Json write(T& value) {
  if constexpr (std::is_same_v<T, Keep>) {
    if (value.largest == value.at.empty()) return value.largest ? Json("largest") : write(value.at);
  } else if constexpr (std::is_same_v<T, SeedStroke>) {
    if (value.path.size() == 1 && value.radius == SeedStroke().radius) return write(value.path[0]);
  }
  if constexpr (is_optional<T>) {
    return value ? write(*value) : Json();
  } else if constexpr (std::is_enum_v<T>) {
    return name_of(value);
  } else if constexpr (std::is_arithmetic_v<T>) {
    return value;
  } else if constexpr (Text<T>) {
    return std::string(value);
  } else if constexpr (Sequence<T>) {
    Json list = Json::array();
    for (auto& item : value) list.push_back(write(item));
    return list;
  } else {
    KeyWriter writer;
    keys(writer, value);
    return std::move(writer.object);
  }
}

struct KeyNames {
  Words all;

  template <class T>
  void operator()(const char* name, T& /*value*/, Range /*unused*/ = {}) {
    all.emplace_back(name);
  }
  template <class T>
  void required(const char* name, T& /*value*/, Range /*unused*/ = {}) {
    all.emplace_back(name);
  }
};

/// Before the key `coloring`, paint coloured the lines. Burin wrote all of these keys into each scene that it saved
/// then, and it writes `coloring` beside them now.
bool was_saved_without_coloring(const Json& json) {
  constexpr std::array always_written{"style",       "step", "shading", "skip",   "light",
                                      "transparent", "seed", "time",    "combine"};
  return !json.contains("coloring") &&
         std::ranges::all_of(always_written, [&](const char* key) { return json.contains(key); });
}

void check_version(const Json& json) {
  if (json.contains("layers") && !json.contains("version")) throw Error("this is a file of strokes, not a scene");
  if (!json.contains("version")) throw Error(fmt::format(R"(the key "version" is missing; it is {})", scene_version));
  const int version = read_number<int>(json.at("version"), "version");
  if (version != scene_version) {
    throw Error(fmt::format("the scene has version {}, and this Burin reads version {}", version, scene_version));
  }
}

}  // namespace

Scene scene_from_json(std::string_view text, Scene scene) {
  const Json json = parse_json(text);
  KeyReader reader(json, "", {"version"});
  check_version(json);
  keys(reader, scene);
  reader.finish();
  if (was_saved_without_coloring(json)) scene.coloring = Coloring::lines;
  // Each volume that is saved now has the key `visible`.
  for (std::size_t i = 0; json.contains("volumes") && i < scene.volumes.size(); ++i) {
    const Json& volume = json.at("volumes").at(i);
    const bool was_saved = was_saved_without_coloring(json) || volume.contains("fingerprint");
    if (was_saved && !volume.contains("visible") && !is_phantom(scene.volumes[i].path))
      scene.volumes[i].read.uncorrected = true;
  }
  return scene;
}

Scene with_keys(Scene scene, std::string_view object) {
  const Json json = parse_json(object);
  KeyNames of_volume;
  SceneVolume any;
  keys(of_volume, any);
  KeyReader reader(json, "", of_volume.all);
  if (json.contains("view")) scene.camera.reset();
  keys(reader, scene);
  reader.finish();
  if (scene.volumes.empty()) return scene;

  Json own{{"path", ""}};
  for (const std::string_view name : of_volume.all) {
    if (const auto found = json.find(name); found != json.end()) own[std::string(name)] = *found;
  }
  const std::filesystem::path path = scene.volumes[0].path;
  read(own, "", scene.volumes[0]);
  if (!json.contains("path")) scene.volumes[0].path = path;
  return scene;
}

std::string scene_to_json(const Scene& scene) {
  Scene copy = scene;  // The key tables take their members by reference, for the reader's sake.
  KeyWriter writer{{{"version", scene_version}}};
  keys(writer, copy);
  return pretty_json(writer.object);
}

}  // namespace burin
