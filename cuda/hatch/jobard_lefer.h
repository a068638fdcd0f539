// Evenly spaced streamlines, after Jobard and Lefer, "Creating Evenly-Spaced Streamlines of Arbitrary Density".
//
// The serial method keeps a queue of lines. It seeds a new line d_sep beside a queued one, and traces it until it
// comes within d_test of any other. Here a round does that for all lines at once, in three data-parallel steps:
//
//   1. Seed.    Each side of each accepted line offers one seed, d_sep away (SeedBesideLines). Some rounds
//               also scatter seeds on an ever finer grid, for regions that no line has reached (SeedOnGrid).
//   2. Trace.   Each seed grows both ways until it is within d_test of an accepted line (TraceSeeds). The results
//               are candidates. They have not seen one another, so each records its points as claims.
//   3. Commit.  Where two claims lie within d_test, the candidate with the greater key wins. Each candidate keeps
//               the run around its seed that it has not lost, and becomes an accepted line (CommitLines).
//
// Keys come from a line's length and its seed's position, so the result does not depend on the order of threads.
// queue_seeding() and queue_growth(), at the end of this file, launch one round for all layers of a drawing.
#pragma once

#include "cuda/hatch/direction_field.h"
#include "cuda/math/hash.h"
#include "cuda/runtime/list_view.h"

namespace burin {

inline constexpr int max_layers = 8;

/// One family of evenly spaced lines. Lengths are in pixels.
struct Layer {
  float d_sep = 4;      ///< The separating distance.
  float d_test = 2;     ///< A growing line stops this far from any other.
  float step = 2;       ///< From one point of a line to the next.
  float threshold = 0;  ///< Lines run only where it is at least this dark.
  Float2 turn{1, 0};    ///< The cosine and sine of the angle from the direction field's direction.
  int min_points = 2;
  bool dots = false;  ///< Stippling, in place of lines.

  /// The layer's cells in a PointGrid. They are d_sep wide.
  int first_cell = 0;
  Int2 cells;

  /// A line that is left out leaves a white hole in the shade. So there, unless lines are asked to be long, any will
  /// do.
  [[nodiscard]] BURIN_FN bool admits(int points, float darkness) const {
    return points >= (allows_short() && darkness > 0.42F ? 2 : min_points);
  }
  [[nodiscard]] BURIN_FN bool allows_short() const { return to_float(min_points - 1) * step <= 2 * d_sep; }

  [[nodiscard]] BURIN_FN Float2 turned(const Float2& direction) const {
    return direction * turn.x + perpendicular(direction) * turn.y;
  }
  /// Points this far apart keep the segments between them d_test apart.
  [[nodiscard]] BURIN_FN float clearance() const { return sqrt(d_test * d_test + 0.5F * step * step); }
  /// Seeds are set d_sep from their parents, and may come this near to other lines. Where two families
  /// of lines meet they leave a gap, which a serial placement does not have; the slack fills it.
  [[nodiscard]] BURIN_FN float seed_clearance() const { return 0.8F * d_sep; }
};

struct Layers {
  Layer items[max_layers];
  int count = 0;

  BURIN_FN const Layer& operator[](int index) const { return items[index]; }
};

struct LinePoint {
  Float2 at;
  int line;
  int next_in_cell;
};

/// Points, each linked into the list of its cell. Distance tests are exact.
struct PointGrid {
  ListView<LinePoint> points;
  int* first_in_cell = nullptr;  ///< -1 in an empty cell.

  BURIN_FN void insert(const Layer& layer, int index, const Float2& at, int line) const {
    const Int2 cell = cell_of(layer, at);
    points[index] = {at, line,
                     atomic_exchange(first_in_cell[layer.first_cell + cell.y * layer.cells.x + cell.x], index)};
  }

  /// Whether `accept` is true of any point within `radius`.
  template <class Accept>
  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius, const Accept& accept) const {
    const Int2 low = cell_of(layer, at - Float2{radius, radius});
    const Int2 high = cell_of(layer, at + Float2{radius, radius});
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        for (int i = first_in_cell[layer.first_cell + y * layer.cells.x + x]; i >= 0; i = points[i].next_in_cell) {
          const Float2 apart = points[i].at - at;
          if (dot(apart, apart) < radius * radius && accept(points[i])) return true;
        }
      }
    }
    return false;
  }

  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius) const {
    return any_near(layer, at, radius, [](const LinePoint& /*point*/) { return true; });
  }

 private:
  BURIN_FN static Int2 cell_of(const Layer& layer, const Float2& at) {
    const Float2 cell = at * (1.0F / layer.d_sep);
    return {clamp(to_int(cell.x), 0, layer.cells.x - 1), clamp(to_int(cell.y), 0, layer.cells.y - 1)};
  }
};

