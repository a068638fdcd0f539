// Python functions as stages. They get copies of the images, and those that they may change are copied back.
#include <burin/kernel.h>

#include <algorithm>

#include "host/hatch/stage_context.h"
#include "host/python/bindings.h"

namespace burin::python {
namespace {

using namespace py::literals;

/// The images of one call of a stage. It is made and used with the GIL.
class StageImages {
 public:
  explicit StageImages(const FlowImages& images) : images_(&images) {
    add("depth", images.depth, 1);
    add("normal", images.normal, 3);
    add("curvature", images.curvature, 2);
    add("principal", images.principal, 6);
    add("position", images.position, 3);
    add("part", images.part, 1);
    add("silhouette", images.silhouette, 1);
    add("crease", images.crease, 1);
    add("across", images.across, 2);
    add("darkness", images.darkness, 1);
    add("direction", images.direction, 2);
    add("ink", images.ink, 1);
    const auto xyz = [](const Xyz& v) { return std::array{v.x, v.y, v.z}; };
    const StageCamera& camera = images.camera;
    members["camera"] =
        py::make_tuple(xyz(camera.eye), std::array{xyz(camera.right), xyz(camera.down), xyz(camera.forward)},
                       std::array{camera.middle_x, camera.middle_y}, camera.pixel_at_eye, camera.pixel_per_depth);
    members["surface"] = images.surface;
    members["_volume"] = py::cpp_function([lasting = std::weak_ptr(lasting_), &images] {
      if (lasting.expired()) throw Error("the volume can be read only while the stage runs");
      return volume_of(images);
    });
  }

  void write_back() const {
    for (const auto& [planes, copy] : changeable_)
      images_->context->device().upload(planes, copy.data(), copy.nbytes());
  }

  py::dict members;

 private:
  /// As height × width × channels, over a copy that has the device's layout.
  template <class T>
  void add(const char* name, T* planes, int channels) {
    using Item = std::remove_const_t<T>;
    members[name] = py::none();
    if (planes == nullptr) return;
    py::array_t<Item> copy(channels * images_->plane);
    copy_bytes_to_host(*images_, copy.mutable_data(), planes, copy.nbytes());
    constexpr py::ssize_t bytes = sizeof(Item);
    std::vector<py::ssize_t> shape{images_->height, images_->width, channels};
    std::vector<py::ssize_t> strides{bytes * images_->stride, bytes, bytes * images_->plane};
    shape.resize(channels > 1 ? 3 : 2);
    strides.resize(shape.size());
    const py::array_t<Item> view(shape, strides, copy.data(), copy);
    members[name] = view;
    if constexpr (std::is_const_v<T>) {
      view.attr("setflags")("write"_a = false);
    } else {
      changeable_.emplace_back(planes, copy);
    }
  }

  /// The values by i, j and k, and the rows of the map from world space to those.
  static py::tuple volume_of(const FlowImages& images) {
    const VolumeSampler grid = volume_of_stage(images);
    const std::vector<py::ssize_t> size{grid.size[2], grid.size[1], grid.size[0]};
    std::array<std::array<float, 4>, 3> to_voxel{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Xyz& row = grid.to_voxel[axis];
      to_voxel.at(axis) = {row.x, row.y, row.z, -dot(row, grid.origin)};
    }
    return py::make_tuple(array_of(copy_to_host(images, grid.values, size[0] * size[1] * size[2]), size).attr("T"),
                          to_voxel);
  }

  const FlowImages* images_;
  std::shared_ptr<int> lasting_ = std::make_shared<int>();
  std::vector<std::pair<float*, py::array_t<float>>> changeable_;
};

}  // namespace

Stages stages_of(py::handle functions) {
  const auto has = [&](const char* name) { return !functions.attr(name).is_none(); };
  const auto on_images = [&](const char* name) -> std::function<void(const FlowImages&)> {
    if (!has(name)) return {};
    return [functions, name](const FlowImages& images) {
      const py::gil_scoped_acquire acquired;
      const StageImages own(images);
      functions.attr("_change_images")(name, own.members);
      own.write_back();
    };
  };
  Stages stages{
      .flow = on_images("flow"), .contours = on_images("contours"), .tone = on_images("tone"), .ink = on_images("ink")};
  if (has("seeds")) {
    stages.seeds = [functions](const FloatImage& darkness, const StrokeLayer& layer) {
      const py::gil_scoped_acquire acquired;
      const auto given =
          Dense<float>::ensure(functions.attr("_give_seeds")(array_of(darkness), list_of_layers({layer})));
      if (!given || (given.size() > 0 && (given.ndim() != 2 || given.shape(1) != 2)))
        throw Error("the stage seeds must return an array of n × 2");
      std::vector<std::array<float, 2>> seeds(given.size() / 2);
      for (py::ssize_t i = 0; i < std::ssize(seeds); ++i) seeds[i] = {given.at(i, 0), given.at(i, 1)};
      return seeds;
    };
  }
  if (has("strokes")) {
    stages.strokes = [functions](const FlowImages& images, std::vector<StrokeLayer>& layers) {
      const py::gil_scoped_acquire acquired;
      const StageImages own(images);
      layers = layers_of(functions.attr("_change_strokes")(own.members, list_of_layers(layers)));
    };
  }
  return stages;
}

}  // namespace burin::python
