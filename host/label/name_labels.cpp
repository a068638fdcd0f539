#include "host/label/name_labels.h"

#include <algorithm>

#include "host/scene/names.h"

namespace burin {
namespace {

/// Where a part shows.
struct SeenPart {
  const PartMap* map = nullptr;
  int owner = 0, layer = 0, part = 0;
  float area = 0;  ///< In square ems.
};

/// One that is see-through may show only over others.
SeenPart find_part(Draft& draft, const PartName& name, float enough_area) {
  SeenPart best;
  for (const bool alone : {false, true}) {
    for (const auto& [layer, part] : name.places) {
      if (alone && (layer == 0 || best.area >= enough_area)) continue;
      const PartMap& map = alone ? draft.layer_map(layer) : draft.map;
      const int owner = first_owner(draft.drawn, layer) + part;
      const float area = static_cast<float>(map.cells.at(owner).size()) * square(to_float(map.side) / draft.em);
      if (area > best.area) best = {&map, owner, layer, part, area};
    }
  }
  return best;
}

/// How much of a part must show for it to be named, in square ems. What a legend lists should have its number, and in
/// a film a name comes later than it goes, so that it does not flicker.
float least_area_for(const Draft& draft, const PartName& name) {
  constexpr float any = 1e-9F;
  const Typography& keys = draft.scene.lettering;
  if (name.label.place) return any;
  if (draft.last != nullptr) return draft.memory_of({name.source}) != nullptr ? 0.03F : 0.7F;
  if (keys.numbers && !keys.legend.empty()) return std::ranges::count(keys.legend, name.name) > 0 ? any : 0.7F;
  return name.is_asked_for ? 0.05F : 0.3F;
}

Isosurface surface_of(const Draft& draft, const SeenPart& seen) {
  const std::vector<PlannedBody>& bodies = draft.drawn[seen.layer].layer().bodies;
  const auto body = std::ranges::find_if(bodies, [&](const PlannedBody& own) {
    return own.part == seen.part ||
           std::ranges::count(own.regions, seen.part) + std::ranges::count(own.tags, seen.part) > 0;
  });
  Isosurface surface = draft.frame.content.isosurface({*body});
  surface.cut_faces = true;
  return surface;
}

void settle_on_part(Draft& draft, const PartName& name, Lettering lettering) {
  // A lit surface is pale, whatever the background.
  const Scene& scene = draft.scene;
  const bool on_paper = has_strokes(scene.style) || scene.lettering.color;
  lettering.color = on_paper ? lettering_color(scene) : Color{0.05, 0.05, 0.1};
  lettering.halo = on_paper ? scene.background : Color{1, 1, 1};
  lettering.part = name.name;
  ArrangedText text{std::move(lettering), TextKey{name.source}};
  name.label.place ? draft.settle_by_hand(std::move(text), name.name) : draft.settle(std::move(text));
}

/// Keeps a name where an earlier draft set it on its part, if nothing has come in its way.
bool keep_name(Draft& draft, const PartName& name, const std::vector<SharedText>& shapes,
               const Arrangement::Memory& earlier) {
  if (meets_lettering(earlier.arc, shapes.at(earlier.shape)->size * draft.em, draft.space)) return false;
  const TextKey key{name.source};
  draft.settle(*std::ranges::find(draft.revised->texts, key, &ArrangedText::key));
  draft.done.memory[key] = earlier;
  return true;
}

/// `shapes` has its text in one line, two and so on.
bool inscribe_name(Draft& draft, const PartName& name, const std::vector<SharedText>& shapes, const SeenPart& seen,
                   const PartArea& area) {
  const std::optional<Float2> place = draft.pixel_of(name.label.place);
  if (draft.revised != nullptr && !place) {
    const auto earlier = draft.revised->memory.find({name.source});
    if (earlier == draft.revised->memory.end() || earlier->second.leader) return false;
    if (keep_name(draft, name, shapes, earlier->second)) return true;
  }
  const Arrangement::Memory* memory = place ? nullptr : draft.memory_of({name.source});
  if (memory != nullptr && memory->leader) return false;
  std::optional<TextArc> near = place ? std::optional(TextArc{*place}) : std::nullopt;
  if (memory != nullptr) {
    const Float2 middle = draft.pixel_of(memory->point);
    const Float2 ahead = draft.pixel_of(memory->ahead) - middle;
    near = {middle, std::atan2(ahead.y, ahead.x),
            memory->arc.curvature * to_float(draft.last->size.y) / to_float(draft.frame.size.y)};
  }
  for (int i = memory != nullptr ? memory->shape : 0; i < std::ssize(shapes); ++i) {
    const std::optional<TextArc> arc = area.fit(shapes[i]->size * draft.em, draft.space, near, place.has_value());
    if (!arc) continue;
    settle_on_part(draft, name,
                   draft.scene.lettering.numbers
                       ? set_level(*shapes[i], arc->middle, draft.em)
                       : inscribe(draft.frame.device, surface_of(draft, seen), draft.map, *shapes[i], *arc, draft.em));
    const Float2 ahead = arc->middle + arc->heading(0) * (0.4F * draft.em);
    draft.done.memory[{name.source}] = {draft.map.world_at(arc->middle), draft.map.world_at(ahead), std::nullopt, *arc,
                                        i};
    return true;
  }
  // A name that was put on its part stays there, even if it does not fit.
  const bool insists = place && (name.label.leader == false || draft.map.clearance(seen.owner, *place) > 0);
  if (insists) settle_on_part(draft, name, set_level(*shapes[0], *place, draft.em));
  return insists;
}

}  // namespace

void add_name(Draft& draft, const PartName& name) {
  using enum LabelTrouble::Kind;
  const float least_area = least_area_for(draft, name);
  const SeenPart seen = find_part(draft, name, max(least_area, 0.2F));
  if (seen.area < least_area) {
    const std::string why = seen.area == 0 ? "hidden, cut away or off the picture" : "too little shows";
    return draft.trouble(name.is_asked_for ? hidden : unseen, why + ", so not named", name.name);
  }
  draft.done.names_in_view.push_back(name.name);
  const Typography& keys = draft.scene.lettering;
  const auto entry = std::ranges::find(keys.legend, name.name);
  if (keys.numbers && entry == keys.legend.end())
    return draft.trouble(other, "not numbered, since lettering.legend lacks it", name.name);
  const std::string text = keys.numbers ? std::to_string(entry - keys.legend.begin() + 1) : name.label.text;
  std::vector<SharedText> shapes{draft.shape(text, name.name)};
  if (!shapes[0]) return;
  for (const int lines : {2, 3}) {
    const SharedText broken = draft.shape(break_evenly(text, lines), name.name);
    if (broken->size.x < 0.9F * shapes.back()->size.x) shapes.push_back(broken);
  }
  const PartArea area(*seen.map, seen.owner, draft.em);
  if (seen.map == &draft.map && !name.label.leader.value_or(keys.leaders) &&
      inscribe_name(draft, name, shapes, seen, area))
    return;

  constexpr float widest = 10;  // In ems.
  while (shapes.size() > 1 && shapes[0]->size.x > widest) shapes.erase(shapes.begin());
  PendingText& pending = draft.request_leader({name.source}, name.name, shapes, name.name, name.label.place);
  pending.map = seen.map;
  pending.area = area;
  pending.callout.importance = clamp(sqrt(seen.area), 0.4F, 3.0F);
}

}  // namespace burin
