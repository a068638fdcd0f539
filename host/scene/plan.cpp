#include "host/scene/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cuda/field/edit_layers.h"
#include "host/scene/cuts.h"
#include "host/scene/look.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

void make_fainter(Scene& scene, double opacity) {
  constexpr double min_hatched = 0.15;
  if (opacity >= 1) return;
  scene.hatch.shadows = 0;
  if (opacity < min_hatched) scene.hatch.layers = 0;
  if (opacity < 0.6) scene.hatch.cross_layers = 0;
  if (opacity == 0) scene.contour.width = 0;
  scene.hatch.spacing = scene.hatch.spacing.value() / std::sqrt(max(opacity, min_hatched));
  scene.hatch.darkness = scene.hatch.darkness.value() * opacity;
  scene.contour.creases = scene.contour.creases.value() * mix(0.6, 1.0, opacity);
  scene.contour.suggestive = scene.contour.suggestive.value() * mix(0.6, 1.0, opacity);
  scene.pen.opacity = scene.pen.opacity.value() * mix(0.55, 1.0, opacity);
  scene.pen.wash = scene.pen.wash.value() * opacity;
}

/// Context has lighter, finer and greyer lines than the subject.
void make_context(Scene& scene) {
  scene.hatch.cross_layers = 0;
  scene.hatch.darkness = scene.hatch.darkness.value() * 0.8;
  scene.contour.width = scene.contour.width.value() * 0.75;
  for (int i = 0; i < 3; ++i)
    scene.pen.color->at(i) = mix(scene.pen.color->at(i), scene.background.value().at(i), 0.45);
}

/// Fine lines or dots whose weight alone gives the tone, since crossing lines would bury the detail.
void make_halftone(Scene& scene) {
  scene.contour.width = scene.pen.wash = 0;
  scene.hatch.darkness = 1;
  if (scene.hatch.dots.value()) return;
  scene.hatch.spacing = max(0.7 * scene.hatch.spacing.value(), 2.4);
  scene.hatch.layers = 1;
  scene.hatch.cross_layers = 0;
  scene.hatch.darkness = 1.25;
  scene.hatch.threshold = 0.05;
}

Color pale_grey(const Color& color) {
  const double grey = mix(dot(to_glm(color), glm::dvec3{0.3, 0.6, 0.1}), 1.0, 0.55);
  return {grey, grey, grey};
}

/// What tells passes apart.
struct PassKey {
  int layer;
  Style style;
  std::optional<Color> ink, wash;  ///< In place of the scene's.
  bool context = false, draws_values = false;
  bool operator==(const PassKey&) const = default;
};

/// A lighter version of a volume's tint.
Color pale_tint(int volume) {
  Color color = volume_tint(volume);
  for (double& channel : color) channel = mix(channel, 1.0, 0.2);
  return color;
}

class Planner {
 public:
  Planner(const Scene& scene, const std::vector<std::vector<PartState>>& parts) : scene_(scene), parts_(parts) {}

  Plan plan() && {
    plan_.layers.emplace_back();
    // Of two parts that touch, the one with the earlier pass draws the outline. That must be the subject.
    if (!scene_.focus.parts.empty()) pass_for({0, scene_.style}, 0);
    for (int volume = 0; volume < std::ssize(scene_.volumes); ++volume) {
      const SceneVolume& entry = scene_.volumes[volume];
      if (has_surface(scene_.style) && shows_scan_surface(entry)) add_scan_surfaces(volume);
      if (has_part_surfaces(entry)) add_parts(volume);
    }
    if (has_strokes(scene_.style)) make_passes();
    return std::move(plan_);
  }

 private:
  int add_layer(double opacity, int slab = 0, int slabs = 1) {
    if (opacity >= 1) return 0;
    plan_.layers.push_back({{}, {}, opacity, slab, slabs});
    return static_cast<int>(plan_.layers.size()) - 1;
  }

  int pass_for(const PassKey& key, int volume) {
    if (!has_strokes(scene_.style)) return 0;
    const auto known = std::ranges::find(keys_, key, &std::pair<PassKey, int>::first);
    if (known != keys_.end()) return static_cast<int>(known - keys_.begin());
    if (keys_.size() == max_passes) {
      throw Error(
          fmt::format("a drawing may have {} combinations of see-through layer, style and ink; give more parts the "
                      "same opacity or style",
                      max_passes));
    }
    keys_.emplace_back(key, volume);
    return static_cast<int>(keys_.size()) - 1;
  }

  int add_part(int layer, PlannedPart part) {
    std::vector<PlannedPart>& parts = plan_.layers[layer].parts;
    if (part.context && (part.color || !has_strokes(scene_.style)))
      part.color = pale_grey(part.color.value_or(Color{0.8, 0.8, 0.8}));
    parts.push_back(std::move(part));
    return static_cast<int>(parts.size()) - 1;
  }

