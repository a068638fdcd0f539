#pragma once

#include <deque>

#include "cuda/runtime/image.h"
#include "cuda/warp/warped_minmax.h"
#include "host/base/vectors.h"
#include "host/warp/warp_builder.h"

namespace burin {

struct PlacedCut {
  CutRegion region;
  std::uint64_t serial = 0;  ///< It differs between any two regions.
  bool operator==(const PlacedCut& other) const { return serial == other.serial; }
};

/// A volume's warps and cuts on a device, and the blocks by which rays skip through the result.
class Deformation {
 public:
  explicit Deformation(Device& device)
      : steps_(device),
        grids_(device),
        regions_(device),
        lows_(device),
        highs_(device),
        corners_(device),
        folds_(device, 2) {}

  /// The edited volume, undeformed.
  struct Source {
    WarpedField field;
    std::uint64_t revision;
    AffineMap to_world;
    MinMaxGrid ranges;
  };

  /// In the order in which they act.
  struct Warps {
    std::vector<Warp> own;
    double time = 0;
    const Deformation* shared =
        nullptr;  ///< For a part: its volume's, whose warps it takes without building them again.
    Vector shift{};
    std::vector<PlacedCut> cuts;
  };

  /// Returns whether anything changed.
  bool update(const Source& source, Warps warps);

  // With no warps, these are the source's own.
  [[nodiscard]] const WarpedField& field() const { return field_; }
  [[nodiscard]] const MinMaxGrid& ranges() const { return ranges_; }
  [[nodiscard]] const AffineMap& box_to_world() const { return box_to_world_; }
  [[nodiscard]] const WarpReport& report() const { return report_; }

 private:
  void make_blocks(const Source& source, const Box& extent, bool has_seams);

  Memo<std::tuple<std::vector<Warp>, std::vector<double>, Vector, std::vector<PlacedCut>, std::uint64_t, std::uint64_t>>
      input_;
  std::vector<std::pair<WarpStep, const WarpBuilder*>> own_steps_;
  std::uint64_t revision_ = 0;
  std::deque<WarpBuilder> builders_;
  Buffer<WarpStep> steps_;
  Buffer<GridRoughness> grids_;  ///< One for each step.
  Buffer<CutRegion> regions_;
  Buffer<float> lows_, highs_;
  Image<float> corners_;
  Buffer<int> folds_;
  WarpedField field_;
  MinMaxGrid ranges_;
  AffineMap box_to_world_;
  WarpReport report_;
};

}  // namespace burin
