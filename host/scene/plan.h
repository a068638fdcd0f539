// The one model of what a picture shows. Volumes, `surfaces`, `peaks`, `slabs`, tags and parts all become:
//
//   bodies  things with a surface, which rays hit;
//   layers  sets of bodies that hide one another, each with a G-buffer. Layer 0 has all that is opaque;
//   parts   named areas of a layer with a colour: a body, or a region or a tag on one;
//   passes  a style of line work, for some parts of one layer. All parts of a pass share its launches.
#pragma once

#include <burin/scene.h>

namespace burin {

/// A part of a segmentation, after the scene's `parts` have changed it.
struct PartState {
  PartInfo info;
  std::optional<Style> style;
  bool cut = true;
  std::vector<Warp> deform;
  std::optional<PartLabel> label;
  bool context = false;  ///< The scene has a focus, and this is not in it.
  std::optional<HatchDirection> direction;
  bool has_grain = false;  ///< Its name is that of a tissue which is hatched along its length.
  bool operator==(const PartState&) const = default;
};

inline bool shows(const PartState& part) { return part.info.visible && part.info.opacity > 0; }

/// Where in the scene a part is from. At most one of the last three is an index, or for a tag its id.
struct PartSource {
  int volume = 0;
  int segment = -1, tag = -1, surface = -1;
  auto operator<=>(const PartSource&) const = default;
};

struct PlannedPart {
  std::string name;
  std::optional<Color> color;
  int pass = -1;  ///< For a tag with no style: -1, and then that of what it lies on.
  bool outlined = false;
  PartSource source;
  bool context = false;
  bool along = false;  ///< Its hatching runs along it.
  bool operator==(const PlannedPart&) const = default;
};

struct PlannedBody {
  int volume = 0;
  int segment = -1;  ///< Which of the volume's parts; -1 for an isosurface of the scan.
  int surface = 0;   ///< Which of those isosurfaces.
  double iso = 0;
  bool prefilter = false;
  // Indices of the layer's parts:
  int part = 0;
  std::vector<int> tags, regions;  ///< By tag and by label, from 0; -1 where the body's own part shows.
  bool operator==(const PlannedBody&) const = default;
};

struct PlannedLayer {
  std::vector<PlannedBody> bodies;
  std::vector<PlannedPart> parts;
  double opacity = 1;
  int slab = 0, slabs = 1;
  bool operator==(const PlannedLayer&) const = default;
};

struct PlannedPass {
  Scene scene;  ///< With the pass's look, and with `volume` alone.
  int layer = 0, volume = 0;
  bool draws_values = false;  ///< It draws the values on its layer's cut faces, and nothing else.
};

/// Later layers and passes lie on top.
struct Plan {
  std::vector<PlannedLayer> layers;
  std::vector<PlannedPass> passes;  ///< None in a style that has no strokes.
};

/// The pass that draws the values on a layer's cut faces, or -1.
[[nodiscard]] int values_pass(const Plan& plan, int layer);

inline constexpr int max_passes = 16;

/// For a resolved scene. `parts` has a list for each volume.
[[nodiscard]] Plan plan_picture(const Scene& scene, const std::vector<std::vector<PartState>>& parts);

}  // namespace burin
