// The lines of one round, while they contend for room. See jobard_lefer.h.
#pragma once

#include "cuda/hatch/placement.h"

namespace burin {

struct Seed {
  Float2 at;
  int layer;
  int parent;  ///< Twice the line that it lies next to, plus the side; -1 for none.
};

/// A line that may yet be trimmed. Its points are numbered from its seed: negative one way, and positive the other.
struct Candidate {
  static constexpr int max_anchors = 3, unbounded = 1 << 20;

  std::uint64_t key;
  Seed seed;
  float fade;
  float start = 0;  ///< That of a line that would begin at the seed.
  Int2 kept{};      ///< The points from x up to y come from an earlier frame.
  int min_points = 1;

  // Tracing sets these, for each way.
  int steps[2] = {}, pieces[2] = {};

  /// From each anchor, each way: twice the distance to the nearest point that is lost, and one more if a rival took it.
  int free[max_anchors][2] = {{unbounded, unbounded}, {unbounded, unbounded}, {unbounded, unbounded}};
  int judged = 0;  ///< Of its pieces' halves.

  // The verdict.
  int line = -1;
  int first = 0;  ///< The point with which that line begins.

  [[nodiscard]] BURIN_FN bool keeps(int point) const { return point >= kept.x && point < kept.y; }
  [[nodiscard]] BURIN_FN bool is_reprojected() const { return keeps(0); }

  /// What is left of it lies around an anchor. A new line has one, its seed. An old one should not vanish just because
  /// its middle is lost.
  [[nodiscard]] BURIN_FN int anchors() const { return is_reprojected() ? max_anchors : 1; }
  [[nodiscard]] BURIN_FN int anchor(int index) const {
    return index == 0 ? 0 : 2 * (index == 1 ? kept.x : kept.y - 1) / 3;
  }

  /// The greater wins: by rank, then by length, then by the key's hash.
  [[nodiscard]] BURIN_FN std::uint64_t priority() const {
    const int points = steps[0] + 1 + steps[1];
    return points < min_points ? 0 : key | static_cast<std::uint64_t>(points) << 40U;
  }
};

/// Its lower 40 bits are a hash of the seed's place to a 64th of a pixel. The lowest is `parity`, which alternates from
/// a line to those beside it.
BURIN_FN std::uint64_t line_key(const Float2& seed, std::uint64_t rank = 0, std::uint64_t parity = 0) {
  constexpr std::uint64_t place_bits = (std::uint64_t{1} << 40U) - 1;
  const auto x = static_cast<std::uint64_t>(to_int(seed.x * 128));
  const auto y = static_cast<std::uint64_t>(to_int(seed.y * 64)) << 1U | parity;
  return rank << 50U | (((x << 20U | y) * 0x9E3779B97FU) & place_bits);  // One-to-one: the factor is odd.
}

/// Some consecutive points of a candidate. It bounds a thread's work, however long the line.
struct Piece {
  static constexpr int max_points = 8;
  int candidate;
  int first, way, count;

  [[nodiscard]] BURIN_FN int point(int index) const { return first + way * index; }
};

/// The scratch lists of one round. They start empty.
struct Round {
  int number;
  ListView<Candidate> candidates;
  ListView<Piece> pieces;
  PointGrid claims;  ///< Each piece has room here for its points, whose `line` is the candidate.

  BURIN_FN void offer(const Placement& placement, const Seed& seed, std::uint64_t key) const {
    const Layer& layer = placement.layers[seed.layer];
    candidates.append({key,
                       seed,
                       placement.first_fade,
                       0,
                       {},
                       layer.admits(2, placement.directions.at(seed.at).darkness) ? 2 : layer.min_points});
  }

  [[nodiscard]] BURIN_FN int point_of(const LinePoint& claim) const {
    const auto index = static_cast<int>(&claim - claims.points.items);
    return pieces[index / Piece::max_points].point(index % Piece::max_points);
  }
};

/// Claims a candidate's points one after another, from the point `first`.
class ClaimWriter {
 public:
  BURIN_FN ClaimWriter(const Round& round, const Layer& layer, int candidate, int first, int way)
      : round_(round), layer_(layer), piece_{candidate, first, way, 0} {}

  BURIN_FN void add(const Float2& at) {
    if (piece_.count == 0) index_ = round_.pieces.reserve(1);
    if (index_ >= 0) round_.claims.insert(layer_, index_ * Piece::max_points + piece_.count, at, piece_.candidate);
    if (++piece_.count == Piece::max_points) finish();
  }

  /// Call it after the last point. Returns the number of pieces.
  BURIN_FN int finish() {
    if (piece_.count == 0) return pieces_;
    if (index_ >= 0) round_.pieces[index_] = piece_;
    piece_ = {piece_.candidate, piece_.point(piece_.count), piece_.way, 0};
    return ++pieces_;
  }

 private:
  const Round& round_;
  const Layer& layer_;
  Piece piece_;
  int index_ = -1, pieces_ = 0;
};

}  // namespace burin
