#include "app/plate_flags.h"

#include <ranges>

#include "host/scene/camera.h"
#include "host/scene/names.h"

namespace burin {
namespace {

void add_cut(Scene& scene, const std::string& how) {
  if (how == "quarter" || how == "half") return scene.cuts.push_back({how == "half" ? CutType::plane : CutType::wedge});
  Words choices = view_names();
  choices.insert(choices.begin(), {"quarter", "half"});
  static_cast<void>(choose("cut", how, choices));
  scene.cuts.push_back({.normal = to_vector(glm::round(normalize(to_glm(camera_from(parse_view(how)).eye))) + 0.0)});
}

/// Two numbers in a row are one view's angles.
void set_sheet(Scene& scene, const std::string& list) {
  scene.sheet.views.clear();
  bool lacks_elevation = false;
  for (const std::string& word : parse_patterns(list)) {
    const bool is_number = parse_numbers(word, ',', 1).has_value();
    if (is_number && lacks_elevation) {
      scene.sheet.views.back().view += "," + word;
    } else {
      scene.sheet.views.push_back({word});
    }
    lacks_elevation = is_number && !lacks_elevation;
  }
}

}  // namespace

std::vector<std::string> parse_patterns(const std::string& list) {
  std::vector<std::string> patterns;
  for (const auto piece : std::views::split(list, ',')) {
    const std::string text(piece.begin(), piece.end());
    const std::size_t first = text.find_first_not_of(' ');
    if (first != std::string::npos) patterns.push_back(text.substr(first, text.find_last_not_of(' ') + 1 - first));
  }
  if (patterns.empty()) throw Error("expected names or label values, with commas between");
  return patterns;
}

std::span<const PlateFlag> plate_flags() {
  using Value = const std::string&;
  static const std::vector<PlateFlag> all{
      {"--clean", nullptr, "Leave out specks and the scanner's table, as is done unless --iso is a number",
       [](Scene& scene, Value /*none*/) { scene.volumes[0].clean = true; }},
      {"--no-clean", nullptr, "Keep them", [](Scene& scene, Value /*none*/) { scene.volumes[0].clean = false; }},
      {"--no-smooth", nullptr, "Draw thick slices and masks as they are, with their terraces",
       [](Scene& scene, Value /*none*/) { scene.volumes[0].smooth = false; }},
      {"--cut", "HOW", "Cut away the quarter or the half toward the eye, or a side such as left; may be repeated",
       add_cut},
      {"--reveal", "LIST", "Cut a window through all that hides these parts",
       [](Scene& scene, Value list) {
         scene.cuts.push_back({.type = CutType::window, .around = parse_patterns(list)});
       }},
      {"--cut-face", "NAME", "ruled, blank, or the scan's values in lines (values) or in dots (stipple)",
       [](Scene& scene, Value name) { scene.section.face = parse_enum<CutFace>("cut face", name); }},
      {"--name-parts", nullptr, "A label on each part that shows",
       [](Scene& scene, Value /*none*/) { scene.lettering.name_parts = true; }},
      {"--numbers", nullptr, "The same with numbers, and a legend",
       [](Scene& scene, Value /*none*/) { scene.lettering.name_parts = scene.lettering.numbers = true; }},
      {"--focus", "LIST", "These parts are the subject, and the rest is pale and grey",
       [](Scene& scene, Value list) { scene.focus.parts = parse_patterns(list); }},
      {"--data", "FILE", "Colour the parts by a CSV file of part and number",
       [](Scene& scene, Value file) {
         std::optional<PartData>& data = scene.volumes[0].data;
         (data ? *data : data.emplace()).path = file;
       }},
      {"--sheet", "VIEWS", "Several views at one scale, such as front,left,top", set_sheet},
      {"--title", "TEXT", "Above the drawing", [](Scene& scene, Value text) { scene.lettering.title = text; }},
      {"--caption", "TEXT", "Below the drawing", [](Scene& scene, Value text) { scene.lettering.caption = text; }},
      {"--scale-bar", nullptr, "A scale bar; the automatic camera is then orthographic",
       [](Scene& scene, Value /*none*/) { scene.lettering.scale_bar = true; }},
      {"--sides", nullptr, "Letters for the patient's sides",
       [](Scene& scene, Value /*none*/) { scene.lettering.sides = true; }},
      {"--measures", nullptr, "Draw the scene's measures, with their lengths",
       [](Scene& scene, Value /*none*/) { scene.lettering.measures = true; }}};
  return all;
}

}  // namespace burin
