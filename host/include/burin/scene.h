// A drawing as a plain value. docs/scenes.md explains each key. What is left unset is chosen by the
// renderer, and Renderer::resolve() tells what it chose.
#pragma once

#include <burin/volume.h>

#include <optional>
#include <vector>

namespace burin {

/// Red, green and blue display values, from 0 to 1.
using Color = std::array<double, 3>;

enum class Style : std::uint8_t { volume, surface, mip, curvature, ink };

/// Piecewise linear in the value, and constant beyond its ends.
struct Transfer {
  std::vector<std::array<double, 2>> opacity;  ///< Value, and opacity for one voxel of path.
  std::vector<std::array<double, 4>> color;    ///< Value, red, green and blue.

  bool operator==(const Transfer&) const = default;
};

struct SceneVolume {
  std::filesystem::path path;
  std::optional<Volume> voxels;  ///< If set, `path` is not read.
  std::optional<double> iso;     ///< The value on the surface.
  Transfer transfer;

  bool operator==(const SceneVolume&) const = default;
};

struct Camera {
  Vector eye{0, 500, 0};
  Vector target{0, 0, 0};
  Vector up{0, 0, 1};
  double fov = 30;               ///< Vertical, in degrees.
  std::optional<double> height;  ///< In millimetres. If set, the view is orthographic.

  bool operator==(const Camera&) const = default;
};

struct Hatch {
  std::optional<double> spacing;  ///< Between the first layer's lines, in pixels.
  std::optional<int> cross_layers;
  std::optional<double> cross_angle;  ///< In degrees.
  std::optional<double> smoothing;    ///< Of the directions: 0 for none, 1 for the usual.
  std::optional<double> min_length;   ///< Of a stroke, in spacings.
  std::optional<double> darkness;     ///< The amount of ink: 1 for the usual.

  bool operator==(const Hatch&) const = default;
};

struct Contour {
  std::optional<double> width;    ///< In pixels; 0 for no contours.
  std::optional<double> creases;  ///< How readily creases are drawn: 0 for none, 1 for the usual.

  bool operator==(const Contour&) const = default;
};

/// The size on paper. A finer print is the same drawing, sharper.
struct Print {
  std::optional<double> width;  ///< In millimetres. By default a pixel is a 96th of an inch.
  std::optional<double> dpi;    ///< Of a picture. By default it has the scene's size.

  bool operator==(const Print&) const = default;
};

struct Scene {
  std::vector<SceneVolume> volumes;
  std::optional<Camera> camera;
  std::string view;  ///< Without a camera: a side such as "left", or "AZIMUTH,ELEVATION" in degrees.
  std::array<int, 2> size{1024, 1024};
  Style style = Style::ink;
  double step = 0.5;  ///< Between a ray's samples, in voxels.
  bool shading = true;
  bool skip = true;  ///< Leaps over empty space. It changes no pixel.
  std::optional<Color> background;
  Vector light{-0.5, 0.6, 0.62};  ///< Toward the light, as seen: right, up, and toward the eye.
  Hatch hatch;
  Contour contour;
  Print print;

  bool operator==(const Scene&) const = default;
};

/// Reads a scene file (.json), or makes the default scene of any other path.
[[nodiscard]] Scene open_scene(const std::filesystem::path& path);

/// Writes a scene file, whole or not at all. Its volumes' paths become relative to it.
void save_scene(const Scene& scene, const std::filesystem::path& path);

}  // namespace burin