/// An accepted line. Its points are consecutive.
struct Line {
  std::uint64_t key;  ///< Unique within a layer, and the same on any number of threads.
  int first, count;
  int layer;
  int round;        ///< The one in which it was accepted.
  int may_seed[2];  ///< Whether each side may still offer a seed.
  float fade;       ///< Rises to 1 as the line fades in.
  float start;      ///< See StrokeRun.

  static constexpr float fade_step = 0.3F;
  /// A line from an earlier frame ends where the cosine of its angle to the direction field is less.
  static constexpr float min_alignment = 0.88F;
};

/// The accepted lines, and the field and layers that they follow.
struct Placement {
  DirectionField directions;
  Layers layers;
  ListView<Line> lines;
  PointGrid ink;
  float first_fade = 1;  ///< Of new lines. It is less when they join those of an earlier frame.

  /// Then lines and points do not match, and the host will repeat the work with more room.
  [[nodiscard]] BURIN_FN bool overflowed() const { return *lines.overflow > 0 || *ink.points.overflow > 0; }

  [[nodiscard]] BURIN_FN bool may_seed(const Layer& layer, const Float2& at) const {
    return directions.at(at).darkness >= layer.threshold && !ink.any_near(layer, at, layer.seed_clearance());
  }
};

struct Seed {
  Float2 at;
  int layer;
  int parent;  ///< Twice the line that offered it, plus the side; -1 for none.
};

/// Each side of each line offers one seed, a separating distance away, in the middle of its longest free
/// stretch. A side with no free stretch never offers again.
struct SeedBesideLines {
  static constexpr const char* name = "seed_beside_lines";
  Placement placement;
  ListView<Seed> seeds;

  [[nodiscard]] BURIN_FN Float2 beside(const Line& line, int point, int side) const {
    const LinePoint* points = &placement.ink.points[line.first];
    const Float2 along = normalize(points[min(point + 1, line.count - 1)].at - points[max(point - 1, 0)].at);
    const float spacing = placement.layers[line.layer].d_sep;
    return points[point].at + perpendicular(along) * (side == 0 ? spacing : -spacing);
  }

  BURIN_FN void operator()(int index) const {
    constexpr int stride = 2;  // About one try for each separating distance.
    Line& line = placement.lines[index];
    for (int side = 0; side < 2; ++side) {
      if (line.may_seed[side] == 0) continue;
      int longest = 0;
      int middle = 0;
      for (int point = 0, run = 0; point < line.count; point += stride) {
        run = placement.may_seed(placement.layers[line.layer], beside(line, point, side)) ? run + 1 : 0;
        if (run <= longest) continue;
        longest = run;
        middle = point - run / 2 * stride;
      }
      if (longest == 0) {
        line.may_seed[side] = 0;
      } else {
        seeds.append({beside(line, middle, side), line.layer, 2 * index + side});
      }
    }
  }
};

/// One seed at a hashed place in each square of a grid, for the regions that no line has reached. The
/// launch's z is the layer.
struct SeedOnGrid {
  static constexpr const char* name = "seed_on_grid";
  Placement placement;
  float square;  ///< Its side, in separating distances.
  std::uint32_t salt;
  ListView<Seed> seeds;

  BURIN_FN void operator()(Int3 cell) const {
    const Layer& layer = placement.layers[cell.z];
    const std::uint32_t random = hash(hash(cell.x, cell.y), salt * max_layers + cell.z);
    const Float2 jittered{to_float(cell.x) + to_unit(random), to_float(cell.y) + to_unit(hash(random))};
    const Float2 at = jittered * (square * layer.d_sep);
    if (placement.may_seed(layer, at)) seeds.append({at, cell.z, -1});
  }
};

/// Follows a layer's direction field one way from a seed, by the midpoint rule.
class Streamline {
 public:
  static constexpr int max_steps = 255;

