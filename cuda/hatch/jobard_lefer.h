// Evenly spaced streamlines, after Jobard and Lefer, "Creating Evenly-Spaced Streamlines of Arbitrary Density".
//
// The serial method keeps a queue of lines. It seeds a new line d_sep beside a queued one, and traces it until it
// comes within d_test of any other. Here a round does that for all lines at once, in four data-parallel steps:
//
//   1. Seed.     Each side of each accepted line offers a few seeds, d_sep apart (SeedBesideLines). Some rounds
//                also scatter seeds on an ever finer grid, for regions that no line has reached (SeedOnGrid).
//                The last ones search each cell of the grid for gaps (SeedInGaps).
//   2. Trace.    Each seed grows both ways into a candidate, and records its points as claims, in short pieces
//                (TraceSeeds). This is the only step that follows a whole line, so it tests next to nothing.
//   3. Contest.  Each piece loses the points within d_test of an accepted line, or of a claim of higher priority.
//                A candidate keeps the run around its seed that it has not lost (ContestClaims).
//   4. Commit.   The pieces copy those runs into the accepted lines, and so join (CommitLines).
//
// Priorities come from a line's length and its seed's position, so the result does not depend on the order of threads.
// queue_seeding() and queue_growth(), at the end of this file, launch one round for all layers of a drawing.
#pragma once

#include "cuda/hatch/candidates.h"

namespace burin {

/// Each side of each line offers seeds from the middle of its longest free stretch.
struct SeedBesideLines {
  static constexpr const char* name = "seed_beside_lines";
  static constexpr int max_tries = 20;
  Placement placement;
  Round round;
  int abreast;  ///< The max number of seeds.

  [[nodiscard]] BURIN_FN Float2 outward(const Line& line, int point, int side) const {
    const LinePoint* points = &placement.ink.points[line.first];
    const Float2 along = normalize(points[min(point + 1, line.count - 1)].at - points[max(point - 1, 0)].at);
    const float spacing = placement.layers[line.layer].d_sep;
    return perpendicular(along) * (side == 0 ? spacing : -spacing);
  }

  /// Where lines converge, every other one should end. So the even ones of a row outrank the odd ones.
  BURIN_FN void offer_row(const Line& line, int parent, Float2 at, Float2 step) const {
    const Layer& layer = placement.layers[line.layer];
    for (unsigned place = 1;; ++place) {
      round.offer(placement, {at, line.layer, place == 1 ? parent : -1},
                  line_key(at, 2 - place % 2, (line.key + place) & 1U));
      const DirectionSample halfway = placement.directions.at(at + step * 0.5F);
      const Float2 across = perpendicular(layer.turned(halfway.direction)) * layer.d_sep;
      step = dot(across, step) < 0 ? -across : across;
      at = at + step;
      if (static_cast<int>(place) == abreast || halfway.darkness < 0 || !placement.may_seed(layer, at)) return;
    }
  }

  BURIN_FN void operator()(int index) const {
    Line& line = placement.lines[index / 2];
    const int side = index % 2;
    if (line.may_seed[side] == 0) return;
    const auto beside = [&](int point) {
      return placement.ink.points[line.first + point].at + outward(line, point, side);
    };
    // About one try for each separating distance. A long line tries fewer places, and others in the next round.
    const int stride = max(divide_up(line.count, max_tries), 2);
    int longest = 0;
    int middle = 0;
    for (int point = round.number % 2 * (stride / 2), run = 0; point < line.count; point += stride) {
      run = placement.may_seed(placement.layers[line.layer], beside(point)) ? run + 1 : 0;
      if (run <= longest) continue;
      longest = run;
      middle = point - run / 2 * stride;
    }
    if (longest > 0) return offer_row(line, index, beside(middle), outward(line, middle, side));
    line.may_seed[side] = stride > 3 ? line.may_seed[side] - 1 : 0;
  }
};

/// One seed at a hashed place in each square of a grid, for the regions that no line has reached. The
/// launch's z is the layer.
struct SeedOnGrid {
  static constexpr const char* name = "seed_on_grid";
  Placement placement;
  Round round;
  float square;  ///< Its side, in separating distances.
  std::uint32_t salt;

