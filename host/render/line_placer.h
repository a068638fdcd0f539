#pragma once

#include "cuda/hatch/spread.h"
#include "cuda/hatch/streamlines.h"
#include "cuda/runtime/list.h"

namespace burin {

/// A layer's rules for a separating distance. Lines run at `degrees` to the flow.
[[nodiscard]] Layer make_layer(float spacing, float threshold, float degrees, float min_length);

/// Places evenly spaced lines for several layers at once.
class LinePlacer {
 public:
  /// The count is fixed, so that the host never waits to learn whether a round found anything.
  static constexpr int rounds = 32;

  LinePlacer(Device& device, Lists& lists);

  /// Call it within the lists' fill_until_all_fit(). The result lasts until the next call.
  const Placement& place(const Flow& flow, Layers layers);
  /// Evens out the gaps between the lines just placed.
  Spread spread();

  [[nodiscard]] const List<Line>& lines() const { return lines_; }
  [[nodiscard]] const List<LinePoint>& points() const { return points_; }

 private:
  void seed_on_grid(int round);

  Device* device_;
  Placement placement_;
  List<Line> lines_;
  List<LinePoint> points_, claimed_points_;
  List<Seed> seeds_;
  List<Candidate> candidates_;
  Buffer<int> ink_cells_, claim_cells_;
  Buffer<Flanks> flanks_;
  Buffer<float> slide_, next_slide_;
};

}  // namespace burin