  [[nodiscard]] bool runs_along(const PartState& part) const {
    const HatchDirection direction =
        part.direction.value_or(scene_.hatch.direction.value_or(HatchDirection::automatic));
    return direction == HatchDirection::automatic ? part.has_grain : direction == HatchDirection::along;
  }

  [[nodiscard]] static PassKey with_style(PassKey key, const std::optional<Style>& style) {
    key.style = style.value_or(key.style);
    return key;
  }

  [[nodiscard]] static PassKey for_part(PassKey key, const PartState& part) {
    key.context = part.context;
    return with_style(key, part.style);
  }

  /// The bodies of one volume in a layer share its tags.
  std::vector<int> tags_of(int volume, const PassKey& key) {
    const std::vector<PlannedBody>& bodies = plan_.layers[key.layer].bodies;
    if (!bodies.empty() && bodies.back().volume == volume) return bodies.back().tags;
    std::vector<int> tags;
    for (const Tag& tag : scene_.volumes[volume].tags) {
      tags.resize(max_tags + 1, -1);
      const bool styled = tag.style && plan_.layers[key.layer].slabs == 1;  // Slabs would multiply the passes.
      tags.at(tag.id) = add_part(key.layer, {tag.name.empty() ? fmt::format("tag {}", tag.id) : tag.name,
                                             tag.color,
                                             styled ? pass_for(with_style(key, tag.style), volume) : -1,
                                             scene_.coloring == Coloring::fill && (tag.color || tag.style),
                                             {.volume = volume, .tag = tag.id},
                                             false,
                                             scene_.hatch.direction == HatchDirection::along});
    }
    return tags;
  }

  std::vector<int> regions_of(int volume, const PassKey& key) {
    if (has_part_surfaces(scene_.volumes[volume]) || parts_.at(volume).empty()) return {};
    std::vector<int> regions{-1};
    for (const PartState& part : parts_[volume]) {
      // A region has no surface of its own to see through, so opacity thins its colour.
      Color color = part.info.color;
      for (double& channel : color) channel = mix(1.0, channel, part.info.opacity);
      regions.push_back(!part.info.visible ? -1
                                           : add_part(key.layer, {part.info.name,
                                                                  color,
                                                                  pass_for(for_part(key, part), volume),
                                                                  true,
                                                                  {volume, static_cast<int>(regions.size()) - 1},
                                                                  part.context,
                                                                  runs_along(part)}));
    }
    return regions;
  }

  [[nodiscard]] static IsNamed is_named(const Surface& surface) {
    return [&surface](const std::string& pattern) { return is_named_by(surface, pattern); };
  }

  void add_scan_surface(int volume, int index, const Surface& surface, int layer) {
    const SceneVolume& entry = scene_.volumes[volume];
    PassKey key{layer, surface.style.value_or(scene_.style)};
    std::optional<Color> fill;
    if (surface.color) {
      // A wash is the same ink, thinned.
      key.ink = key.wash = surface.color;
      for (double& channel : *key.wash) channel = std::sqrt(channel);
    } else if (volume > 0 && has_strokes(scene_.style) && scene_.coloring == Coloring::lines) {
      key.ink = key.wash = volume_tint(volume);
      for (double& channel : *key.ink) channel *= 0.7 * channel;
    } else if (volume > 0) {
      fill = pale_tint(volume);
    }
    key.context = !scene_.focus.parts.empty() && std::ranges::none_of(scene_.focus.parts, is_named(surface));
    if (key.context) key.ink = key.wash = std::nullopt;
    PlannedBody body{volume, -1, index, thresholded(entry, surface.iso), entry.prefilter};
    body.part = add_part(layer, {surface.name,
                                 fill,
                                 pass_for(key, volume),
                                 false,
                                 {.volume = volume, .surface = index},
                                 key.context,
                                 scene_.hatch.direction == HatchDirection::along});
    if (shows_values(scene_.section.face))
      pass_for({.layer = layer,
                .style = scene_.section.face == CutFace::stipple ? Style::stipple : Style::ink,
                .draws_values = true},
               volume);
    body.regions = regions_of(volume, key);
    body.tags = tags_of(volume, key);
    // Of two bodies at one depth the later shows, which on a cut face must be the inner one.
    std::vector<PlannedBody>& bodies = plan_.layers[layer].bodies;
    bodies.insert(std::ranges::find(bodies, volume, &PlannedBody::volume), body);
    for (const PlannedBody& each : bodies) plan_.layers[layer].parts[each.part].outlined |= bodies.size() > 1;
  }