  BURIN_FN void operator()(Int3 cell) const {
    const Layer& layer = placement.layers[cell.z];
    const std::uint32_t random = hash(hash(cell.x, cell.y), salt * max_layers + cell.z);
    const Float2 jittered{to_float(cell.x) + to_unit(random), to_float(cell.y) + to_unit(hash(random))};
    const Float2 at = jittered * (square * layer.d_sep);
    if (placement.may_seed(layer, at)) round.offer(placement, {at, cell.z, -1}, line_key(at));
  }
};

/// Each cell of the layers' grids offers the one of its 4×4 spots that lies farthest from the lines. A spot that is
/// covered stays so, and most cells have none left after one look.
struct SeedInGaps {
  static constexpr const char* name = "seed_in_gaps";
  static constexpr int side = 4, spots = side * side;
  Placement placement;
  Round round;
  int* open;  ///< For each cell, a bit for each spot that may yet get a seed. They start set.
  int turn;   ///< In turn 0 a quarter of the cells look, and in turn 1 half, so that few trace the same long gap.

  /// Squared distances to the nearest point of a line. A CPU's compiler vectorises the loops over the spots.
  struct Search {
    float x[spots], y[spots], nearest[spots];

    BURIN_FN void note(const Float2 at) {
      BURIN_VECTORISE
      for (int i = 0; i < spots; ++i) nearest[i] = min(nearest[i], square(at.x - x[i]) + square(at.y - y[i]));
    }
    [[nodiscard]] BURIN_FN bool has_room(float squared) const {
      int count = 0;
      BURIN_VECTORISE
      for (const float own : nearest) count += own >= squared ? 1 : 0;
      return count > 0;
    }
  };

  [[nodiscard]] BURIN_FN bool is_dark_enough(const Layer& layer, const Float2& corner) const {
    float darkest = -1;
    BURIN_UNROLL
    for (int i = 0; i < 4; ++i) {
      const Float2 quarter{0.25F + 0.5F * to_float(i % 2), 0.25F + 0.5F * to_float(i / 2)};
      darkest = max(darkest, placement.directions.at(corner + quarter * layer.d_sep).darkness);
    }
    return darkest >= layer.threshold;
  }

  /// Returns the spots that are left.
  [[nodiscard]] BURIN_FN int offer_best(const Layer& layer, const Int3& cell, int left) const {
    const Float2 corner = Float2{to_float(cell.x), to_float(cell.y)} * layer.d_sep;
    if (!is_dark_enough(layer, corner)) return 0;
    Search search;
    BURIN_VECTORISE
    for (int i = 0; i < spots; ++i) {
      search.x[i] = corner.x + (to_float(i % side) + 0.5F) * (layer.d_sep / side);
      search.y[i] = corner.y + (to_float(i / side) + 0.5F) * (layer.d_sep / side);
      search.nearest[i] = square(layer.d_sep);
    }
    const float needed = square(layer.seed_clearance());
    const Float2 middle = corner + Float2{0.5F, 0.5F} * layer.d_sep;
    placement.ink.visit_box(layer, middle - Float2{layer.d_sep, layer.d_sep}, middle + Float2{layer.d_sep, layer.d_sep},
                            [&](const LinePoint& point) {
                              search.note(point.at);
                              return false;
                            });
    if (!search.has_room(needed)) return 0;

    int best = 0;
    Float2 at;
    float widest = 0;
    BURIN_UNROLL
    for (int i = 0; i < spots; ++i) {
      const Float2 own{search.x[i], search.y[i]};
      if (search.nearest[i] < needed || placement.directions.at(own).darkness < layer.threshold) left &= ~(1 << i);
      if ((left >> i & 1) == 0 || search.nearest[i] <= widest) continue;
      best = 1 << i;
      at = own;
      widest = search.nearest[i];
    }
    if (best != 0) round.offer(placement, {at, cell.z, -1}, line_key(at));
    return left & ~best & ((1 << spots) - 1);
  }