  /// It sets off to the side of `toward`.
  BURIN_FN Streamline(const DirectionField& directions, const Layer& layer, const Float2& seed, const Float2& toward)
      : directions_(directions), layer_(layer), at_(seed), heading_(onward(directions.at(seed).direction, toward)) {}

  BURIN_FN Streamline(const DirectionField& directions, const Layer& layer, const Float2& seed, bool forward)
      : Streamline(directions, layer, seed, layer.turned(directions.at(seed).direction) * (forward ? 1.0F : -1.0F)) {}

  [[nodiscard]] BURIN_FN Float2 at() const { return at_; }

  /// False at a barrier, in the light, at a sharp turn, and before the line could meet itself.
  BURIN_FN bool advance() {
    constexpr float sharpest_cosine = 0.87F;
    constexpr float max_radians = 2.6F;
    const DirectionSample middle = directions_.at(at_ + heading_ * (0.5F * layer_.step));
    const Float2 direction = onward(middle.direction, heading_);
    const Float2 next = at_ + direction * layer_.step;
    const DirectionSample there = directions_.at(next);
    const Float2 heading = onward(there.direction, direction);
    turning_ += cross(heading_, heading);
    if (middle.darkness < 0 || there.darkness < layer_.threshold) return false;
    if (min(dot(heading_, direction), dot(heading_, heading)) < sharpest_cosine) return false;
    at_ = next;
    heading_ = heading;
    return abs(turning_) < max_radians;
  }

 private:
  [[nodiscard]] BURIN_FN Float2 onward(const Float2& field_direction, const Float2& heading) const {
    const Float2 direction = layer_.turned(field_direction);
    return dot(direction, heading) < 0 ? -direction : direction;
  }

  const DirectionField& directions_;
  const Layer& layer_;
  Float2 at_, heading_;
  float turning_ = 0;
};

/// A line that has been traced, and may yet be trimmed by one with a greater key.
struct Candidate {
  std::uint64_t key;
  int first, count;
  int seed;  ///< The seed's place among the points.
  int layer;
  Int2 kept;  ///< The points from x up to y come from an earlier frame.
  float fade, start;

  [[nodiscard]] BURIN_FN bool keeps(int point) const { return point >= kept.x && point < kept.y; }
};

/// The greater key wins: lines that continue a pattern, then longer ones, then by a hash of the seed's
/// place to a 64th of a pixel. The lowest bit is `parity`, which alternates from a line to those that it seeds.
BURIN_FN std::uint64_t line_key(const Seed& seed, int points, std::uint64_t parity = 0) {
  constexpr std::uint64_t place_bits = (std::uint64_t{1} << 40U) - 1;
  const auto x = static_cast<std::uint64_t>(to_int(seed.at.x * 128));
  const auto y = static_cast<std::uint64_t>(to_int(seed.at.y * 64)) << 1U | parity;
  const std::uint64_t scrambled = ((x << 20U | y) * 0x9E3779B97FU) & place_bits;  // One-to-one: the factor is odd.
  return std::uint64_t{seed.parent >= 0 ? 1U : 0U} << 50U | static_cast<std::uint64_t>(points) << 40U | scrambled;
}

/// Traces each seed both ways until it nears accepted ink, and claims the places that it passes.
struct TraceSeeds {
  static constexpr const char* name = "trace_seeds";
  Placement placement;
  ListView<Seed> seeds;
  ListView<Candidate> candidates;
  PointGrid claims;

  [[nodiscard]] BURIN_FN int free_steps(const Seed& seed, bool forward) const {
    const Layer& layer = placement.layers[seed.layer];
    const float clearance = layer.clearance();
    Streamline line(placement.directions, layer, seed.at, forward);
    int steps = 0;
    while (steps < Streamline::max_steps && line.advance() && !placement.ink.any_near(layer, line.at(), clearance)) {
      ++steps;
    }
    return steps;
  }

