#include "host/label/part_names.h"

#include <algorithm>
#include <map>

#include "host/scene/names.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

std::optional<PartName> name_for(const Scene& scene, const DeviceScene& content, const PlannedPart& part) {
  const SceneVolume& volume = scene.volumes[part.source.volume];
  std::optional<PartLabel> label;
  bool has_name = !part.name.empty();
  if (part.source.segment >= 0) {
    label = content.parts()[part.source.volume][part.source.segment].label;
  } else if (part.source.tag >= 0) {
    const Tag& tag = *std::ranges::find(volume.tags, part.source.tag, &Tag::id);
    std::tie(label, has_name) = std::pair(tag.label, !tag.name.empty());
  } else if (part.source.surface >= 0 && has_strokes(scene.style)) {
    label = listed_surfaces(volume).at(part.source.surface).label;
  }
  const bool is_asked_for = label.has_value();
  if (!label && scene.lettering.name_parts && has_name) label.emplace();
  if (label && label->text.empty()) label->text = display_name(part.name);
  if (!label || !label->show || label->text.empty()) return std::nullopt;
  return PartName{part.source, part.name.empty() ? label->text : part.name, *label, is_asked_for};
}

}  // namespace

std::vector<PartName> names_to_letter(const Scene& scene, const DeviceScene& content,
                                      const std::vector<PlannedLayer>& layers) {
  std::map<PartSource, PartName> found;
  for (int layer = 0; layer < std::ssize(layers); ++layer) {
    for (int index = 0; index < std::ssize(layers[layer].parts); ++index) {
      const PlannedPart& part = layers[layer].parts[index];
      if (const std::optional<PartName> name = name_for(scene, content, part))
        found.try_emplace(part.source, *name).first->second.places.emplace_back(layer, index);
    }
  }
  std::vector<PartName> names;
  names.reserve(found.size());
  for (auto& [source, name] : found) names.push_back(std::move(name));
  return names;
}

Page page_of(const Scene& scene, const DeviceScene& content, Typesetter& typesetter) {
  std::vector<PartName> names;
  if (scene.lettering.numbers) names = names_to_letter(scene, content, plan_picture(scene, content.parts()).layers);
  const auto legend_text = [&](const std::string& name) {
    const auto found = std::ranges::find(names, name, &PartName::name);
    std::string text = found != names.end() ? found->label.text : display_name(name);
    std::ranges::replace(text, '\n', ' ');
    return text;
  };
  return lay_out_page(scene, content.color_scales(scene), legend_text, typesetter);
}

}  // namespace burin