  BURIN_FN void operator()(Int3 cell) const {
    const Layer& layer = placement.layers[cell.z];
    if (cell.x >= layer.cells.x || cell.y >= layer.cells.y) return;
    if (turn < 2 && ((cell.x + cell.y) % 2 != 0 || (turn == 0 && cell.x % 2 != 0))) return;
    int& left = open[layer.first_cell + cell.y * layer.cells.x + cell.x];
    if (left != 0) left = offer_best(layer, cell, left);
  }
};

/// A thread for each way from each seed.
struct TraceSeeds {
  static constexpr const char* name = "trace_seeds";
  Placement placement;
  Round round;

  BURIN_FN void operator()(int index) const {
    Candidate& own = round.candidates[index / 2];
    const bool forward = index % 2 == 1;
    const Layer layer = placement.layers[own.seed.layer];
    const float clearance = layer.clearance();
    ClaimWriter claims(round, layer, index / 2, forward ? 0 : -1, forward ? 1 : -1);
    if (forward) claims.add(own.seed.at);
    Streamline line(placement.directions, layer, own.seed.at, forward);
    int steps = 0;
    // Lines converge slowly, so a look at the ink now and then saves most of the steps that would be lost.
    for (int look = 1; steps < Streamline::max_steps && line.advance(); ++steps) {
      if (steps == look) {
        if (placement.ink.any_near(layer, line.at(), clearance)) break;
        look += min(look + 1, 6) + look / 8;
      }
      claims.add(line.at());
    }
    own.steps[index % 2] = steps;
    own.pieces[index % 2] = claims.finish();
  }
};

/// A thread for each half of each piece. The last of a candidate's to finish gives the verdict.
struct ContestClaims {
  static constexpr const char* name = "contest_claims";
  static constexpr int resident_blocks = 4;
  static constexpr int half = Piece::max_points / 2;
  Placement placement;
  Round round;

  /// Points from an earlier frame beat new ones.
  [[nodiscard]] BURIN_FN bool has_rival(int candidate, int point, const Float2& at, float radius) const {
    const Candidate& own = round.candidates[candidate];
    const std::uint64_t priority = own.priority();
    return round.claims.any_near(placement.layers[own.seed.layer], at, radius, candidate, [&](const LinePoint& claim) {
      const Candidate& rival = round.candidates[claim.line];
      if (own.is_reprojected() && rival.keeps(round.point_of(claim)) != own.keeps(point)) return !own.keeps(point);
      return rival.priority() >= priority;
    });
  }

  BURIN_FN void judge(const Piece& piece, const LinePoint* claims, int begin) const {
    Candidate& own = round.candidates[piece.candidate];
    const Layer& layer = placement.layers[own.seed.layer];
    const bool is_new = !own.is_reprojected();
    // A new line's pieces run outward, and what lies beyond a loss does not matter.
    if (is_new && atomic_load(own.free[0][piece.way > 0 ? 1 : 0]) < 2 * piece.point(begin) * piece.way) return;
    const float clearance = layer.clearance() * (is_new ? 1.0F : 0.8F);
    for (int i = begin; i < min(begin + half, piece.count); ++i) {
      const int point = piece.point(i);
      const bool is_inked = is_new && point != 0 && placement.ink.any_near(layer, claims[i].at, clearance);
      if (!is_inked &&
          !has_rival(piece.candidate, point, claims[i].at, is_new && point == 0 ? layer.seed_clearance() : clearance))
        continue;
      for (int anchor = 0; anchor < own.anchors(); ++anchor) {
        const int ahead = point - own.anchor(anchor);
        if (ahead <= 0) atomic_min(own.free[anchor][0], -2 * ahead + (is_inked ? 0 : 1));
        if (ahead >= 0) atomic_min(own.free[anchor][1], 2 * ahead + (is_inked ? 0 : 1));
      }
      if (is_new) return;
    }
  }