  BURIN_FN void operator()(int index) const {
    const Seed seed = seeds[index];
    const Layer& layer = placement.layers[seed.layer];
    const int back = free_steps(seed, false);
    const int count = back + 1 + free_steps(seed, true);
    if (!layer.admits(count, placement.directions.at(seed.at).darkness)) {
      if (seed.parent >= 0) placement.lines[seed.parent / 2].may_seed[seed.parent % 2] = 0;
      return;
    }

    // Following the line again costs less than a buffer of the max length for every seed.
    const int first = claims.points.reserve(count);
    const std::uint64_t parity = seed.parent >= 0 ? ~placement.lines[seed.parent / 2].key & 1U : 0;
    const int own =
        first < 0 ? -1
                  : candidates.append(
                        {line_key(seed, count, parity), first, count, back, seed.layer, {}, placement.first_fade, 0});
    if (own < 0) return;
    claims.insert(layer, first + back, seed.at, own);
    for (int way = -1; way <= 1; way += 2) {
      Streamline line(placement.directions, layer, seed.at, way > 0);
      for (int point = back + way; point >= 0 && point < count; point += way) {
        line.advance();
        claims.insert(layer, first + point, line.at(), own);
      }
    }
  }
};

/// Each candidate keeps the stretch around its seed that no greater key has claimed. Points from an
/// earlier frame beat new ones.
struct CommitLines {
  static constexpr const char* name = "commit_lines";
  Placement placement;
  ListView<Candidate> candidates;
  PointGrid claims;
  int round;

  BURIN_FN void operator()(int index) const {
    const Candidate own = candidates[index];
    const Layer& layer = placement.layers[own.layer];
    const auto lost = [&](int point, float radius) {
      return claims.any_near(layer, claims.points[own.first + point].at, radius, [&](const LinePoint& rival) {
        if (rival.line == index) return false;
        const Candidate& other = candidates[rival.line];
        const bool rival_kept = other.keeps(static_cast<int>(&rival - claims.points.items) - other.first);
        return rival_kept == own.keeps(point) ? other.key >= own.key : rival_kept;
      });
    };
    const bool reprojected = own.keeps(own.seed);
    const float clearance = layer.clearance() * (reprojected ? 0.8F : 1.0F);
    int begin = own.seed;
    if (reprojected && lost(begin, clearance)) begin = own.kept.x + (begin - own.kept.x) / 3;
    if (reprojected && lost(begin, clearance)) begin = own.kept.y - 1 - (begin - own.kept.x);
    if (lost(begin, reprojected ? clearance : layer.seed_clearance())) return;
    int end = begin + 1;
    while (begin > 0 && !lost(begin - 1, clearance)) --begin;
    while (end < own.count && !lost(end, clearance)) ++end;
    if (!layer.admits(end - begin, placement.directions.at(claims.points[own.first + begin].at).darkness)) return;

    const int first = placement.ink.points.reserve(end - begin);
    const int line =
        first < 0 ? -1
                  : placement.lines.append(
                        {own.key, first, end - begin, own.layer, round, {1, 1}, own.fade, own.start + to_float(begin)});
    if (line < 0) return;
    for (int point = begin; point < end; ++point) {
      placement.ink.insert(layer, first + point - begin, claims.points[own.first + point].at, line);
    }
  }
};

/// The count is fixed, so that the host never waits to learn whether a round found anything.
inline constexpr int placement_rounds = 32;

/// The scratch lists of one round. They start empty.
struct Round {
  int number;
  ListView<Seed> seeds;
  ListView<Candidate> candidates;
  PointGrid claims;
};

/// Step 1. Sparse grids come first, so that most lines grow beside another and stay parallel to it.
template <class Launch>
void queue_seeding(const Launch& launch, const Placement& placement, const Round& round, std::uint32_t salt) {
  launch(placement.lines.each(), SeedBesideLines{placement, round.seeds});
  if (round.number % (round.number < 20 ? 4 : 2) != 0 || round.number + 2 >= placement_rounds) return;
  const int square = max(32 >> (round.number / 4), 1);
  Extent grid{0, 0, placement.layers.count};
  for (int i = 0; i < grid.z; ++i) {
    grid.x = max(grid.x, divide_up(placement.layers[i].cells.x, square));
    grid.y = max(grid.y, divide_up(placement.layers[i].cells.y, square));
  }
  launch(grid, SeedOnGrid{placement, to_float(square), salt + round.number, round.seeds});
}

/// Steps 2 and 3, on the round's seeds.
template <class Launch>
void queue_growth(const Launch& launch, const Placement& placement, const Round& round) {
  launch(round.seeds.each(), TraceSeeds{placement, round.seeds, round.candidates, round.claims});
  launch(round.candidates.each(), CommitLines{placement, round.candidates, round.claims, round.number});
}

}  // namespace burin
