#include "host/scene/surfaces.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/words.h"
#include "host/scene/look.h"
#include "host/scene/patterns.h"
#include "host/scene/transfer.h"

namespace burin {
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

std::vector<Surface> listed_surfaces(const SceneVolume& volume) {
  std::vector<Surface> surfaces =
      volume.surfaces.empty() && volume.peaks ? surfaces_at_peaks(volume.transfer) : volume.surfaces;
  if (surfaces.empty()) surfaces.push_back({volume.iso.value()});
  std::ranges::sort(surfaces, std::greater(), &Surface::iso);
  return surfaces;
}

bool is_own_segmentation(const SceneVolume& volume) {
  const std::optional<Segmentation>& labels = volume.segmentation;
  return labels &&
         (labels->voxels ? labels->voxels == volume.voxels : labels->path.empty() || labels->path == volume.path);
}

bool has_recipes(const SceneVolume& volume) {
  return std::ranges::any_of(volume.parts, [](const Part& part) { return !part.name.empty(); });
}

bool has_part_surfaces(const SceneVolume& volume) {
  return volume.segmentation ? volume.segmentation->as == SegmentationMode::surfaces : has_recipes(volume);
}

bool shows_voxels(const SceneVolume& volume) {
  return volume.visible && (!has_part_surfaces(volume) || !is_own_segmentation(volume));
}

bool shows_scan_surface(const SceneVolume& volume) {
  return shows_voxels(volume) && (!has_part_surfaces(volume) || volume.iso || !volume.surfaces.empty() || volume.peaks);
}

bool has_cutaways(const SceneVolume& volume) { return std::ranges::any_of(volume.cutaways, &Cutaway::visible); }

bool has_data(const Scene& scene) {
  return std::ranges::any_of(scene.volumes, [](const SceneVolume& volume) { return volume.data.has_value(); });
}

bool is_named_by(const Surface& surface, const std::string& pattern) {
  return pattern == "*" || lower_case(pattern) == "scan" || (!surface.name.empty() && matches(pattern, surface.name)) ||
         pattern == fmt::format("{}", surface.iso);
}

void resolve_values(SceneVolume& entry, const Statistics& statistics, int index) {
  // A scene that has a number for `iso` and no `clean` may be older than the level of bone, and keeps its ramp.
  const bool is_chosen = !entry.iso || entry.clean.has_value();
  if (!entry.iso) entry.iso = statistics.iso;
  Transfer& transfer = entry.transfer;
  const double iso = *entry.iso;
  const double span = max(statistics.high - iso, 0.05 * (statistics.high - statistics.low));
  double start = iso - 0.25 * clamp(iso - statistics.low, 0.0, 0.4 * span);
  constexpr double above_muscle = 80;  // In Hounsfield units. However faint, a whole body of muscle hides the bones.
  if (is_chosen && statistics.ct && iso == statistics.bone)
    start = clamp(statistics.ct->from_hounsfield(above_muscle), start, iso);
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
                  .threshold = entry.threshold,
                  .clean = entry.clean};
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
