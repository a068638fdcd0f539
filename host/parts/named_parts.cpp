#include "host/parts/named_parts.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/scene/patterns.h"
#include "host/scene/surfaces.h"
#include "host/scene/timeline.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

bool names_anything(const std::string& pattern, const Scene& scene, const DeviceScene& content,
                    std::vector<std::string>& others) {
  for (int volume = 0; volume < std::ssize(scene.volumes); ++volume) {
    if (is_named_by({NAN}, pattern)) return true;
    for (const Surface& surface : scene.volumes[volume].surfaces) {
      if (is_named_by(surface, pattern)) return true;
      others.push_back(surface.name.empty() ? fmt::format("{}", surface.iso) : surface.name);
    }
    const PartCatalog* catalog = content.catalog(volume);
    if (catalog == nullptr) continue;
    for (const auto* entries : {&catalog->entries, &catalog->vanished}) {
      for (const PartCatalog::Entry& entry : *entries) {
        if (entry.is_named_by(pattern)) return true;
        others.push_back(entry.name);
      }
    }
  }
  return false;
}

bool has_subject(const Scene& scene, const DeviceScene& content) {
  const auto is_subject = [](const PartState& part) { return shows(part) && !part.context; };
  const auto is_focused = [&](const Surface& surface) {
    return std::ranges::any_of(scene.focus.parts,
                               [&](const std::string& pattern) { return is_named_by(surface, pattern); });
  };
  return std::ranges::any_of(content.parts(),
                             [&](const auto& parts) { return std::ranges::any_of(parts, is_subject); }) ||
         std::ranges::any_of(scene.volumes, [&](const SceneVolume& volume) {
           return shows_scan_surface(volume) && (is_focused({NAN}) || std::ranges::any_of(volume.surfaces, is_focused));
         });
}

/// Warps may bring material anywhere.
bool misses_all(const Cut& cut, const Scene& scene, const DeviceScene& content) {
  bool misses = cut.visible && cut.type == CutType::box && scene.explode == 0;
  for (int volume = 0; volume < std::ssize(scene.volumes); ++volume) {
    const Box own = content.extent(volume);
    misses = misses && (any(lessThan(glm::max(to_glm(cut.from), to_glm(cut.to)), own.low)) ||
                        any(greaterThan(glm::min(to_glm(cut.from), to_glm(cut.to)), own.high)));
    for_each_warp(scene.volumes[volume], [&](const Warp& /*warp*/) { misses = false; });
  }
  return misses;
}

}  // namespace

void check_patterns(const Scene& scene, const DeviceScene& content) {
  const auto check = [&](const std::vector<std::string>& patterns, const std::string& key) {
    for (const std::string& pattern : patterns) {
      if (std::vector<std::string> others; !names_anything(pattern, scene, content, others))
        content.diagnostics().reject(key + ": " + no_part_matches(pattern, others));
    }
  };
  check(scene.focus.parts, "focus");
  if (!scene.focus.parts.empty() && !has_subject(scene, content))
    content.diagnostics().notice("focus: none of its parts shows, so all is context");
  for (std::size_t i = 0; i < scene.cuts.size(); ++i) {
    if (misses_all(scene.cuts[i], scene, content))
      content.diagnostics().notice(fmt::format("cuts[{}]: the box lies outside the volume", i));
    check(scene.cuts[i].around, fmt::format("cuts[{}].around", i));
    check(scene.cuts[i].only, fmt::format("cuts[{}].only", i));
    check(scene.cuts[i].spare, fmt::format("cuts[{}].spare", i));
  }
}

WindowTarget points_of_parts(const Scene& scene, const DeviceScene& content, const std::vector<std::string>& patterns) {
  constexpr double wanted_points = 30000;
  WindowTarget target{.gap_mm = 0};
  for (int volume = 0; volume < std::ssize(scene.volumes); ++volume) {
    for (const PlannedBody& body : content.part_bodies(scene, volume)) {
      const PartCatalog::Entry& entry = content.catalog(volume)->entries[body.segment];
      if (std::ranges::none_of(patterns, entry.is_named())) continue;
      const PartVoxels& voxels = *entry.voxels;
      const int stride = 1 + static_cast<int>(std::cbrt(static_cast<double>(voxels.count) / wanted_points));
      std::vector<Float3> points;
      for (const auto& [x, y, z, length] : voxels.runs) {
        for (int i = 0; i < length + stride - 1; i += stride)
          points.push_back(vec_cast<float>(voxels.grid.to_world(glm::dvec3(x + min(i, length - 1), y, z))));
      }
      for (const MappedPosition& point : forward_map(content.device(), content.volume_of(body).warped(), points)) {
        if (point.shown) target.points.push_back(point.at);
      }
      target.gap_mm = max(target.gap_mm, static_cast<float>(length(voxels.grid.spacing() * glm::dvec3(stride, 1, 1))));
    }
  }
  return target;
}

}  // namespace burin
