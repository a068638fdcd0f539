// Links edge nodes into ordered chains, and draws each chain as a stroke.
//
// Two nodes are linked only if each is the other's best neighbour, as in Grompone von Gioi and Randall,
// "A Sub-Pixel Edge Detector". So a chain never forks, and does not cross to the edge beside it.
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/math/hash.h"
#include "cuda/stroke/strokes.h"

namespace burin {

struct ChooseNeighbours {
  static constexpr const char* name = "choose_neighbours";
  static constexpr int radius = 2;
  ListView<EdgeNode> nodes;
  ImageView<int> node_at;

  BURIN_FN void operator()(int index) const {
    EdgeNode& own = nodes[index];
    Float2 min_cost{1e9F, 1e9F};
    Int2 best{-1, -1};
    for (int y = own.pixel.y - radius; y <= own.pixel.y + radius; ++y) {
      for (int x = own.pixel.x - radius; x <= own.pixel.x + radius; ++x) {
        const int other = node_at.contains(x, y) ? node_at(x, y) : -1;
        if (other < 0 || other == index || nodes[other].kind != own.kind) continue;
        // A silhouette's tangent has a sign, which tells the two sides of a thin part apart.
        const bool silhouette = own.kind == EdgeKind::silhouette;
        const float agreement = dot(own.tangent, nodes[other].tangent);
        if (silhouette ? agreement < -0.1F : abs(agreement) < 0.75F) continue;
        const Float2 along =
            normalize(own.tangent + nodes[other].tangent * (agreement < 0 && !silhouette ? -1.0F : 1.0F));
        const Float2 apart = nodes[other].at - own.at;
        const float ahead = dot(apart, along);
        const float aside = abs(cross(along, apart));
        const float cost = abs(ahead) + 1.5F * aside;
        if (aside > abs(ahead) + 0.3F || aside > 1.5F || cost >= (ahead < 0 ? min_cost.x : min_cost.y)) continue;
        (ahead < 0 ? min_cost.x : min_cost.y) = cost;
        (ahead < 0 ? best.x : best.y) = other;
      }
    }
    own.wanted[0] = best.x;
    own.wanted[1] = best.y;
  }
};

/// A place on a chain, and the way that it is being followed.
struct ChainWalk {
  int node, side;

  /// False at the chain's end.
  BURIN_FN bool advance(const ListView<EdgeNode>& nodes) {
    const int next = nodes[node].wanted[side];
    if (next < 0 || (nodes[next].wanted[0] != node && nodes[next].wanted[1] != node)) return false;
    side = nodes[next].wanted[0] == node ? 1 : 0;
    node = next;
    return true;
  }
};

/// A node in its chain's order.
struct ChainPoint {
  Float2 at;
  float width;
  int stroke;  ///< -1 in a point that belongs to none.
  int place;   ///< In its stroke.
  bool closed;
};

// Chains are put in order as in Helman and JáJá, "Designing Practical Efficient Algorithms for Symmetric
// Multiprocessors". About one node in 16 is a leader. Each walks to the next one, and then the chain is followed by
// jumping along those pointers, so no thread walks all of it.

BURIN_FN std::uint32_t node_key(const EdgeNode& node) {
  return hash(static_cast<std::uint32_t>(node.pixel.y << 16 | node.pixel.x));
}

/// What a leader knows.
struct ChainLink {
  /// The nodes on one side, up to the next leader.
  struct Span {
    ChainWalk next;  ///< Its node is -1 at the chain's end.
    int count;
    float strength;
  };
  struct Place {
    int first = 0, count = 0;  ///< Of the chain's points. There are none if it is not drawn.
    int stroke = -1;
    int own = 0;
    int forward = 0;  ///< A side.
    int closed = 0;
  };
  int leads;
  Span spans[2];
  Place place;
};

/// The nodes with the least keys lead. So does the least of a chain that has none of those.
struct LinkLeaders {
  static constexpr const char* name = "link_leaders";
  static constexpr std::uint32_t max_leading_key = 1U << 28U;
  ListView<EdgeNode> nodes;
  ChainLink* links;

  BURIN_FN void operator()(int index) const {
    const std::uint32_t key = node_key(nodes[index]);
    ChainLink& own = links[index];
    own.leads = 0;
    own.place.count = 0;
    for (int side = 0; side < 2; ++side) {
      ChainLink::Span span{{-1, 0}, 0, 0};
      for (ChainWalk walk{index, side}; walk.advance(nodes); ++span.count) {
        const std::uint32_t other = node_key(nodes[walk.node]);
        if (key > max_leading_key && other < key) return;
        if (other <= max_leading_key || walk.node == index) {
          span.next = walk;
          break;
        }
        span.strength += nodes[walk.node].strength;
      }
      own.spans[side] = span;
    }
    own.leads = 1;
  }
};

/// The leader of each chain with the least key makes its stroke, and tells the others their places. Any other meets a
/// lesser key after a few jumps.
struct RankLeaders {
  static constexpr const char* name = "rank_leaders";
  ListView<EdgeNode> nodes;
  ChainLink* links;
  float unit;   ///< The finest detail that the drawing shows, in pixels.
  float grain;  ///< The size of the scan's noise, in pixels; at least `unit`.
  int layer;
  ListView<ChainPoint> chains;
  Strokes strokes;

