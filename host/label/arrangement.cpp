#include "host/label/arrangement.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <set>

#include "host/label/name_labels.h"
#include "host/label/point_labels.h"

namespace burin {
namespace {

void add_page(Draft& draft, const Page& page) {
  bool covers = false;
  for (const Lettering& lettering : page.lettering) {
    const bool own = !lettering.letters.empty() && draft.space.is_drawn(text_box(lettering));
    covers |= own;
    draft.settle({lettering, std::nullopt, own});
  }
  const Scene& scene = draft.scene;
  const auto tell = [&](const char* name, const char* what) { draft.trouble(LabelTrouble::Kind::other, what, name); };
  if (covers)
    tell("the title, caption or legend",
         "it lies on the drawing; zoom out, or leave out the camera so that the framing makes room");
  if (scene.lettering.scale_bar && !scene.camera->height)
    tell("the scale bar", "in perspective it holds only at the depth of the camera's target");
  if (scene.lettering.measures &&
      std::ranges::all_of(scene.volumes, [](const SceneVolume& volume) { return volume.measures.empty(); }))
    tell("lettering.measures", "no volume has any measures");
}

/// They stand just outside all else, and within the page.
void add_sides(Draft& draft, const Page& page) {
  for (Lettering& side : side_letters(draft.scene, page, draft.done.bounds, draft.tools.typesetter)) {
    draft.done.bounds.add(text_box(side).ring());
    const bool covers = draft.space.is_drawn(text_box(side));
    draft.done.texts.push_back({std::move(side), std::nullopt, covers});
  }
}

/// With its anchors, and its place in a film's last frame.
Callout callout_of(const Draft& draft, const PendingText& text) {
  Callout callout = text.callout;
  const Arrangement::Memory* memory = draft.memory_of(text.key);
  if (memory != nullptr && memory->leader && memory->leader->shape < std::ssize(callout.sizes)) {
    const float scale = to_float(draft.frame.size.y) / to_float(draft.last->size.y);
    LeaderPlace& before = callout.before.emplace(*memory->leader);
    before.box = {before.box.low * scale, before.box.high * scale};
  }
  if (text.area)
    callout.anchors = text.area->anchors(
        draft.space, memory != nullptr ? std::optional(draft.pixel_of(memory->point)) : std::nullopt);
  if (callout.middle) {  // It stays whole.
    const Float2 half = callout.sizes[0] * 0.5F + Float2{2, 0};
    callout.middle = {clamp(callout.middle->x, half.x, to_float(draft.frame.size.x) - half.x),
                      clamp(callout.middle->y, half.y, to_float(draft.frame.size.y) - half.y)};
  }
  return callout;
}

ArrangedText set_with_leader(const Draft& draft, const PendingText& text, const LeaderPlace& place) {
  const auto set = [set = text.set, place, paper = draft.scene.background](float fineness) {
    Lettering lettering = set(place, fineness);
    lettering.halo = paper;
    if (!place.box.holds(place.anchor))
      lettering.leader = {{place.start.x, place.start.y}, {place.anchor.x, place.anchor.y}};
    return lettering;
  };
  ArrangedText arranged{set(1), text.key, draft.space.is_drawn(place.box)};
  if (arranged.lettering.image) arranged.refine = set;
  return arranged;
}

/// The texts that found no room, the most important first.
using Losses = std::multimap<float, TextKey, std::greater<>>;

/// Of the pending texts, those for which `is_due` holds. Without `sets`, it only finds their places.
Losses place_leaders(Draft& draft, const std::function<bool(const PendingText&)>& is_due, bool sets) {
  std::vector<PendingText> texts;
  std::ranges::copy_if(draft.pending, std::back_inserter(texts), is_due);
  std::erase_if(draft.pending, is_due);
  if (texts.empty()) return {};
  std::vector<Callout> callouts(texts.size());
  draft.space.settle();
  LeaderLayout layout;
  draft.frame.device.execute([&] {
    tbb::parallel_for(std::size_t{0}, texts.size(), [&](std::size_t i) { callouts[i] = callout_of(draft, texts[i]); });
    layout = place_callouts(callouts, draft.space);
  });
  draft.done.detour = layout.detour;

  using enum LabelTrouble::Kind;
  const std::string advice = draft.scene.lettering.numbers ? "or a larger picture" : "a larger picture or --numbers";
  Losses losses;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    const PendingText& text = texts[i];
    if (!layout.places[i]) {
      draft.trouble(no_room, "left out, since there is no room; try a smaller lettering.size, " + advice, text.name);
      losses.emplace(text.callout.importance, text.key);
      continue;
    }
    const LeaderPlace& place = *layout.places[i];
    if (place.over_drawing)
      draft.trouble(no_room, "it lies on the drawing, since there is no room beside that", text.name);
    draft.done.memory[text.key] = {text.map != nullptr ? text.map->world_at(place.anchor) : Float3{}, {}, place};
    if (!sets) continue;
    ArrangedText arranged = set_with_leader(draft, text, place);
    text.callout.middle ? draft.settle_by_hand(std::move(arranged), text.name) : draft.settle(std::move(arranged));
  }
  return losses;
}

/// What has its place already comes first, and then what keeps clear of that. The leaders of `early` are placed
/// before the names on parts can wall them in.
Losses fill_draft(Draft& draft, const Page& page, const std::vector<PartName>& names, const std::set<TextKey>& early,
                  bool rehearsal) {
  add_page(draft, page);
  for (int volume = 0; volume < std::ssize(draft.scene.volumes); ++volume) {
    add_labels(draft, volume);
    if (draft.scene.lettering.measures) add_measures(draft, volume);
  }
  const auto is_early = [&](const PartName& name) { return name.label.place || early.contains({name.source}); };
  for (const PartName& name : names) {
    if (is_early(name)) add_name(draft, name);
  }
  Losses losses = place_leaders(
      draft, [&](const PendingText& text) { return text.callout.middle || early.contains(text.key); }, true);
  for (const PartName& name : names) {
    if (!is_early(name)) add_name(draft, name);
  }
  losses.merge(place_leaders(draft, [](const PendingText& /*any*/) { return true; }, !rehearsal));

  draft.done.bounds = draft.map.bounds();
  for (const ArrangedText& text : draft.done.texts) {
    if (text.key) draft.done.bounds.add(text_box(text.lettering).ring());
  }
  if (draft.scene.lettering.sides) add_sides(draft, page);
  if (names.empty() && draft.scene.lettering.name_parts)
    draft.trouble(LabelTrouble::Kind::other, "nothing that is drawn has a name", "lettering.name_parts");
  return losses;
}

float weight_of(const Losses& losses) {
  float sum = 0;
  for (const auto& [importance, key] : losses) sum += importance * importance;
  return sum;
}

bool has_names(const Scene& scene, const DeviceScene& content) {
  const auto is_labelled = [](const auto& part) { return part.label && part.label->show; };
  return scene.lettering.name_parts ||
         std::ranges::any_of(content.parts(),
                             [&](const auto& parts) { return std::ranges::any_of(parts, is_labelled); }) ||
         std::ranges::any_of(scene.volumes, [&](const SceneVolume& volume) {
           return std::ranges::any_of(volume.tags, is_labelled) || std::ranges::any_of(volume.surfaces, is_labelled);
         });
}

}  // namespace

