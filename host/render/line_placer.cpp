#include "host/render/line_placer.h"

#include "cuda/hatch/replaced.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"

namespace burin {

Layer make_layer(float spacing, float threshold, float degrees, float min_length) {
  const float step = clamp(0.5F * spacing, 1.0F, 2.0F);
  const auto angle = static_cast<float>(radians(degrees));
  return {.spacing = spacing,
          .test = 0.5F * spacing,
          .step = step,
          .threshold = threshold,
          .turn = {std::cos(angle), std::sin(angle)},
          .least_points = clamp(to_int(min_length * spacing / step) + 1, 2, Streamline::most_steps)};
}

LinePlacer::LinePlacer(Device& device, Lists& lists)
    : device_(&device),
      lines_(lists),
      points_(lists),
      claimed_points_(lists),
      seeds_(lists),
      candidates_(lists),
      ink_cells_(device),
      claim_cells_(device),
      flanks_(device),
      slide_(device),
      next_slide_(device),
      anchored_lines_(device),
      anchored_points_(device) {}

void LinePlacer::anchor() {
  anchored_lines_.resize(placement_.lines.capacity);
  anchored_points_.resize(placement_.ink.points.capacity);
  anchored_ = lines_.size();
  launch(
      *device_, {anchored_},
      AnchorLines{placement_, spread(), view_.camera, view_.depth, {anchored_lines_.data(), anchored_points_.data()}});
}

const Placement& LinePlacer::place(const Flow& flow, Layers layers, const View& view, bool carry, const DotRule& dots,
                                   int seed, const Buffer<Seed>* given) {
  view_ = view;
  dots_ = dots;
  salt_ = static_cast<std::uint32_t>(seed) * rounds;
  const Int2 size = flow.pixels.size;
  int cells = 0;
  float points = 0;
  for (Layer& layer : std::span(layers.items, layers.count)) {
    layer.first_cell = cells;
    layer.cells = {to_int(to_float(size.x) / layer.spacing) + 1, to_int(to_float(size.y) / layer.spacing) + 1};
    cells += layer.cells.x * layer.cells.y;
    points += to_float(layer.cells.x * layer.cells.y) * layer.spacing / layer.step;
  }
  ink_cells_.resize(cells);
  claim_cells_.resize(cells);
  ink_cells_.fill_bytes(0xFF);
  const int lines = cells / (layers[0].dots ? 2 : 4) + 64;
  placement_ = {flow,
                layers,
                lines_.prepare(lines),
                {points_.prepare(to_int(points) + 64), ink_cells_.data()},
                carry ? Line::fade_step : 1};
  claimed_points_.prepare(to_int(points) + 64);
  const ListView<Seed> seeds = seeds_.prepare(lines);
  const ListView<Candidate> candidates = candidates_.prepare(lines);

  if (carry) {
    start_round();
    launch(*device_, {anchored_},
           CarryLines{{anchored_lines_.data(), anchored_points_.data()},
                      view.camera,
                      view.depth,
                      placement_,
                      candidates,
                      claims()});
    commit(0);
  }
  for (int round = 0; round < (layers[0].dots ? rounds / 2 : rounds); ++round) {
    start_round();
    if (layers[0].dots) {
      const float square = 1.5F * layers[0].spacing;
      launch(*device_, {to_int(to_float(size.x) / square) + 1, to_int(to_float(size.y) / square) + 1},
             ThrowDots{placement_, dots_, square, salt_ + round, candidates, claims()});
    } else {
      if (given != nullptr) {
        // More are offered in each round, and those that lost to a neighbour get another try.
        const auto count =
            static_cast<int>((given->size() * min(round + 1, rounds / 2) + rounds / 2 - 1) / (rounds / 2));
        launch(*device_, {count}, OfferSeeds{placement_, given->data(), seeds});
      } else {
        if (round > 0 || carry) launch(*device_, placement_.lines.each(), SeedBesideLines{placement_, seeds});
        if (round % 4 == 0 && round + 4 < rounds) seed_on_grid(round);
      }
      launch(*device_, seeds.each(), TraceSeeds{placement_, seeds, candidates, claims()});
    }
    commit(round);
  }
  // Carried lines were evened out in earlier frames, and should not move much now.
  if (!layers[0].dots) even_out(carry ? 1 : 4);
  return placement_;
}

void LinePlacer::start_round() {
  seeds_.clear();
  candidates_.clear();
  claimed_points_.clear();
  claim_cells_.fill_bytes(0xFF);
}

void LinePlacer::commit(int round) {
  const ListView<Candidate> candidates = candidates_.view();
  if (placement_.layers[0].dots)
    return launch(*device_, candidates.each(), CommitDots{placement_, dots_, candidates, claims(), round});
  launch(*device_, candidates.each(), CommitLines{placement_, candidates, claims(), round});
}

void LinePlacer::even_out(int steps) {
  const ListView<LinePoint>& points = placement_.ink.points;
  flanks_.resize(points.capacity);
  slide_.resize(points.capacity);
  next_slide_.resize(points.capacity);
  slide_.fill_bytes(0);
  launch(*device_, points.each(), FindFlanks{placement_, flanks_.data()});
  for (int step = 0; step < steps; ++step, std::swap(slide_, next_slide_)) {
    launch(*device_, placement_.lines.each(),
           SlideLines{placement_, {flanks_.data(), slide_.data()}, next_slide_.data()});
  }
}

/// Sparse seeds come first, so that most lines grow beside another and stay parallel to it.
void LinePlacer::seed_on_grid(int round) {
  const int square = max(32 >> (round / 4), 1);
  Int3 grid{0, 0, placement_.layers.count};
  for (int i = 0; i < grid.z; ++i) {
    const Int2 cells = placement_.layers[i].cells;
    grid = {max(grid.x, divide_up(cells.x, square)), max(grid.y, divide_up(cells.y, square)), grid.z};
  }
  launch(*device_, over(grid), SeedOnGrid{placement_, to_float(square), salt_ + round, seeds_.view()});
}

}  // namespace burin
