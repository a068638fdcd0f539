#pragma once

#include "host/edit/bricking.h"
#include "host/scene/plan.h"
#include "host/volume/label_map.h"

namespace burin {

/// A label map, and what follows from it alone.
struct PartCatalog {
  struct Entry {
    VoxelBox box;
    std::size_t voxels = 0;
    double thickness = 0;  ///< Its volume over its area, in millimetres.
    glm::dvec3 center{};
    Color color{};              ///< The file's, or else an automatic one.
    std::vector<int> enclosed;  ///< The parts that it hides from nearly all sides.
  };

  explicit PartCatalog(LabelMap labels);

  /// Applies a volume's `parts`. Throws for a pattern that matches nothing.
  [[nodiscard]] std::vector<PartState> states(const SceneVolume& volume,
                                              std::vector<std::string>& made_see_through) const;
  /// The distance from a world point to a part's nearest voxel, or `limit` if that is less.
  [[nodiscard]] double distance(int part, const glm::dvec3& world, double limit) const;
  /// World points whose convex hull holds a part.
  [[nodiscard]] std::vector<glm::dvec3> hull_points(int part) const;

  LabelMap map;
  std::vector<Entry> entries;  ///< One for each of the map's segments.
  glm::dvec3 center{};         ///< The mean of their centres. Hidden parts count, so that hiding one moves no other.
};

/// The opacity that a part starts with if it encloses a visible one.
inline constexpr double enclosing_opacity = 0.12;

}  // namespace burin