bool has_leaders(const Scene& scene, const DeviceScene& content) {
  return has_names(scene, content) || std::ranges::any_of(scene.volumes, [&](const SceneVolume& volume) {
           return (scene.lettering.measures && std::ranges::any_of(volume.measures, &Measure::visible)) ||
                  std::ranges::any_of(
                      volume.labels, [](const Label& label) { return label.visible && (label.leader || label.place); });
         });
}

Arrangement arrange_lettering(const Frame& frame, const SurfaceLayers& drawn, const ColorView& picture,
                              LetteringTools& tools, const Arrangement* last, bool rehearsal) {
  const Scene& scene = frame.scene;
  const Page page = page_of(scene, frame.content, tools.typesetter);
  const bool has_labels =
      std::ranges::any_of(scene.volumes, [](const SceneVolume& volume) { return !volume.labels.empty(); });
  if (!has_labels && !has_leaders(scene, frame.content) && page.lettering.empty() && !scene.lettering.sides &&
      !scene.lettering.measures)
    return {};

  tools.annotations.begin();
  const PartMap map = tools.mapper.map(frame, drawn, -1, map_reach * lettering_em(scene), picture);
  std::vector<PlannedLayer> layers(drawn.size());
  for (int layer = 0; layer < drawn.size(); ++layer) layers[layer] = drawn[layer].layer();
  const std::vector<PartName> names = names_to_letter(scene, frame.content, layers);
  Draft first(frame, drawn, map, page.free, tools, last);
  const Losses lost = fill_draft(first, page, names, {}, rehearsal);

  // If parts that are plain to see have lost their names, those get a second chance.
  constexpr float plain_to_see = 1.2F;
  constexpr std::size_t most_early = 6;
  std::set<TextKey> early;
  for (const auto& [importance, key] : lost) {
    if (importance >= plain_to_see && early.size() < most_early && last == nullptr) early.insert(key);
  }
  if (early.empty()) return std::move(first.done);
  Draft second(frame, drawn, map, page.free, tools, last);
  second.revised = &first.done;
  return std::move(weight_of(fill_draft(second, page, names, early, rehearsal)) < weight_of(lost) ? second.done
                                                                                                  : first.done);
}

}  // namespace burin
