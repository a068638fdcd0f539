#pragma once

#include <map>

#include "host/parts/catalog.h"
#include "host/parts/seeded_parts.h"

namespace burin {

/// Runs a volume's recipes, each after those that it names, and settles where parts overlap. A recipe runs again only
/// if it, or something that it names, has changed.
class PartFinder {
 public:
  /// `scan` has the file's own values.
  PartFinder(Device& device, const Field& scan, const VoxelGrid& grid, Diagnostics diagnostics);

  /// The parts of the segmentation, if there is one, and those of the recipes. `edited` has the tags.
  [[nodiscard]] std::shared_ptr<const PartCatalog> update(const SceneVolume& volume, const DeviceVolume& edited,
                                                          const std::shared_ptr<const PartCatalog>& segmentation);

 private:
  struct Made {
    Memo<std::tuple<Recipe, NamedParts, std::uint64_t>> input;
    std::vector<SharedVoxels> parts;
  };
  /// What holds during one update.
  struct Pass {
    std::vector<Part> recipes;
    const PartCatalog* segmentation;
    const DeviceVolume* edited;
    std::string file;
    std::vector<std::string> waiting;                       ///< Recipes under way, each of which names the next.
    std::map<std::string, std::vector<SharedVoxels>> done;  ///< Before the seeds.
  };

  [[nodiscard]] RecipeContext context_for(const Pass& pass, const std::string& subject) const;
  [[nodiscard]] std::vector<SharedVoxels> named_by(Pass& pass, const std::string& pattern, const Part& asking);
  const std::vector<SharedVoxels>& before_seeds(Pass& pass, const Part& part);
  [[nodiscard]] std::vector<PartCatalog::Entry> entries_from(Pass& pass, const Part& part);
  void settle_overlaps(std::vector<PartCatalog::Entry>& entries, const Pass& pass) const;

  Device* device_;
  Field scan_;
  VoxelGrid grid_;
  Diagnostics diagnostics_;
  Memo<std::tuple<std::vector<Part>, std::shared_ptr<const PartCatalog>, std::uint64_t>> input_;
  std::map<std::string, Made> made_;
  std::optional<RandomWalker> walker_;
  Memo<std::vector<SeededPart>> seeded_;
  std::vector<SharedVoxels> shares_;
  std::shared_ptr<const PartCatalog> catalog_;
};

}  // namespace burin
