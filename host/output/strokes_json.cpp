#include <fmt/format.h>

#include "host/base/json.h"
#include "host/output/formats.h"
#include "host/scene/names.h"

namespace burin {

// A drawing has some hundred thousand points, so they are written straight out, a stroke to a line.
std::string encode_strokes(const Drawing& drawing) {
  std::string text = fmt::format(R"({{"size": [{}, {}], "layers": [)", drawing.size[0], drawing.size[1]);
  const auto out = std::back_inserter(text);
  const auto separator = [](const auto& item, const auto& list) { return &item == list.data() ? "" : ","; };
  for (const StrokeLayer& layer : drawing.layers) {
    fmt::format_to(out, "{}\n{{\"kind\": \"{}\", \"spacing\": {}, \"surface\": {}, \"color\": [{}], ",
                   separator(layer, drawing.layers), name_of(layer.kind), layer.spacing, layer.surface,
                   fmt::join(layer.color, ", "));
    if (!layer.part.empty())
      text += "\"part\": " + Json(layer.part).dump(-1, ' ', false, Json::error_handler_t::replace) + ", ";
    if (!layer.opacities.empty()) fmt::format_to(out, "\"opacities\": [{:.3f}], ", fmt::join(layer.opacities, ","));
    text += "\"strokes\": [";
    for (const Stroke& stroke : layer.strokes) {
      fmt::format_to(out, "{}\n[", separator(stroke, layer.strokes));
      for (const auto& point : stroke) {
        fmt::format_to(out, "{}[{:.3f},{:.3f},{:.3f}]", separator(point, stroke), point[0], point[1], point[2]);
      }
      text += ']';
    }
    text += "]}";
  }
  text += ']';
  Json labels = Json::array();
  for (const Lettering& label : drawing.labels) {
    if (!label.text.empty())
      labels.push_back({{"text", label.text},
                        {"part", label.part},
                        {"middle", label.middle},
                        {"height", label.height},
                        {"leader", label.leader}});
  }
  if (!labels.empty()) text += ",\n\"labels\": " + labels.dump(-1, ' ', false, Json::error_handler_t::replace);
  return text + "}\n";
}

}  // namespace burin
