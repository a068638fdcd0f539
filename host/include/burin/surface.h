// What lies on a surface, or moves over it. Lengths are in millimetres.
#pragma once

#include <burin/plate.h>
#include <burin/style.h>
#include <burin/volume.h>

#include <optional>
#include <string>

namespace burin {

// The next three are placed in the undeformed volume, so they move with it.

struct Label {
  std::string text;              ///< UTF-8.
  Vector at{};                   ///< Its middle.
  std::optional<Vector> toward;  ///< A point that it reads toward. By default it is level.
  double height = 6;             ///< The font's size, or the image's height.
  std::optional<Color> color;
  std::filesystem::path font, image;  ///< A PNG takes the place of the text.
  bool leader = false;                ///< It stands beside the picture, with a line to `at`.
  std::optional<double> iso;          ///< Of the surface that it lies on. By default the outermost.
  std::optional<double> size;         ///< The font's size in points on paper, in place of `height`.
  std::optional<PagePlace> place;     ///< Where it stands, with a leader. By default it places itself.
  bool visible = true;
  bool operator==(const Label&) const = default;
};

enum class CutawayShape : std::uint8_t { rectangle, ellipse };

/// A window that follows the surface.
struct Cutaway {
  Vector at{};
  std::optional<Vector> toward;  ///< A point along its width.
  double width = 40, height = 30, depth = 10;
  CutawayShape shape = CutawayShape::ellipse;
  std::filesystem::path mask;   ///< A PNG, dark or opaque where it cuts. It takes the place of the shape.
  std::optional<double> spare;  ///< Material from this value up is not cut.
  std::optional<double> iso;
  std::string name;     ///< For the user's own use.
  bool visible = true;  ///< False turns it off.
  bool operator==(const Cutaway&) const = default;
};

enum class PathKind : std::uint8_t { straight, surface };

struct Measure {
  std::string name;
  std::vector<Vector> points;
  PathKind path = PathKind::straight;
  std::optional<PagePlace> place;  ///< Of its length, if that is lettered.
  bool visible = true;             ///< False keeps it out of the lettering.
  bool operator==(const Measure&) const = default;
};

struct Measurement {
  double length = 0;
  std::vector<Vector> points;   ///< The whole way.
  std::vector<Vector> corners;  ///< The points asked for; for a path over the surface, moved onto it.
  std::vector<double> lengths;  ///< From each corner to the next.
  std::vector<double> angles;   ///< In degrees, at each corner but the first and the last.
};

/// Where a particle takes its next direction from.
enum class Steering : std::uint8_t { transport, most_curved, least_curved, field };

/// Vectors in world space, on a grid whose first index runs fastest.
struct VectorField {
  Volume::Size size{};
  Matrix to_world = identity;
  std::vector<std::array<float, 3>> vectors;
};

struct ParticleOptions {
  int steps = 100;
  double step = 0.5;  ///< In voxels.
  Steering steering = Steering::transport;
  VectorField field;
  int volume = 0;
};

struct Particle {
  Vector position{};
  Vector direction{1, 0, 0};
};

enum class ParticleStop : std::uint8_t {
  none,         ///< It took all its steps.
  edge,         ///< The scan ends there.
  hole,         ///< The surface falls away, or was not near its start.
  no_direction  ///< The field is zero there, or along the normal.
};

struct ParticleTrail {
  std::vector<Vector> points;  ///< From its start on the surface. Empty if it found none.
  Vector direction{};          ///< At the last point.
  ParticleStop stop = ParticleStop::none;
};

}  // namespace burin
