// The keys of a scene file, each named once. The reader, the writer and the checker all walk these
// tables: `key(name, member)` or `key(name, member, range)`.
#pragma once

#include <burin/scene.h>

#include "host/base/words.h"

namespace burin {

inline constexpr int scene_version = 1;
inline constexpr int largest_picture = 8192;

/// The valid numbers, ends included. It applies to each number of an array.
struct Range {
  double low = -1e30, high = 1e30;
};

inline constexpr Range share{0, 1};
inline constexpr Range coordinate{-1e7, 1e7};

/// In the order of the enumerators.
inline Words names_of(Style /*any*/) { return {"volume", "surface", "mip", "curvature", "ink"}; }

template <class Enum>
std::string name_of(Enum value) {
  return std::string(names_of(value).at(static_cast<std::size_t>(value)));
}

template <class Key>
void keys(Key& key, Transfer& transfer) {
  key("opacity", transfer.opacity);
  key("color", transfer.color);
}

template <class Key>
void keys(Key& key, SceneVolume& volume) {
  key.required("path", volume.path);
  key("iso", volume.iso);
  key("transfer", volume.transfer);
}

template <class Key>
void keys(Key& key, Camera& camera) {
  key("eye", camera.eye, coordinate);
  key("target", camera.target, coordinate);
  key("up", camera.up, coordinate);
  key("fov", camera.fov, {0.1, 150});
  key("height", camera.height, {1e-6, 1e7});
}

template <class Key>
void keys(Key& key, Hatch& hatch) {
  key("spacing", hatch.spacing, {1.5, 200});
  key("cross_layers", hatch.cross_layers, {0, 4});
  key("cross_angle", hatch.cross_angle, {-180, 180});
  key("smoothing", hatch.smoothing, {0, 8});
  key("min_length", hatch.min_length, {0, 50});
  key("darkness", hatch.darkness, {0, 4});
}

template <class Key>
void keys(Key& key, Contour& contour) {
  key("width", contour.width, {0, 50});
  key("creases", contour.creases, {0, 4});
}

template <class Key>
void keys(Key& key, Print& print) {
  key("width", print.width, {1, 5000});
  key("dpi", print.dpi, {1, 9600});
}

template <class Key>
void keys(Key& key, Scene& scene) {
  key("volumes", scene.volumes);
  key("camera", scene.camera);
  key("view", scene.view);
  key("size", scene.size, {1, largest_picture});
  key("style", scene.style);
  key("step", scene.step, {0.02, 8});
  key("shading", scene.shading);
  key("skip", scene.skip);
  key("background", scene.background, share);
  key("light", scene.light, coordinate);
  key("hatch", scene.hatch);
  key("contour", scene.contour);
  key("print", scene.print);
}

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class T>
concept Text = std::same_as<T, std::string> || std::same_as<T, std::filesystem::path>;
template <class T>
concept Sequence = std::ranges::range<T> && !Text<T>;

/// "camera" and "eye" make "camera.eye".
inline std::string key_path(const std::string& parent, std::string_view name) {
  return (parent.empty() ? parent : parent + ".") + std::string(name);
}

}  // namespace burin
