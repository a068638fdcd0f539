#include "host/scene/surfaces.h"

#include <map>
#include "host/scene/look.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

/// Innermost first.
std::vector<Surface> listed_surfaces(const SceneVolume& volume) {
  std::vector<Surface> surfaces =
      volume.surfaces.empty() && volume.peaks ? surfaces_at_peaks(volume.transfer) : volume.surfaces;
  if (surfaces.empty()) surfaces.push_back({volume.iso.value()});
  std::ranges::sort(surfaces, std::greater(), &Surface::iso);
  return surfaces;
}

void make_fainter(Scene& scene, double opacity) {
  constexpr double min_hatched = 0.15;
  if (opacity >= 1) return;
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

}  // namespace

std::vector<Surface> surfaces_at_peaks(const Transfer& transfer) {
  const auto& points = transfer.opacity;
  std::vector<Surface> peaks;
  for (std::size_t foot = 0, top = 1; top < points.size(); ++top) {
    if (points[top][1] <= points[foot][1]) foot = top;
    if (foot == top || (top + 1 < points.size() && points[top + 1][1] >= points[top][1])) continue;
    const double half = (points[foot][1] + points[top][1]) / 2;
    while (points[foot + 1][1] < half) ++foot;
    const double iso =
        mix(points[foot][0], points[foot + 1][0], (half - points[foot][1]) / (points[foot + 1][1] - points[foot][1]));
    // The transfer function's colours are those of light. Darkened, they are inks.
    const auto [value, red, green, blue] = curve_at(transfer.color, iso);
    const double darker = 1 - 0.85 * min(red, min(green, blue));
    peaks.push_back({iso, Color{red * red * darker, green * green * darker, blue * blue * darker}, points[top][1]});
    foot = top;
  }
  std::ranges::sort(peaks, std::greater(), &Surface::opacity);
  peaks.resize(min<std::size_t>(peaks.size(), max_surfaces));
  for (const double greatest = peaks.empty() ? 1 : peaks[0].opacity.value(); Surface & peak : peaks)
    peak.opacity = peak.opacity.value() / greatest;
  std::ranges::sort(peaks, {}, &Surface::iso);
  return peaks;
}

Color volume_tint(int volume) {
  return std::array<Color, max_volumes>{{{1, 1, 1}, {0.35, 0.6, 1}, {1, 0.4, 0.35}, {0.4, 0.85, 0.45}}}.at(volume);
}

namespace {

/// Each style that tags ask for hatches their parts of the last surface, with the same pen.
void add_tag_styles(std::vector<PlannedSurface>& plan, double opacity) {
  const std::size_t whole = plan.size() - 1;
  std::map<Style, std::uint32_t> styled;
  for (const Tag& tag : plan[whole].scene.volumes[0].tags) {
    if (tag.style && tag.style != plan[whole].scene.style) styled[*tag.style] |= 1U << static_cast<unsigned>(tag.id);
  }
  for (const auto& [style, tags] : styled) {
    plan[whole].tags &= ~tags;
    if (style == Style::contour) continue;
    PlannedSurface part = plan[whole];
    part.tags = tags;
    part.scene.style = style;
    part.scene.hatch = {};
    part.scene.contour = {.width = 0};
    part.scene.pen = {.color = part.scene.pen.color, .brush = part.scene.pen.brush, .wash = 0};
    make_fainter(part.scene = resolve_look(part.scene), opacity);
    plan.push_back(part);
  }
}

/// Pens are numbered from the bottom, starting at `pen`.
std::vector<PlannedSurface> plan_volume(Scene scene, int index, int pen) {
  const SceneVolume volume = scene.volumes[index];
  scene.volumes = {volume};
  if (index > 0) {
    scene.pen.color = scene.pen.wash_color = volume_tint(index);
    for (double& channel : *scene.pen.color) channel *= 0.7 * channel;
  }
  const std::vector<Surface> surfaces = listed_surfaces(volume);
  std::vector<PlannedSurface> plan;
  for (const Surface& surface : surfaces) {
    Scene own = scene;
    own.volumes[0].iso = surface.iso;
    if (surface.style && surface.style != scene.style) {
      own.style = *surface.style;
      own.hatch = {};
      own.contour = {};
      own.pen = {.wash = scene.pen.wash, .wash_color = scene.pen.wash_color};
      own = resolve_look(own);
    }
    if (surface.color) {
      // A wash is the same ink, thinned.
      own.pen.color = own.pen.wash_color = surface.color;
      for (double& channel : *own.pen.wash_color) channel = std::sqrt(channel);
    }
    const double opacity = surface.opacity.value_or(plan.empty() ? 1 : 0.25);
    for (int slab = volume.slabs - 1; slab >= 0; --slab) {
      plan.push_back({own, slab, volume.slabs, pen, index});
      make_fainter(plan.back().scene, volume.slabs == 1 ? opacity : mix(0.55, 0.3, slab / (volume.slabs - 1.0)));
    }
    if (volume.slabs == 1) add_tag_styles(plan, opacity);
    ++pen;
  }
  return plan;
}

}  // namespace