  void add_scan_surfaces(int volume) {
    const SceneVolume& entry = scene_.volumes[volume];
    if (!has_strokes(scene_.style)) return add_scan_surface(volume, 0, {entry.iso.value()}, 0);
    for (int index = 0; const Surface& surface : listed_surfaces(entry)) {
      const bool opened = surface.cut != false && is_cut(scene_, is_named(surface));
      double opacity = surface.opacity.value_or(index == 0 || opened ? 1 : 0.25);
      // A transfer function's highest peak has the opacity 1 wherever it lies, and is not meant to hide the others.
      if (index > 0 && entry.surfaces.empty()) opacity = min(opacity, 0.99);
      for (int slab = entry.slabs - 1; slab >= 0; --slab) {
        const double own = entry.slabs == 1 ? opacity : mix(0.55, 0.3, slab / (entry.slabs - 1.0));
        add_scan_surface(volume, index, surface, add_layer(own, slab, entry.slabs));
      }
      ++index;
    }
  }

  /// A few see-through parts get a layer each. More than that share one for each opacity, and hide one another in it.
  void add_parts(int volume) {
    constexpr int max_own_layers = 4;
    const std::vector<PartState>& parts = parts_.at(volume);
    const auto see_through =
        std::ranges::count_if(parts, [&](const PartState& part) { return shows(part) && part.info.opacity < 1; });
    std::set<double> opacities;
    for (const PartState& part : parts) opacities.insert(shows(part) ? part.info.opacity : 1);
    const double steps = opacities.size() > 2 * max_own_layers ? 2 * max_own_layers : 0;

    // The more opaque lie lower, and of those the smaller.
    std::vector<int> order;
    for (int segment = 0; segment < std::ssize(parts); ++segment) {
      if (shows(parts[segment])) order.push_back(segment);
    }
    std::ranges::stable_sort(order, {}, [&](int i) {
      const PartInfo& info = parts[i].info;
      return std::pair(-info.opacity, info.opacity < 1 ? info.volume : 0);
    });
    int layer = 0;
    for (const int segment : order) {
      const PartState& part = parts[segment];
      double opacity = part.info.opacity;
      if (steps > 0 && opacity < 1) opacity = (std::floor(opacity * steps) + 0.5) / steps;
      if (see_through <= max_own_layers || opacity != plan_.layers[layer].opacity) layer = add_layer(opacity);
      const PassKey key{layer, scene_.style};
      PlannedBody body{volume, segment};
      body.part = add_part(layer, {part.info.name,
                                   part.info.color,
                                   pass_for(for_part(key, part), volume),
                                   true,
                                   {volume, segment},
                                   part.context,
                                   runs_along(part)});
      body.tags = tags_of(volume, key);
      plan_.layers[layer].bodies.push_back(std::move(body));
      for (const PlannedBody& other : plan_.layers[layer].bodies) {
        if (other.segment >= 0) break;
        plan_.layers[layer].parts[other.part].outlined = true;
      }
    }
  }

  [[nodiscard]] Scene look_of(const PassKey& key, int volume) const {
    Scene own = scene_;
    own.volumes = {scene_.volumes[volume]};
    if (key.style != scene_.style) {
      own.style = key.style;
      own.hatch = {.relief = scene_.hatch.relief, .shadows = scene_.hatch.shadows, .direction = scene_.hatch.direction};
      own.contour = {};
      own.pen = {.color = scene_.pen.color,
                 .wash = scene_.pen.wash,
                 .wash_color = scene_.pen.wash_color,
                 .fill = scene_.pen.fill,
                 .min_width = scene_.pen.min_width};
      own = resolve_look(own);
    }
    if (key.ink) std::tie(own.pen.color, own.pen.wash_color) = std::pair(key.ink, key.wash);
    if (key.draws_values) make_halftone(own);
    if (key.context) make_context(own);
    make_fainter(own, plan_.layers[key.layer].opacity);
    return own;
  }

  /// In the order of their layers. A drawing with nothing to show still has one, for its layers of strokes.
  void make_passes() {
    if (keys_.empty()) pass_for({0, scene_.style}, 0);
    std::vector<int> places(keys_.size());
    for (int layer = 0; layer < std::ssize(plan_.layers); ++layer) {
      for (std::size_t i = 0; i < keys_.size(); ++i) {
        const auto& [key, volume] = keys_[i];
        if (key.layer != layer) continue;
        places[i] = static_cast<int>(plan_.passes.size());
        plan_.passes.push_back({look_of(key, volume), layer, volume, key.draws_values});
      }
      for (PlannedPart& part : plan_.layers[layer].parts) part.pass = part.pass < 0 ? -1 : places[part.pass];
    }
  }

  const Scene& scene_;
  const std::vector<std::vector<PartState>>& parts_;
  std::vector<std::pair<PassKey, int>> keys_;  ///< With the first volume that each draws.
  Plan plan_;
};

}  // namespace

int values_pass(const Plan& plan, int layer) {
  const auto found = std::ranges::find_if(
      plan.passes, [&](const PlannedPass& pass) { return pass.layer == layer && pass.draws_values; });
  return found == plan.passes.end() ? -1 : static_cast<int>(found - plan.passes.begin());
}

Plan plan_picture(const Scene& scene, const std::vector<std::vector<PartState>>& parts) {
  return Planner(scene, parts).plan();
}

}  // namespace burin
