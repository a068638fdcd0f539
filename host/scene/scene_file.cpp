#include "host/base/files.h"
#include "host/scene/check.h"
#include "host/scene/look.h"
#include "host/scene/paths.h"
#include "host/scene/scene_json.h"
#include "host/scene/surfaces.h"
#include "host/volume/phantoms.h"
#include "host/volume/volume_data.h"

namespace burin {

Scene open_scene(const fs::path& path) {
  if (extension_of(path) != ".json") return {.volumes = {{.path = path}}};
  return about(path.string(), [&] {
    Scene scene = scene_from_json(read_file(path));
    check_scene(scene);
    for_each_file(scene, [&](fs::path& file) { file = path.parent_path() / file; });
    return scene;
  });
}

Scene apply_preset(Scene scene, const fs::path& preset) {
  return about(preset.string(), [&] {
    Scene read = scene_from_json(read_file(preset));
    for_each_file(read, [&](fs::path& file) { file = preset.parent_path() / file; });
    fill_look(scene, read);
    check_scene(scene);
    return scene;
  });
}

void save_scene(const Scene& scene, const fs::path& path) {
  write_file(path, about(path.string(), [&] {
               if (extension_of(path) != ".json") throw Error("a scene's name must end in .json");
               check_scene(scene);
               Scene stored = scene;
               for (SceneVolume& volume : stored.volumes) {
                 const bool has_work = !volume.edits.empty() || !volume.selections.empty() || !volume.labels.empty() ||
                                       !volume.cutaways.empty() || !volume.measures.empty() || has_recipes(volume);
                 if (volume.segmentation && volume.segmentation->voxels && volume.segmentation->path.empty())
                   throw Error("a segmentation that is only in memory needs a path before it can be saved");
                 if (has_work && volume.voxels && !is_phantom(volume.path))
                   volume.fingerprint = VolumeData::of(*volume.voxels).fingerprint();
               }
               for_each_file(stored, [&](fs::path& file) {
                 if (file.empty()) throw Error("a volume that is only in memory needs a path before it can be saved");
                 // The folders are resolved, but a file that is a link keeps its own name and ending.
                 std::error_code failed;
                 const fs::path whole = fs::absolute(file);
                 const fs::path folder = fs::relative(whole.parent_path(), fs::absolute(path).parent_path(), failed);
                 file = failed ? whole : (folder / whole.filename()).lexically_normal();
               });
               return scene_to_json(stored);
             }));
}

}  // namespace burin