std::vector<PlannedSurface> plan_surfaces(const Scene& scene) {
  std::vector<PlannedSurface> plan;
  for (int index = 0; index < std::ssize(scene.volumes); ++index) {
    const std::vector<PlannedSurface> own = plan_volume(scene, index, plan.empty() ? 0 : plan.back().pen + 1);
    plan.insert(plan.end(), own.begin(), own.end());
  }
  const int top = plan.back().pen;
  if (top >= max_surfaces || plan.size() > 8)
    throw Error("volumes: a drawing may have 4 surfaces, or 8 slabs or styles of tags, in all");
  for (PlannedSurface& surface : plan) surface.pen = top - surface.pen;
  return plan;
}

void resolve_values(SceneVolume& entry, const Statistics& statistics, int index) {
  if (!entry.iso) entry.iso = statistics.iso;
  Transfer& transfer = entry.transfer;
  const double iso = *entry.iso;
  const double span = max(statistics.high - iso, 0.05 * (statistics.high - statistics.low));
  const double start = iso - 0.25 * clamp(iso - statistics.low, 0.0, 0.4 * span);
  if (transfer.opacity.empty()) transfer.opacity = {{start, 0}, {iso + 0.15 * span, 0.5}, {iso + span, 0.9}};
  if (const Color tint = volume_tint(index); transfer.color.empty() && index > 0)
    transfer.color = {{start, tint[0], tint[1], tint[2]}};
  if (transfer.color.empty())
    transfer.color = {{start, 0.86, 0.62, 0.48}, {iso + 0.3 * span, 0.97, 0.88, 0.74}, {iso + span, 1, 1, 0.96}};
}

double surface_value(const SceneVolume& entry, Style style, const Statistics& statistics) {
  SceneVolume own{.iso = entry.iso,
                  .transfer = entry.transfer,
                  .surfaces = entry.surfaces,
                  .peaks = entry.peaks,
                  .threshold = entry.threshold};
  if (!own.iso || !has_surface(style) || own.peaks) resolve_values(own, statistics);
  const auto& curve = own.transfer.opacity;
  // Through a transfer function, it is where material first becomes plain to see.
  for (std::size_t i = 1; style == Style::volume && i < curve.size(); ++i) {
    if (curve[i - 1][1] > 0 || curve[i][1] <= 0) continue;
    own.iso = mix(curve[i - 1][0], curve[i][0], min(0.1 / curve[i][1], 0.5));
    break;
  }
  return outermost_iso({.volumes = {own}, .style = style});
}

double outermost_iso(const Scene& scene) {
  const SceneVolume& volume = scene.volumes[0];
  return thresholded(volume, has_strokes(scene.style) ? listed_surfaces(volume).back().iso : volume.iso.value());
}

}  // namespace burin
