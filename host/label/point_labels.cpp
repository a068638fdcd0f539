#include "host/label/point_labels.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/label/measure_lines.h"
#include "host/label/page.h"
#include "host/scene/names.h"

namespace burin {
namespace {

Color color_of(const Scene& scene, const Label& label) {
  if (label.color) return *label.color;
  if (label.leader || scene.lettering.color || has_strokes(scene.style)) return lettering_color(scene);
  return scene.style == Style::mip ? Color{1, 0.75, 0.1} : Color{0.05, 0.05, 0.1};
}

bool add_lying_label(Draft& draft, const TextKey& key, const Annotations::Found& found) {
  const auto set = [found, color = color_of(draft.scene, found.placed->label())](float fineness) {
    std::optional<Lettering> lying = found.placed->on_surface(*found.seen, fineness);
    if (lying) lying->color = color;
    return lying;
  };
  std::optional<Lettering> lying = set(1);
  if (!lying) return false;
  ArrangedText text{std::move(*lying), key};
  if (text.lettering.image) text.refine = [set](float fineness) { return set(fineness).value(); };
  draft.settle(std::move(text));
  return true;
}

/// If only another volume hides a label's point: the nearest place where its own surface shows.
std::optional<Float2> anchor_beside_occluder(Draft& draft, const Annotations::Found& found, const std::string& name) {
  const int layer = draft.drawn.find(found.body);
  const std::optional<Float2> hidden =
      found.placed->anchor(*draft.tools.annotations.depths_for(draft.frame, found.body, {}));
  if (layer < 0 || !hidden) return std::nullopt;
  const auto body = std::ranges::find_if(draft.drawn[layer].layer().bodies, [&](const PlannedBody& own) {
    return own.volume == found.body.volume && own.segment == found.body.segment && own.iso == found.body.iso;
  });
  const int owner = first_owner(draft.drawn, layer) + body->part;
  if (draft.map.cells.at(owner).empty()) return std::nullopt;
  draft.trouble(LabelTrouble::Kind::other,
                "something else hides its point, so its leader ends nearby on the same surface", name);
  return PartArea(draft.map, owner, draft.em).anchors(draft.space, hidden)[0];
}

bool add_called_label(Draft& draft, const TextKey& key, const std::string& name, const Annotations::Found& found,
                      const std::optional<PagePlace>& place) {
  std::optional<Float2> anchor = found.placed->anchor(*found.seen);
  if (!anchor && draft.scene.volumes.size() > 1) anchor = anchor_beside_occluder(draft, found, name);
  if (!anchor) return false;
  const Int2 picture = draft.frame.size;
  const Float2 size = found.placed->size();
  const float em = min(static_cast<float>(found.placed->label().height) / draft.frame.pixel_mm,
                       0.45F * min(to_float(picture.x) / size.x, to_float(picture.y) / size.y));
  const Color color = color_of(draft.scene, found.placed->label());
  const auto set = [placed = found.placed, em, color, picture](const LeaderPlace& at, float fineness) {
    Lettering lettering = placed->beside(at.box.middle(), em, at.align, picture, fineness);
    lettering.color = color;
    return lettering;
  };
  draft.pending.push_back({key, name, {{size * em}, em, {*anchor}, draft.pixel_of(place), true}, set});
  return true;
}

}  // namespace

void add_labels(Draft& draft, int volume) {
  using enum LabelTrouble::Kind;
  const std::vector<Label>& labels = draft.scene.volumes[volume].labels;
  for (int index = 0; index < std::ssize(labels); ++index) {
    const Label& label = labels[index];
    if (!label.visible || !draft.scene.volumes[volume].visible) continue;
    const std::string name = fmt::format("volumes[{}].labels[{}] ({})", volume, index,
                                         label.text.empty() ? label.image.filename().string() : label.text);
    const Annotations::Found found = draft.tools.annotations.label({draft.frame.content, draft.scene, volume}, index,
                                                                   draft.drawn, draft.tools.typesetter);
    if (!found.placed) {
      draft.trouble(found.problem.empty() ? hidden : invalid,
                    found.problem.empty() ? "left out, since its part is hidden" : found.problem, name);
      continue;
    }
    const TextKey key{{volume}, index};
    const bool shows = found.placed->label().leader ? add_called_label(draft, key, name, found, label.place)
                                                    : add_lying_label(draft, key, found);
    if (!shows) draft.trouble(hidden, "left out, since the surface that it lies on is hidden or cut away there", name);
    if (shows && found.placed->overhangs()) draft.trouble(other, "it runs off the surface, or over a hole", name);
  }
}

void add_measures(Draft& draft, int volume) {
  using enum LabelTrouble::Kind;
  const Scene& scene = draft.scene;
  const Frame frame{draft.frame.content, scene, volume};
  const std::vector<Measure>& stored = scene.volumes[volume].measures;
  for (int index = 0; index < std::ssize(stored); ++index) {
    if (!stored[index].visible || !scene.volumes[volume].visible) continue;
    const auto& [title, measured, problem] = draft.tools.annotations.measures(frame).at(index);
    if (!problem.empty()) draft.trouble(other, "the measure is left out", problem);
    if (!problem.empty() || measured.points.size() < 2) continue;
    const std::string name =
        fmt::format("volumes[{}].measures[{}]{}", volume, index, title.empty() ? "" : " (" + title + ")");
    MeasureLines seen;
    if (const std::optional<PlannedBody> body = frame.content.body_near(scene, volume, stored[index].points[0]))
      seen = trace_measure(measured, *draft.tools.annotations.depths_for(frame, *body, draft.drawn),
                           2 * frame.content.voxel_mm(*body), draft.em);
    if (seen.anchors.empty())
      draft.trouble(hidden, "left out, since it is off the picture or its part is hidden", name);
    const SharedText text = draft.shape(measure_text(title, measured.length), name);
    if (seen.anchors.empty() || !text) continue;
    // Its line is as wide as the leader of a larger text.
    const Lettering lines{
        .color = lettering_color(scene), .height = 2.2F * draft.em, .lines = seen.lines, .halo = scene.background};
    draft.settle({lines, std::nullopt, false});
    Callout& callout = draft.request_leader({{volume}, -1, index}, name, {text}, "", stored[index].place).callout;
    std::tie(callout.anchors, callout.line, callout.may_cover) = std::tuple(seen.anchors, seen.heading, true);
  }
}

}  // namespace burin
