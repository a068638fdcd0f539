#pragma once

#include "cuda/hatch/carry.h"
#include "cuda/hatch/stipple.h"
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

  /// The view in which the lines are placed.
  struct View {
    Projection camera;
    Planes depth;
  };

  /// Fixes the last placement's lines to the surface. Call it while that frame's depth still stands.
  void anchor();

  /// Call it within the lists' fill_until_all_fit(). The result lasts until the next call. With `carry`,
  /// it starts from the anchored lines. `dots` matters for a layer of dots, which must be the only one.
  /// `given` seeds take the place of its own.
  const Placement& place(const Flow& flow, Layers layers, const View& view, bool carry, const DotRule& dots, int seed,
                         const Buffer<Seed>* given = nullptr);
  /// How the lines just placed were evened out.
  [[nodiscard]] Spread spread() const { return {flanks_.data(), slide_.data()}; }

  [[nodiscard]] const List<Line>& lines() const { return lines_; }
  [[nodiscard]] const List<LinePoint>& points() const { return points_; }

 private:
  void start_round();
  void commit(int round);
  void seed_on_grid(int round);
  void even_out(int steps);
  [[nodiscard]] PointGrid claims() const { return {claimed_points_.view(), claim_cells_.data()}; }

  Device* device_;
  Placement placement_;
  View view_;
  DotRule dots_{1};
  std::uint32_t salt_ = 0;
  List<Line> lines_;
  List<LinePoint> points_, claimed_points_;
  List<Seed> seeds_;
  List<Candidate> candidates_;
  Buffer<int> ink_cells_, claim_cells_;
  Buffer<Flanks> flanks_;
  Buffer<float> slide_, next_slide_;
  Buffer<Line> anchored_lines_;
  Buffer<Float3> anchored_points_;
  int anchored_ = 0;
};

}  // namespace burin
