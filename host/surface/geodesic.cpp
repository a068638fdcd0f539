// A search through the cells that the surface crosses finds the way, and a kernel then pulls it tight.
#include "host/surface/geodesic.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <unordered_map>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "cuda/surface/paths.h"
#include "host/surface/particle_grid.h"

namespace burin {
namespace {

std::int64_t key_of(const Int3& cell) { return cell_index({1 << 20, 1 << 20, 1}, cell + Int3{1, 1, 1} * (1 << 19)); }

/// A lattice of voxel-sized cells, sampled tile by tile as a search reaches it.
class Lattice {
 public:
  Lattice(Device& device, const Isosurface& surface, const Float3& origin)
      : surface_(surface), origin_(origin), sampled_(device, std::size_t{tile} * tile * tile) {}

  [[nodiscard]] Float3 middle(const Int3& cell) const { return origin_ + vec_cast<float>(cell) * surface_.voxel_mm; }
  [[nodiscard]] Int3 cell_of(const Float3& point) const {
    const Float3 place = (point - origin_) * (1 / surface_.voxel_mm);
    return vec_cast<int>(Float3{std::round(place.x), std::round(place.y), std::round(place.z)});
  }

  /// Whether the surface crosses the face between a cell and the next along an axis.
  bool joins(const Int3& cell, int axis) {
    int inside = 0;
    for (int corner = 0; corner < 4; ++corner) {
      Int3 node = cell;
      node[axis] += 1;
      node[(axis + 1) % 3] += corner % 2;
      node[(axis + 2) % 3] += corner / 2;
      if (side_of(node) < 0) return false;
      inside += side_of(node);
    }
    return inside % 4 != 0;
  }

 private:
  static constexpr int tile_bits = 4, tile = 1 << tile_bits;

  int side_of(const Int3& node) {
    const Int3 index{node.x >> tile_bits, node.y >> tile_bits, node.z >> tile_bits};
    std::vector<signed char>& sides = tiles_[key_of(index)];
    const float voxel = surface_.voxel_mm;
    if (sides.empty()) {
      const Int3 size{tile, tile, tile};
      launch(sampled_.device(), over(size),
             SampleSides{surface_,
                         {{{voxel, 0, 0}, {0, voxel, 0}, {0, 0, voxel}},
                          middle(index * tile) - Float3{0.5F, 0.5F, 0.5F} * voxel},
                         size,
                         sampled_.data()});
      for (const int side : sampled_.download()) sides.push_back(static_cast<signed char>(side));
    }
    return int{sides[cell_index({tile, tile, tile}, node - index * tile)]};
  }

  Isosurface surface_;
  Float3 origin_;
  Buffer<int> sampled_;
  std::unordered_map<std::int64_t, std::vector<signed char>> tiles_;
};

/// A*, one cell at a time. A cell's cost is measured straight from an ancestor, so no direction is favoured.
class Search {
 public:
  Search(Lattice& lattice, const Int3& start, const Int3& goal) : lattice_(&lattice), goal_(goal) {
    // The surface may only graze the cell that a point is in.
    for (int i = 0; i < 27; ++i) {
      const Int3 beside{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
      offer(start + beside, -1, 1.5F * length(vec_cast<float>(beside)));
    }
  }

  [[nodiscard]] bool exhausted() const { return open_.empty(); }

  /// Gives the cells back from the goal, once it is reached.
  std::vector<Int3> advance() {
    const int index = open_.top().second;
    open_.pop();
    const Node node = nodes_[index];
    if (best_[key_of(node.cell)] != index) return {};
    if (length(vec_cast<float>(node.cell - goal_)) < 1.5F) return way_back(index);
    int ancestor = index;
    for (int i = 0; i < 4 && nodes_[ancestor].parent >= 0; ++i) ancestor = nodes_[ancestor].parent;
    for (int side = 0; side < 6; ++side) {
      Int3 next = node.cell;
      next[side / 2] += side % 2 == 0 ? 1 : -1;
      if (!lattice_->joins(side % 2 == 0 ? node.cell : next, side / 2)) continue;
      offer(next, index,
            max(nodes_[ancestor].cost + length(vec_cast<float>(next - nodes_[ancestor].cell)), node.cost + 0.05F));
    }
    return {};
  }

 private:
  struct Node {
    Int3 cell;
    int parent;
    float cost;
  };

  void offer(const Int3& cell, int parent, float cost) {
    const auto [known, is_new] = best_.try_emplace(key_of(cell), 0);
    if (!is_new && nodes_[known->second].cost < cost + 0.3F) return;
    known->second = static_cast<int>(nodes_.size());
    nodes_.push_back({cell, parent, cost});
    open_.emplace(-cost - length(vec_cast<float>(goal_ - cell)), known->second);
  }

  [[nodiscard]] std::vector<Int3> way_back(int index) const {
    std::vector<Int3> cells;
    for (; index >= 0; index = nodes_[index].parent) cells.push_back(nodes_[index].cell);
    return cells;
  }

  Lattice* lattice_;
  Int3 goal_;
  std::vector<Node> nodes_;
  std::unordered_map<std::int64_t, int> best_;
  std::priority_queue<std::pair<float, int>> open_;
};

/// Searches from both ends, so that the smaller of two separate parts ends the search.
std::vector<Int3> find_way(Lattice& lattice, const Float3& from, const Float3& to) {
  Search forward(lattice, lattice.cell_of(from), lattice.cell_of(to));
  Search backward(lattice, lattice.cell_of(to), lattice.cell_of(from));
  while (!forward.exhausted() && !backward.exhausted()) {
    if (std::vector<Int3> cells = backward.advance(); !cells.empty()) return cells;
    if (const std::vector<Int3> cells = forward.advance(); !cells.empty()) return {cells.rbegin(), cells.rend()};
  }
  return {};
}

}  // namespace

std::vector<Float3> shortest_path(Device& device, const Isosurface& surface, const Float3& from, const Float3& to) {
  Lattice lattice(device, surface, from);
  const std::vector<Int3> cells = find_way(lattice, from, to);
  if (cells.empty()) return {};
  std::vector<SurfaceParticle> particles(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) particles[i].at = lattice.middle(cells[i]);
  std::vector<Float3> path{from};
  for (const SurfaceParticle& particle : settle(device, surface, particles, 1.5 * surface.voxel_mm)) {
    if (particle.status == ParticleStatus::moving) path.push_back(particle.at);
  }
  path.push_back(to);

  const int inner = static_cast<int>(path.size()) - 2;
  Buffer<Float3> points(device);
  points.upload(path);
  const int sweeps = min(4 * inner + 20, 2000);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    // On a rough surface the overshoot never settles, so it dies away.
    const float overshoot = mix(min(2 / (1 + pi / to_float(inner + 3)), 1.94F), 1.0F,
                                smoothstep(0.6F, 0.9F, to_float(sweep) / to_float(sweeps)));
    for (const int parity : {0, 1})
      launch(device, {(inner + 1 - parity) / 2}, TightenPath{surface, parity, overshoot, points.data()});
  }
  return points.download();
}

}  // namespace burin
