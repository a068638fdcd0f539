#include "host/hatch/line_placer.h"

#include "cuda/hatch/replaced.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"

namespace burin {
namespace {

constexpr int dart_rounds = 16;

}  // namespace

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
      candidates_(lists),
      pieces_(lists),
      claims_(device),
      cells_(device),
      round_counts_(device, 2 * (max(placement_rounds, dart_rounds) + 1)),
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
  salt_ = static_cast<std::uint32_t>(seed) * 32;
  const Int2 size = directions.pixels.size;
  int cells = 0;
  float points = 0;
  for (Layer& layer : std::span(layers.items, layers.count)) {
    layer.first_cell = cells;
    layer.cells = {to_int(to_float(size.x) / layer.d_sep) + 1, to_int(to_float(size.y) / layer.d_sep) + 1};
    cells += layer.cells.x * layer.cells.y;
    points += to_float(layer.cells.x * layer.cells.y) * layer.d_sep / layer.step;
  }
  cells_.resize(3 * static_cast<std::size_t>(cells));
  cells_.fill_bytes(0xFF);
  round_counts_.fill_bytes(0);
  rounds_ = 0;
  const int lines = cells / (layers[0].dots ? 2 : 4) + 64;
  placement_ = {directions,
                layers,
                lines_.prepare(lines),
                {points_.prepare(to_int(points) + 64), cells_.data()},
                reproject ? Line::fade_step : 1};
  candidates_.prepare(lines);
  claims_.resize(std::size_t{Piece::max_points} * pieces_.prepare(to_int(points) / 4 + 2 * lines).capacity);

  if (reproject) reproject_lines();
  if (layers[0].dots) {
    place_dots();
  } else {
    place_lines(given);
    relax(reproject ? 1 : 4);  // Reprojected lines were relaxed in earlier frames, and should not move much now.
  }
}

Round LinePlacer::start_round(int number) {
  Round round{number, candidates_.view(), pieces_.view(), {{claims_.data()}, cells_.data() + cell_count()}};
  // Each round has counters of its own, so that none need be cleared between them.
  round.candidates.count = round_counts_.data() + 2 * static_cast<std::ptrdiff_t>(rounds_++);
  round.pieces.count = round.candidates.count + 1;
  return round;
}

void LinePlacer::commit_dots(const Round& round) {
  launch(*device_, round.candidates.each(), CommitDots{placement_, dots_, round});
  device_->fill(round.claims.first_in_cell, 0xFF, cell_count() * sizeof(int));
}

void LinePlacer::reproject_lines() {
  const Round round = start_round(0);
  const Anchored anchored{anchored_lines_.data(), anchored_points_.data()};
  launch(*device_, {anchored_}, ReprojectLines{anchored, view_.camera, view_.surface.depth, placement_, round});
  if (placement_.layers[0].dots) return commit_dots(round);
  queue_contest([this](const Extent& extent, const auto& kernel) { launch(*device_, extent, kernel); }, placement_,
                round);
}

void LinePlacer::place_lines(const Buffer<Seed>* given) {
  const auto queue = [this](const Extent& extent, const auto& kernel) { launch(*device_, extent, kernel); };
  for (int number = 0; number < placement_rounds; ++number) {
    const Round round = start_round(number);
    if (given == nullptr) {
      queue_seeding(queue, placement_, round, cells_.data() + 2 * cell_count(), salt_);
    } else {
      // More are offered in each round, and those that lost to a neighbour get another try.
      constexpr int half = placement_rounds / 2;
      const auto count = static_cast<int>((given->size() * min(number + 1, half) + half - 1) / half);
      queue({count}, OfferSeeds{placement_, given->data(), round});
    }
    queue_growth(queue, placement_, round);
  }
}

void LinePlacer::place_dots() {
  const Int2 size = placement_.directions.pixels.size;
  const float square = 1.5F * placement_.layers[0].d_sep;
  const Extent grid{to_int(to_float(size.x) / square) + 1, to_int(to_float(size.y) / square) + 1};
  for (int number = 0; number < dart_rounds; ++number) {
    const Round round = start_round(number * placement_rounds / dart_rounds);
    launch(*device_, grid, SamplePoissonDisk{placement_, dots_, square, salt_ + number, round});
    commit_dots(round);
  }
}

void LinePlacer::relax(int steps) {
  const ListView<LinePoint>& points = placement_.ink.points;
  neighbours_.resize(points.capacity);
  slide_.resize(points.capacity);
  next_slide_.resize(points.capacity);
  launch(*device_, points.each(), FindNeighbours{placement_, neighbours_.data(), slide_.data()});
  for (int step = 0; step < steps; ++step, std::swap(slide_, next_slide_)) {
    launch(*device_, placement_.lines.each(),
           RelaxLines{placement_, {neighbours_.data(), slide_.data()}, next_slide_.data()});
  }
}

}  // namespace burin
