#pragma once

#include <burin/scene.h>

#include "host/base/files.h"
#include "host/scene/timeline.h"
#include "host/text/fonts.h"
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
    if (volume.data) others.push_back(&volume.data->path);
    for (Label& label : volume.labels) {
      if (!is_font_name(label.font)) others.push_back(&label.font);
      others.push_back(&label.image);
    }
    for (Cutaway& cutaway : volume.cutaways) others.push_back(&cutaway.mask);
    for (fs::path* file : others) {
      if (!file->empty()) change(*file);
    }
  }
  if (!is_font_name(scene.lettering.font)) change(scene.lettering.font);
  if (scene.pen.brush && extension_of(*scene.pen.brush) == ".png") change(*scene.pen.brush);
}

}  // namespace burin
