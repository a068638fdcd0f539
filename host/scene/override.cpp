#include "host/scene/override.h"

#include <burin/error.h>

#include <algorithm>

#include "host/base/json.h"
#include "host/scene/scene_json.h"

namespace burin {

Scene override_key(const Scene& scene, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos || equals == 0) throw Error("expected KEY=VALUE, such as hatch.spacing=6");
  const std::string_view text = assignment.substr(equals + 1);
  std::string key(assignment.substr(0, equals));
  std::erase(key, ']');
  std::ranges::replace(key, '[', '.');

  Json json = parse_json(scene_to_json(scene));
  Json* place = &json;
  for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
    end = key.find('.', start);
    const std::string part = key.substr(start, end - start);
    if (place->is_array()) {
      std::size_t index = 0;
      while (index < place->size() && part != std::to_string(index)) ++index;
      if (index == place->size()) throw Error("the list " + key.substr(0, start - 1) + " has no item " + part);
      place = &(*place)[index];
    } else {
      if (!place->is_object() && !place->is_null()) throw Error(key.substr(0, start - 1) + " has no keys within it");
      place = &(*place)[part];
    }
  }
  *place = Json::accept(text) ? parse_json(text) : Json(text);
  return scene_from_json(pretty_json(json));
}

}  // namespace burin