  BURIN_FN void operator()(int index) const {
    if (links[index].leads == 0) return;
    const std::uint32_t key = node_key(nodes[index]);
    ChainWalk walk{index, 0};
    int count = 1;
    float strength = nodes[index].strength;
    bool closed = false;
    for (int side = 1; side >= 0 && !closed; --side) {
      for (walk = {index, side};; ++count) {
        const ChainLink::Span span = links[walk.node].spans[walk.side];
        count += span.count;
        strength += span.strength;
        if (span.next.node < 0) break;
        walk = span.next;
        closed = walk.node == index;
        if (closed) break;
        if (node_key(nodes[walk.node]) < key) return;
        strength += nodes[walk.node].strength;
      }
    }
    // Short, faint chains are noise.
    if (count < 3 || strength < (nodes[index].kind == EdgeKind::silhouette ? 2.5F * unit : 5 * grain)) return;

    const int points = closed ? count + 1 : count;  // The first point comes again.
    const int first = chains.reserve(points);
    if (first < 0) return;
    const int stroke = strokes.add(key, points, layer);
    int place = closed ? 0 : links[walk.node].spans[walk.side].count;
    for (walk.side = 1 - walk.side; walk.node >= 0 && place < count; walk = links[walk.node].spans[walk.side].next) {
      links[walk.node].place = {first, points, stroke, place, walk.side, closed ? 1 : 0};
      place += links[walk.node].spans[walk.side].count + 1;
    }
  }
};

/// Each leader copies out itself and the nodes after it, and the first also those before it.
struct CopyChains {
  static constexpr const char* name = "copy_chains";
  ListView<EdgeNode> nodes;
  const ChainLink* links;
  GBuffer surface;
  Float2 shaded_side;  ///< Away from the light, in the picture. It is shorter for a light that is near the eye.
  DepthCue cue;
  float width;  ///< Of a full silhouette, in pixels.
  float unit;
  ListView<ChainPoint> chains;

  /// An engraver's silhouette is heavier on the side away from the light.
  [[nodiscard]] BURIN_FN float width_at(const EdgeNode& node, int from_end) const {
    const Int2 at = node.pixel;
    const float weight = width * mix(1.3F, 0.75F, surface.tone(at.x, at.y)) * cue.weight(surface.depth(at.x, at.y));
    if (node.kind == EdgeKind::silhouette) {
      const Float2 outward = -perpendicular(node.tangent);
      return weight * mix(0.2F, 1.0F, node.strength) * (1.05F + 0.35F * dot(outward, shaded_side));
    }
    return weight * mix(0.25F, 1.1F, node.strength) * taper(to_float(from_end), 8 * unit, 0.2F);
  }

  BURIN_FN void operator()(int index) const {
    const ChainLink& link = links[index];
    if (link.place.count == 0) return;
    const ChainLink::Place place = link.place;
    const bool closed = place.closed != 0;
    const ChainLink::Span behind = link.spans[1 - place.forward];
    const int begin = behind.next.node < 0 ? 0 : place.own;
    int end = place.own + 1 + link.spans[place.forward].count;
    if (closed && end + 1 == place.count) ++end;
    ChainWalk walk{index, 1 - place.forward};
    for (int i = place.own; i > begin; --i) walk.advance(nodes);
    walk.side = 1 - walk.side;
    for (int i = begin; i < end; ++i, walk.advance(nodes)) {
      const EdgeNode& node = nodes[walk.node];
      chains[place.first + i] = {node.at, width_at(node, closed ? place.count : min(i, place.count - 1 - i)),
                                 place.stroke, i, closed};
    }
  }
};

/// Takes the steps of pixels and voxels out of each chain, by a filter that fits parabolas and so does not shrink
/// bends.
struct SmoothChains {
  static constexpr const char* name = "smooth_chains";
  ListView<ChainPoint> chains;
  int radius;       ///< In points.
  float max_shift;  ///< In pixels. It keeps corners.
  float min_width, opacity;
  Strokes strokes;

  BURIN_FN void operator()(int index) const {
    const ChainPoint own = chains[index];
    if (own.stroke < 0) return;
    const StrokeRun& run = strokes.runs[own.stroke];
    const ChainPoint* chain = &chains[index - own.place];
    const int last = run.count - 1;
    const int span = min(radius, own.closed ? last / 4 : min(own.place, last - own.place));

    Float2 shift;
    float width = 0;
    Float2 totals;
    for (int i = -span; i <= span; ++i) {
      const ChainPoint& other = chain[own.closed ? (own.place + i + last) % last : own.place + i];
      const float u = square(to_float(i) / to_float(span + 1));
      const float window = square(1 - u);
      const float weight = window * (1 - 3 * u);  // Its second moment is zero.
      shift = shift + (other.at - own.at) * weight;
      width += other.width * window;
      totals = totals + Float2{weight, window};
    }
    shift = shift * (1 / totals.x);
    shift = shift * (1 / sqrt(1 + dot(shift, shift) / square(max_shift)));
    strokes.points[run.first + own.place] = {own.at + shift, max(width / totals.y, min_width), opacity, own.stroke};
  }
};

}  // namespace burin
