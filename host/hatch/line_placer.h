#pragma once

#include "cuda/hatch/coherence.h"
#include "cuda/hatch/stipple.h"
#include "cuda/runtime/list.h"

namespace burin {

/// A layer's rules for a separating distance. Lines run at `degrees` to the direction field.
[[nodiscard]] Layer make_layer(float spacing, float threshold, float degrees, float min_length);

/// Owns the memory of a placement, and runs its rounds. cuda/hatch/jobard_lefer.h explains them.
class LinePlacer {
 public:
  LinePlacer(Device& device, Lists& lists);

  /// The view in which the lines are placed.
  struct View {
    Projection camera;
    GBuffer surface;
  };

  /// Fixes the last placement's lines to the surface. Call it while that frame's G-buffer still stands.
  /// `moves` says how far each of its bodies has gone since.
  void anchor(const std::vector<Float3>& moves);

  /// Call it within the lists' fill_until_all_fit(). The result lasts until the next call. With `reproject`,
  /// it starts from the anchored lines. `dots` matters for a layer of dots, which must be the only one.
  /// `given` seeds take the place of its own.
  void place(const DirectionField& directions, Layers layers, const View& view, bool reproject, const DotRule& dots,
             int seed, const Buffer<Seed>* given = nullptr);
  [[nodiscard]] const Placement& placement() const { return placement_; }
  /// How the lines just placed were relaxed.
  [[nodiscard]] Relaxation relaxation() const { return {neighbours_.data(), slide_.data()}; }
  /// A number for each point, for later stages to use.
  [[nodiscard]] float* scratch() const { return next_slide_.data(); }

  [[nodiscard]] const List<Line>& lines() const { return lines_; }
  [[nodiscard]] const List<LinePoint>& points() const { return points_; }

 private:
  [[nodiscard]] Round start_round(int number);
  [[nodiscard]] std::size_t cell_count() const { return cells_.size() / 3; }
  void commit_dots(const Round& round);
  void reproject_lines();
  void place_lines(const Buffer<Seed>* given);
  void place_dots();
  void relax(int steps);

  Device* device_;
  Placement placement_;
  View view_;
  DotRule dots_{1};
  std::uint32_t salt_ = 0;
  List<Line> lines_;
  List<LinePoint> points_;
  List<Candidate> candidates_;
  List<Piece> pieces_;
  Buffer<LinePoint> claims_;
  Buffer<int> cells_;  ///< Of the accepted lines, then of the claims, and then SeedInGaps's open spots.
  Buffer<int> round_counts_;
  int rounds_ = 0;
  Buffer<Neighbours> neighbours_;
  Buffer<float> slide_, next_slide_;
  Buffer<Line> anchored_lines_;
  Buffer<Float3> anchored_points_, moves_;
  int anchored_ = 0;
};

}  // namespace burin
