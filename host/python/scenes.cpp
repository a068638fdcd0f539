// Scenes as values. Keys pass as JSON, so that the one table in host/scene/keys.h reads them.
#include "host/python/bindings.h"
#include "host/scene/check.h"
#include "host/scene/paths.h"
#include "host/scene/scene_json.h"

namespace burin::python {
namespace {

/// It then means the same in any working folder, and so in another process.
Scene with_whole_paths(Scene scene) {
  for_each_file(scene, [](fs::path& file) {
    if (!file.empty() && !is_phantom(file)) file = fs::absolute(file);
  });
  return scene;
}

SceneVolume& volume_at(Scene& scene, std::size_t index) {
  if (index >= scene.volumes.size()) throw Error("the scene has no such volume");
  return scene.volumes[index];
}

Scene with_voxels(Scene scene, std::size_t index, const Volume& voxels) {
  SceneVolume& own = volume_at(scene, index);
  own.path.clear();
  own.voxels = voxels;
  return scene;
}

Scene with_labels(Scene scene, std::size_t index, const Volume& labels) {
  std::optional<Segmentation>& own = volume_at(scene, index).segmentation;
  if (!own) own.emplace();
  own->path.clear();
  own->voxels = labels;
  return scene;
}

/// A scan's size and its affine. A file is read for them.
std::pair<Volume::Size, Matrix> grid_of(Scene scene, std::size_t index) {
  const SceneVolume& own = volume_at(scene, index);
  const Volume scan = own.voxels ? *own.voxels : load_volume_as(own.path, own.read);
  return {scan.size(), scan.to_world()};
}

/// Another file, or another way to read it, takes the place of voxels in memory.
Scene with_new_keys(const Scene& scene, const std::string& object) {
  Scene changed = with_whole_paths(with_keys(scene, object));
  if (changed.volumes.empty() || scene.volumes.empty()) return changed;
  const SceneVolume& before = scene.volumes[0];
  SceneVolume& now = changed.volumes[0];
  if (now.path != before.path || (now.read != before.read && !now.path.empty())) now.voxels.reset();
  if (now.segmentation && before.segmentation && now.segmentation->path != before.segmentation->path)
    now.segmentation->voxels.reset();
  return changed;
}

/// Each volume's voxels and labels that are in no file.
std::vector<std::pair<std::optional<Volume>, std::optional<Volume>>> in_memory(const Scene& scene) {
  std::vector<std::pair<std::optional<Volume>, std::optional<Volume>>> all;
  for (const SceneVolume& volume : scene.volumes) {
    const bool has_labels = volume.segmentation && volume.segmentation->path.empty();
    all.emplace_back(volume.path.empty() ? volume.voxels : std::nullopt,
                     has_labels ? volume.segmentation->voxels : std::nullopt);
  }
  return all;
}

}  // namespace

void bind_scene(py::module_& module) {
  using Released = py::call_guard<py::gil_scoped_release>;
  py::class_<Scene>(module, "Scene")
      .def_static(
          "open", [](const fs::path& path) { return with_whole_paths(open_scene(path)); }, Released())
      .def_static(
          "from_json", [](const std::string& text) { return with_whole_paths(scene_from_json(text)); }, Released())
      .def("with_keys", &with_new_keys, Released())
      .def("with_voxels", &with_voxels)
      .def("with_labels", &with_labels)
      .def("in_memory", &in_memory)
      .def("grid", &grid_of, Released())
      .def("check", &check_scene, Released())
      .def("to_json", &scene_to_json, Released())
      .def("save", &save_scene, Released());
}

}  // namespace burin::python
