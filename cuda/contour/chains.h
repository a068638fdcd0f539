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

/// The node of each chain with the min hash leads it, and copies it out in order. Any other node
/// meets a lesser hash after a few steps, so the work is O(n log n).
struct FollowChains {
  static constexpr const char* name = "follow_chains";
  ListView<EdgeNode> nodes;
  GBuffer surface;
  Float2 shaded_side;  ///< Away from the light, in the picture. It is shorter for a light that is near the eye.
  DepthCue cue;
  float width;  ///< Of a full silhouette, in pixels.
  float unit;   ///< The finest detail that the drawing shows, in pixels.
  float grain;  ///< The size of the scan's noise, in pixels; at least `unit`.
  int layer;
  ListView<ChainPoint> chains;
  Strokes strokes;

  [[nodiscard]] BURIN_FN std::uint32_t key_of(int node) const {
    return hash(static_cast<std::uint32_t>(nodes[node].pixel.y << 16 | nodes[node].pixel.x));
  }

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
    const std::uint32_t key = key_of(index);
    ChainWalk walk{index, 0};
    int count = 1;
    float strength = nodes[index].strength;
    bool closed = false;
    for (int side = 1; side >= 0 && !closed; --side) {
      for (walk = {index, side}; walk.advance(nodes); ++count) {
        closed = walk.node == index;
        if (closed) break;
        if (key_of(walk.node) < key) return;
        strength += nodes[walk.node].strength;
      }
    }
    // Short, faint chains are noise.
    if (count < 3 || strength < (nodes[index].kind == EdgeKind::silhouette ? 2.5F * unit : 5 * grain)) return;

    if (closed) ++count;  // The first point comes again.
    const int first = chains.reserve(count);
    if (first < 0) return;
    const int stroke = strokes.add(key, count, layer);
    walk.side = 1 - walk.side;
    for (int i = 0; i < count; ++i, walk.advance(nodes)) {
      const EdgeNode& node = nodes[walk.node];
      chains[first + i] = {node.at, width_at(node, closed ? count : min(i, count - 1 - i)), stroke, i, closed};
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
