#pragma once

#include <burin/scene.h>

#include "host/base/files.h"
#include "host/scene/timeline.h"
#include "host/volume/phantoms.h"

namespace burin {

/// Calls `change` with each path in a scene that names a file.
template <class Change>
void for_each_file(Scene& scene, const Change& change) {
  for (SceneVolume& volume : scene.volumes) {
    if (!is_phantom(volume.path)) change(volume.path);
    std::vector<fs::path*> others;
    for_each_warp(volume, [&](Warp& warp) { others.insert(others.end(), {&warp.path, &warp.sources, &warp.targets}); });
    if (auto& labels = volume.segmentation) others.insert(others.end(), {&labels->path, &labels->names});
    for (Label& label : volume.labels) others.insert(others.end(), {&label.font, &label.image});
    for (Cutaway& cutaway : volume.cutaways) others.push_back(&cutaway.mask);
    for (fs::path* file : others) {
      if (!file->empty()) change(*file);
    }
  }
  if (scene.pen.brush && extension_of(*scene.pen.brush) == ".png") change(*scene.pen.brush);
}

}  // namespace burin
