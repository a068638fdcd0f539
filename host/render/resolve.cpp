#include "host/render/resolve.h"

#include "host/render/framing.h"
#include "host/scene/surfaces.h"

namespace burin {

Scene resolve_scene(Scene scene, Pipeline& pipeline) {
  const DeviceScene& content = pipeline.content();
  for (int i = 0; i < std::ssize(scene.volumes); ++i) {
    SceneVolume& entry = scene.volumes[i];
    // An isovalue would add the scan's surface to its parts.
    const bool parts_alone = !shows_scan_surface(entry) && shows_voxels(entry);
    if (has_surface(scene.style) && !entry.iso && !parts_alone) entry.iso = content.volume(i).statistics().iso;
    if (scene.style != Style::volume && !entry.peaks) continue;
    if (entry.transfer.opacity.empty() || entry.transfer.color.empty())
      resolve_values(entry, content.volume(i).statistics(), i);
    if (parts_alone) entry.iso.reset();
  }
  scene.cuts = resolve_cuts(scene, content.extent().middle());
  if (!scene.sheet.views.empty()) return frame_sheet(scene, pipeline);
  scene = resolve_look(scene);
  if (!scene.camera) return frame_view(scene, {}, pipeline);
  return number_parts(scene, pipeline);
}

}  // namespace burin