  BURIN_FN void give_verdict(Candidate& own) const {
    int anchor = 0;
    while (anchor + 1 < own.anchors() && atomic_load(own.free[anchor][0]) < 2) ++anchor;
    const Int2 free{atomic_load(own.free[anchor][0]), atomic_load(own.free[anchor][1])};
    const int begin = max(own.anchor(anchor) - free.x / 2 + 1, -own.steps[0]);
    const int count = min(own.anchor(anchor) + free.y / 2, own.steps[1] + 1) - begin;
    if (count < own.min_points) {
      // With no rival to blame, its parent would only offer the same seed again.
      const int parent = own.seed.parent;
      if (parent >= 0 && ((free.x | free.y) % 2 == 0 || own.priority() == 0))
        placement.lines[parent / 2].may_seed[parent % 2] = 0;
      return;
    }
    const int first = placement.ink.points.reserve(count);
    if (first < 0) return;
    own.first = begin;
    own.line = placement.lines.append({own.key,
                                       first,
                                       count,
                                       own.seed.layer,
                                       round.number,
                                       {2, 2},
                                       own.fade,
                                       own.start + to_float(own.is_reprojected() ? begin : 0)});
  }

  BURIN_FN void operator()(int index) const {
    if (*round.pieces.overflow > 0) return;  // Then an earlier round has left its claims.
    const Piece piece = round.pieces[index / 2];
    Candidate& own = round.candidates[piece.candidate];
    judge(piece, &round.claims.points[index / 2 * Piece::max_points], index % 2 * half);
    if (arrives_last(own.judged, 2 * (own.pieces[0] + own.pieces[1]))) give_verdict(own);
  }
};

/// It also clears the claims for the next round.
struct CommitLines {
  static constexpr const char* name = "commit_lines";
  Placement placement;
  Round round;

  BURIN_FN void operator()(int index) const {
    const Piece piece = round.pieces[index];
    const Candidate& own = round.candidates[piece.candidate];
    const Layer& layer = placement.layers[own.seed.layer];
    const int count = own.line < 0 ? 0 : placement.lines[own.line].count;
    for (int i = 0; i < piece.count; ++i) {
      const Float2 at = round.claims.points[index * Piece::max_points + i].at;
      const int place = piece.point(i) - own.first;
      round.claims.clear(layer, at);
      if (place >= 0 && place < count)
        placement.ink.insert(layer, placement.lines[own.line].first + place, at, own.line);
    }
  }
};

/// The count is fixed, so that the host never waits to learn whether a round found anything.
inline constexpr int placement_rounds = 14;

/// Step 1. Sparse grids come first, so that most lines grow beside another and stay parallel to it.
template <class Launch>
void queue_seeding(const Launch& launch, const Placement& placement, const Round& round, int* open_spots,
                   std::uint32_t salt) {
  constexpr int abreast[placement_rounds] = {1, 4, 4, 4, 4, 4, 2, 2, 2, 2, 1, 1, 1, 1};
  constexpr int squares[placement_rounds] = {24, 0, 0, 10, 0, 0, 4, 0, 2, 0, 1, 1, 1, 1};
  if (round.number > 0 || placement.first_fade < 1)
    launch(placement.lines.each(2), SeedBesideLines{placement, round, abreast[round.number]});
  const int square = squares[round.number];
  if (square == 0) return;
  Extent grid{0, 0, placement.layers.count};
  for (int i = 0; i < grid.z; ++i) {
    grid.x = max(grid.x, divide_up(placement.layers[i].cells.x, square));
    grid.y = max(grid.y, divide_up(placement.layers[i].cells.y, square));
  }
  if (square == 1) return launch(grid, SeedInGaps{placement, round, open_spots, round.number - (placement_rounds - 4)});
  launch(grid, SeedOnGrid{placement, round, to_float(square), salt + round.number});
}

/// Steps 3 and 4.
template <class Launch>
void queue_contest(const Launch& launch, const Placement& placement, const Round& round) {
  launch(round.pieces.each(2), ContestClaims{placement, round});
  launch(round.pieces.each(), CommitLines{placement, round});
}

/// Steps 2 to 4.
template <class Launch>
void queue_growth(const Launch& launch, const Placement& placement, const Round& round) {
  launch(round.candidates.each(2), TraceSeeds{placement, round});
  queue_contest(launch, placement, round);
}

}  // namespace burin
