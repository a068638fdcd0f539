#include "host/label/draft.h"

#include <algorithm>

#include "host/label/page.h"

namespace burin {

Draft::Draft(const Frame& own_frame, const SurfaceLayers& layers, const PartMap& whole_map, const PixelBox& page,
             LetteringTools& own_tools, const Arrangement* last_frame)
    : frame(own_frame),
      scene(frame.scene),
      drawn(layers),
      map(whole_map),
      tools(own_tools),
      last(last_frame),
      em(lettering_em(scene)),
      space(map, page),
      done{.size = frame.size} {}

std::optional<Float2> Draft::pixel_of(const std::optional<PagePlace>& place) const {
  if (!place) return std::nullopt;
  return Float2{static_cast<float>(place->at(0) * frame.size.x), static_cast<float>(place->at(1) * frame.size.y)};
}

const Arrangement::Memory* Draft::memory_of(const TextKey& key) const {
  return last != nullptr && last->memory.contains(key) ? &last->memory.at(key) : nullptr;
}

const PartMap& Draft::layer_map(int layer) {
  if (!layer_maps_.contains(layer)) layer_maps_.emplace(layer, tools.mapper.map(frame, drawn, layer, map_reach * em));
  return layer_maps_.at(layer);
}

void Draft::trouble(LabelTrouble::Kind kind, const std::string& what, const std::string& name) {
  done.troubles.push_back({kind, what, name});
}

SharedText Draft::shape(const std::string& text, const std::string& name) {
  // A bad font is an error of the whole scene.
  static_cast<void>(tools.typesetter.shape("", scene.lettering.font));
  try {
    return tools.typesetter.shape(text, scene.lettering.font);
  } catch (const Error& error) {
    trouble(LabelTrouble::Kind::other, std::string("left out, since ") + error.what(), name);
    return nullptr;
  }
}

void Draft::settle(ArrangedText text) {
  space.add(text.lettering);
  done.texts.push_back(std::move(text));
}

void Draft::settle_by_hand(ArrangedText text, const std::string& name) {
  const auto meets_text = [&](const Ring& letter) { return space.stops_leaders({letter.at(0)[0], letter[0][1]}); };
  if (std::ranges::any_of(text.lettering.letters, meets_text))
    trouble(LabelTrouble::Kind::other, "its place is on or close to other lettering", name);
  settle(std::move(text));
}

PendingText& Draft::request_leader(const TextKey& key, const std::string& name, const std::vector<SharedText>& shapes,
                                   const std::string& part, const std::optional<PagePlace>& place) {
  PendingText& text = pending.emplace_back(PendingText{key, name, {.em = em, .middle = pixel_of(place)}});
  for (const SharedText& own : shapes) text.callout.sizes.push_back(own->size * em);
  text.set = [shapes, part, size = em, color = lettering_color(scene)](const LeaderPlace& at, float /*fineness*/) {
    Lettering lettering = set_level(*shapes.at(at.shape), at.box.middle(), size, at.align);
    std::tie(lettering.color, lettering.part) = std::pair(color, part);
    return lettering;
  };
  return text;
}

}  // namespace burin
