// Where new lines start. This and streamlines.h are Jobard and Lefer's "Creating Evenly-Spaced
// Streamlines of Arbitrary Density", in rounds of data-parallel steps.
#pragma once

#include "cuda/hatch/lines.h"
#include "cuda/runtime/hash.h"

namespace burin {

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
    const float spacing = placement.layers[line.layer].spacing;
    return points[point].at + perpendicular(along) * (side == 0 ? spacing : -spacing);
  }

  BURIN_FN void operator()(int index) const {
    constexpr int stride = 2;  // About one try for each separating distance.
    Line& line = placement.lines[index];
    for (int side = 0; side < 2; ++side) {
      if (line.fertile[side] == 0) continue;
      int longest = 0;
      int middle = 0;
      for (int point = 0, run = 0; point < line.count; point += stride) {
        run = placement.may_seed(placement.layers[line.layer], beside(line, point, side)) ? run + 1 : 0;
        if (run <= longest) continue;
        longest = run;
        middle = point - run / 2 * stride;
      }
      if (longest == 0) {
        line.fertile[side] = 0;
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
    const std::uint32_t random = hash(hash(cell.x, cell.y), salt * most_layers + cell.z);
    const Float2 jittered{to_float(cell.x) + to_unit(random), to_float(cell.y) + to_unit(hash(random))};
    const Float2 at = jittered * (square * layer.spacing);
    if (placement.may_seed(layer, at)) seeds.append({at, cell.z, -1});
  }
};

}  // namespace burin
