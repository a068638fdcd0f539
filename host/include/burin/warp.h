// Deformations. docs/deformation.md says which members each type uses.
#pragma once

#include <burin/volume.h>

#include <optional>
#include <vector>

namespace burin {

enum class WarpType : std::uint8_t {
  shift,
  sine,
  twist,
  bend,
  fisheye,
  split,
  leafer,
  peel,
  tps,
  bspline,
  field,
  pins
};

/// The axes of a file's vectors. FSL's are those of the grids.
enum class Space : std::uint8_t { lps, ras, fsl };

/// The material at `source` is drawn at `target`.
struct Landmark {
  Vector source{}, target{};
  std::string label;

  bool operator==(const Landmark&) const = default;
};

/// The course in time of one of a warp's numbers or vectors. It is linear between the keyframes.
struct Track {
  std::string key;                             ///< Such as "angle" or "center".
  std::vector<std::vector<double>> keyframes;  ///< A time in seconds, and then the value's one or three numbers.
  bool operator==(const Track&) const = default;
};

/// Lengths are in millimetres, and angles in degrees.
struct Warp {
  WarpType type = WarpType::tps;
  std::optional<Vector> center;  ///< By default the middle of the volume.
  Vector axis{0, 0, 1};
  Vector direction{1, 0, 0};
  Vector offset{};
  double amplitude = 5, wavelength = 50;
  double angle = 45, length = 100;
  double radius = 40, magnification = 2, period = 0;
  double gap = 20;

  std::vector<Landmark> pairs;
  std::filesystem::path sources, targets;  ///< Landmark files, whose points are added to `pairs`.
  std::filesystem::path path;              ///< Of a displacement field.
  std::optional<Space> space;              ///< Of its vectors. By default the file tells.
  std::optional<int> grid;                 ///< Control nodes along the longest side.
  bool forward = false;                    ///< It takes sources to targets, and is inverted numerically.

  /// A time in seconds, and how much of the warp there is then: 0 for none, and 1 for all.
  std::vector<std::array<double, 2>> keyframes;
  std::vector<Track> tracks;
  std::string name;     ///< For the user's own use.
  bool visible = true;  ///< False turns it off.

  bool operator==(const Warp&) const = default;
};

/// How well a volume's warps came out.
struct WarpReport {
  /// For each warp, how far each landmark's target maps from its source, in millimetres.
  std::vector<std::vector<double>> residuals;
  double inversion_residual = 0;      ///< The largest, in millimetres.
  std::optional<Vector> fold;         ///< A place where the material is turned inside out.
  std::vector<std::string> warnings;  ///< For each warp, what is doubtful about it, or nothing.
};

struct NamedPoint {
  Vector position{};
  std::string label;

  bool operator==(const NamedPoint&) const = default;
};

/// 3D Slicer's .fcsv and .mrk.json files. Positions here are RAS, whatever the file's are.
[[nodiscard]] std::vector<NamedPoint> load_points(const std::filesystem::path& path);
void save_points(const std::vector<NamedPoint>& points, const std::filesystem::path& path);

}  // namespace burin
