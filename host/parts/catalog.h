#pragma once

#include "host/parts/part_voxels.h"
#include "host/scene/cuts.h"
#include "host/scene/plan.h"

namespace burin {

/// A volume's parts: those of its segmentation, and then those that its recipes have found.
struct PartCatalog {
  struct Entry {
    std::string name;
    std::int64_t value = 0;
    std::optional<Color> given_color;
    SharedVoxels voxels;
    std::string recipe;         ///< The name of the one that made it, if any.
    Color color{};              ///< The given one, or else an automatic one.
    std::vector<int> enclosed;  ///< The parts that it hides from nearly all sides.

    /// The pieces of a split part also go by its recipe's name.
    [[nodiscard]] bool is_named_by(const std::string& pattern) const;
    [[nodiscard]] IsNamed is_named() const {
      return [this](const std::string& pattern) { return is_named_by(pattern); };
    }
  };

  explicit PartCatalog(LabelMap labels);
  /// Entries with no voxels are `vanished`.
  PartCatalog(const VoxelGrid& common_grid, std::vector<Entry> parts);

  [[nodiscard]] const PartVoxels& voxels(int part) const { return *entries.at(part).voxels; }
  /// All parts on the common grid. One that is finer than that may have no runs.
  [[nodiscard]] LabelMap label_map() const;
  /// Applies a volume's `parts`, and the scene's focus. Throws for a pattern that matches nothing.
  [[nodiscard]] std::vector<PartState> states(const Scene& scene, const SceneVolume& volume,
                                              std::vector<std::string>& made_see_through) const;

  VoxelGrid grid;  ///< The scan's if any part was found in it, and otherwise the segmentation's.
  std::vector<Entry> entries;
  std::vector<Entry> vanished;  ///< Parts whose voxels later ones have taken. Patterns may still name them.
  glm::dvec3 center{};          ///< The mean of the parts' centres. Hidden ones count, so hiding one moves no other.
};

/// The opacity that a part starts with if it encloses a visible one, and nothing cuts it open.
inline constexpr double enclosing_opacity = 0.12;

}  // namespace burin
