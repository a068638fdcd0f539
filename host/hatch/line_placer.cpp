#include "host/hatch/line_placer.h"

#include "cuda/hatch/replaced.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"

namespace burin {

Layer make_layer(float spacing, float threshold, float degrees, float min_length) {
  const float step = clamp(0.5F * spacing, 1.0F, 2.0F);
  const auto angle = static_cast<float>(radians(degrees));
  return {.d_sep = spacing,
          .d_test = 0.5F * spacing,
          .step = step,
          .threshold = threshold,
          .turn = {std::cos(angle), std::sin(angle)},
          .min_points = clamp(to_int(min_length * spacing / step) + 1, 2, Streamline::max_steps)};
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
      neighbours_(device),
      slide_(device),
      next_slide_(device),
      anchored_lines_(device),
      anchored_points_(device),
      moves_(device) {}

void LinePlacer::anchor(const std::vector<Float3>& moves) {
  moves_.upload(moves);
  anchored_lines_.resize(placement_.lines.capacity);
  anchored_points_.resize(placement_.ink.points.capacity);
  anchored_ = lines_.size();
  launch(*device_, {anchored_},
         AnchorLines{placement_,
                     relaxation(),
                     view_.camera,
                     view_.surface,
                     moves_.data(),
                     {anchored_lines_.data(), anchored_points_.data()}});
}

void LinePlacer::place(const DirectionField& directions, Layers layers, const View& view, bool reproject,
                       const DotRule& dots, int seed, const Buffer<Seed>* given) {
  view_ = view;
  dots_ = dots;
  salt_ = static_cast<std::uint32_t>(seed) * placement_rounds;
  const Int2 size = directions.pixels.size;
  int cells = 0;
  float points = 0;
  for (Layer& layer : std::span(layers.items, layers.count)) {
    layer.first_cell = cells;
    layer.cells = {to_int(to_float(size.x) / layer.d_sep) + 1, to_int(to_float(size.y) / layer.d_sep) + 1};
    cells += layer.cells.x * layer.cells.y;
    points += to_float(layer.cells.x * layer.cells.y) * layer.d_sep / layer.step;
  }
  ink_cells_.resize(cells);
  claim_cells_.resize(cells);
  ink_cells_.fill_bytes(0xFF);
  const int lines = cells / (layers[0].dots ? 2 : 4) + 64;
  placement_ = {directions,
                layers,
                lines_.prepare(lines),
                {points_.prepare(to_int(points) + 64), ink_cells_.data()},
                reproject ? Line::fade_step : 1};
  claimed_points_.prepare(to_int(points) + 64);
  seeds_.prepare(lines);
  candidates_.prepare(lines);

  if (reproject) reproject_lines();
  if (layers[0].dots) {
    place_dots();
  } else {
    place_lines(given);
    relax(reproject ? 1 : 4);  // Reprojected lines were relaxed in earlier frames, and should not move much now.
  }
}

Round LinePlacer::start_round(int number) {
  seeds_.clear();
  candidates_.clear();
  claimed_points_.clear();
  claim_cells_.fill_bytes(0xFF);
  return {number, seeds_.view(), candidates_.view(), {claimed_points_.view(), claim_cells_.data()}};
}

void LinePlacer::reproject_lines() {
  const auto [number, seeds, candidates, claims] = start_round(0);
  const Anchored anchored{anchored_lines_.data(), anchored_points_.data()};
  launch(*device_, {anchored_},
         ReprojectLines{anchored, view_.camera, view_.surface.depth, placement_, candidates, claims});
  if (placement_.layers[0].dots)
    return launch(*device_, candidates.each(), CommitDots{placement_, dots_, candidates, claims, number});
  launch(*device_, candidates.each(), CommitLines{placement_, candidates, claims, number});
}

void LinePlacer::place_lines(const Buffer<Seed>* given) {
  const auto queue = [this](const Extent& extent, const auto& kernel) { launch(*device_, extent, kernel); };
  for (int number = 0; number < placement_rounds; ++number) {
    const Round round = start_round(number);
    if (given == nullptr) {
      queue_seeding(queue, placement_, round, salt_);
    } else {
      // More are offered in each round, and those that lost to a neighbour get another try.
      constexpr int half = placement_rounds / 2;
      const auto count = static_cast<int>((given->size() * min(number + 1, half) + half - 1) / half);
      queue({count}, OfferSeeds{placement_, given->data(), round.seeds});
    }
    queue_growth(queue, placement_, round);
  }
}

void LinePlacer::place_dots() {
  const Int2 size = placement_.directions.pixels.size;
  const float square = 1.5F * placement_.layers[0].d_sep;
  const Extent grid{to_int(to_float(size.x) / square) + 1, to_int(to_float(size.y) / square) + 1};
  for (int number = 0; number < placement_rounds / 2; ++number) {
    const Round round = start_round(number);
    launch(*device_, grid,
           SamplePoissonDisk{placement_, dots_, square, salt_ + number, round.candidates, round.claims});
    launch(*device_, round.candidates.each(), CommitDots{placement_, dots_, round.candidates, round.claims, number});
  }
}

void LinePlacer::relax(int steps) {
  const ListView<LinePoint>& points = placement_.ink.points;
  neighbours_.resize(points.capacity);
  slide_.resize(points.capacity);
  next_slide_.resize(points.capacity);
  slide_.fill_bytes(0);
  launch(*device_, points.each(), FindNeighbours{placement_, neighbours_.data()});
  for (int step = 0; step < steps; ++step, std::swap(slide_, next_slide_)) {
    launch(*device_, placement_.lines.each(),
           RelaxLines{placement_, {neighbours_.data(), slide_.data()}, next_slide_.data()});
  }
}

}  // namespace burin
