#include "host/warp/warp_builder.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "cuda/runtime/launch.h"
#include "cuda/runtime/voxel_view.h"
#include "host/base/vectors.h"
#include "host/scene/keys.h"

namespace burin {
namespace {

/// Up to here, evaluating a spline outright is no slower than reading a grid, and it is exact.
constexpr std::size_t max_direct_landmarks = 40;
constexpr int usual_nodes = 48;

WarpStep analytic_step(const Warp& warp, double amount, const glm::dvec3& middle) {
  const glm::dvec3 centre = warp.center ? to_glm(*warp.center) : middle;
  const auto step = [&](WarpKind kind, double how_much, double size = 1) {
    return WarpStep{kind, frame_of(centre, to_glm(warp.direction), to_glm(warp.axis), kind == WarpKind::split),
                    static_cast<float>(how_much), static_cast<float>(size)};
  };
  const double angle = radians(warp.angle) * amount;
  switch (warp.type) {
    case WarpType::sine: return step(WarpKind::sine, warp.amplitude * amount, warp.wavelength);
    case WarpType::twist: return step(WarpKind::twist, angle / warp.length);
    case WarpType::bend: return step(WarpKind::bend, angle / warp.length);
    case WarpType::fisheye: return step(WarpKind::fisheye, std::pow(warp.magnification, amount), warp.radius);
    case WarpType::split: return step(WarpKind::split, max(warp.gap * amount, 0.0));
    case WarpType::leafer: return step(WarpKind::leafer, clamp(angle, 0.0, radians(180)));
    case WarpType::peel: return step(WarpKind::peel, clamp(angle, 0.0, radians(180)), warp.radius);
    case WarpType::shift:
      return {WarpKind::shift, frame_of({}, to_glm(warp.offset), {0, 0, 1}, true),
              static_cast<float>(length(to_glm(warp.offset)) * amount)};
    case WarpType::tps:
    case WarpType::bspline:
    case WarpType::field:
    case WarpType::pins: break;
  }
  throw Error("this type of warp has no formula");
}

Box analytic_bounds(const WarpStep& step, const Box& extent) {
  const glm::dvec3 way = to_glm(step.frame.linear.x * step.amount);
  const glm::dvec3 centre = to_glm(inverse(step.frame).offset);
  Box box = extent;
  if (step.kind == WarpKind::shift) return {extent.low + way, extent.high + way};
  if (step.kind == WarpKind::sine || step.kind == WarpKind::split) {
    for (const double fraction : {-1, 1}) {
      for (const glm::dvec3& corner : {extent.low, extent.high})
        box.add(corner + way * (step.kind == WarpKind::split ? fraction / 2 : fraction));
    }
    return box;
  }
  const double radius = length(extent.middle() - centre) + length(extent.sides()) / 2;
  return deformed_bounds(
      step, extent,
      step.kind == WarpKind::fisheye ? extent.grown(0.3 * step.size) : Box{centre, centre}.grown(1.2 * radius));
}

NodeGrid nodes_over(const Box& box, int count) {
  // One more node all round, for the differences that give the derivatives.
  const double spacing = box.longest() / (count - 1);
  const auto nodes = [&](double side) { return static_cast<int>(std::ceil(side / spacing - 1e-6)) + 3; };
  return {box.grown(spacing).low, spacing, {nodes(box.sides().x), nodes(box.sides().y), nodes(box.sides().z)}};
}

WarpStep step_of(const Spline& spline) {
  return {.kind = WarpKind::spline,
          .frame = spline.affine,
          .knots = spline.knots.data(),
          .weights = spline.weights.data(),
          .count = static_cast<int>(spline.knots.size())};
}

/// Landmarks that nearly lie in one plane leave the spline's affine part to a tiny difference between them.
std::string leverage_warning(const Spline& spline, const Box& extent, double farthest_move) {
  constexpr double max_leverage = 8;
  double largest = 0;
  for (int i = 0; i < 8; ++i) {
    const Float3 corner = vec_cast<float>(extent.low + extent.sides() * glm::dvec3(i % 2, i / 2 % 2, i >> 2));
    largest = max<double>(largest, length(step_of(spline).spline(corner) - corner));
  }
  if (largest < max_leverage * farthest_move || largest < 0.25 * extent.longest()) return "";
  return fmt::format(
      "its landmarks lie nearly in one plane or close together, so their move of {:.3g} mm shears the volume by {:.0f} "
      "mm; "
      "add some on the far side, or use the type pins",
      farthest_move, largest);
}

}  // namespace

Affine<float> frame_of(const glm::dvec3& centre, glm::dvec3 x, glm::dvec3 z, bool keep_x) {
  glm::dvec3& kept = keep_x ? x : z;
  glm::dvec3& other = keep_x ? z : x;
  kept = normalize_or_zero(kept);
  if (length(cross(kept, normalize_or_zero(other))) < 1e-6)
    other = abs(kept.y) < 0.7 ? glm::dvec3{0, 1, 0} : glm::dvec3{0, 0, 1};
  other = normalize_or_zero(other - kept * dot(other, kept));
  const glm::dmat3 to_frame = glm::transpose(glm::dmat3(x, cross(z, x), z));
  return narrow({to_frame, -(to_frame * centre)});
}

WarpStep shift_step(const glm::dvec3& offset) {
  return analytic_step({.type = WarpType::shift, .offset = to_vector(offset)}, 1, {});
}

std::optional<WarpStep> WarpBuilder::make(const Warp& warp, double amount, const WarpedGrid& source, Box& extent) {
  residuals.assign(warp.pairs.size(), 0);
  warning.clear();
  inversion_residual = node_spacing = 0;
  const std::optional<WarpStep> step = make_step(warp, amount, source, extent);
  if (!step) return step;
  if (step->kind == WarpKind::grid) measure_roughness(*step, source);
  image_ = extent;
  on_host_ = *step;
  if (step->weights != nullptr && step->weights == grid_.data()) host_weights_ = grid_.download();
  on_host_.knots = host_knots_.data();
  on_host_.weights = host_weights_.data();
  // The residuals are those of what the kernels will evaluate.
  for (std::size_t i = 0; has_landmarks(warp.type) && i < warp.pairs.size(); ++i) {
    const glm::dvec3 from = to_glm(warp.pairs[i].source);
    residuals[i] = length(
        to_glm(GivenWarp{on_host_, {}}(vec_cast<float>(mix(from, to_glm(warp.pairs[i].target), amount)))) - from);
  }
  return step;
}

void WarpBuilder::measure_roughness(const WarpStep& grid, const WarpedGrid& source) {
  // Gershgorin's bound on the largest singular value. It is exact if the axes are square to each other.
  const Mat3<float>& rows = grid.frame.linear;
  float largest = 0;
  for (const Float3& products : {rows * rows.x, rows * rows.y, rows * rows.z})
    largest = max(largest, abs(products.x) + abs(products.y) + abs(products.z));
  roughness.nodes_per_mm = sqrt(largest);
  // A cube is about as large as a block of the min/max grid, so that a block looks at few.
  const double block_mm = 4 * std::cbrt(abs(determinant(source.to_world.linear)));
  const int most_nodes = max(grid.nodes.x, max(grid.nodes.y, grid.nodes.z));
  const int side = max(static_cast<int>(clamp(block_mm * roughness.nodes_per_mm + 1.5, 2.0, 8.0)), most_nodes / 96);
  roughness.side = side;
  roughness.cubes = {divide_up(grid.nodes.x, side), divide_up(grid.nodes.y, side), divide_up(grid.nodes.z, side)};
  differences_.resize(2 * cell_count(roughness.cubes));
  roughness.first = differences_.data();
  roughness.second = roughness.first + cell_count(roughness.cubes);
  launch(differences_.device(), over(roughness.cubes), MeasureRoughness{grid.weights, grid.nodes, roughness});
}

Box WarpBuilder::image_of(const Box& piece) const {
  const bool has_formula =
      on_host_.kind == WarpKind::shift || on_host_.kind == WarpKind::sine || on_host_.kind == WarpKind::split;
  return has_formula ? analytic_bounds(on_host_, piece) : deformed_bounds(on_host_, piece, image_, 12);
}

std::optional<WarpStep> WarpBuilder::make_step(const Warp& warp, double amount, const WarpedGrid& source, Box& extent) {
  if (amount == 0) return std::nullopt;
  if (warp.type == WarpType::field) return from_field(warp, amount, source, extent);
  if (warp.type == WarpType::pins) return from_pins(warp, amount, extent);
  if (has_landmarks(warp.type))
    return warp.pairs.empty() ? std::nullopt : std::optional(from_landmarks(warp, amount, extent));
  const WarpStep step = analytic_step(warp, amount, source.to_world((to_glm(source.size) - 1.0) / 2.0));
  if (abs(step.amount) < 1e-9F) return std::nullopt;
  extent = analytic_bounds(step, extent);
  return step;
}

WarpStep WarpBuilder::upload(WarpStep step, std::span<const Float3> knots, std::span<const Float3> weights) {
  host_knots_.assign(knots.begin(), knots.end());
  host_weights_.assign(weights.begin(), weights.end());
  knots_.upload(knots);
  weights_.upload(weights);
  step.knots = knots_.data();
  step.weights = weights_.data();
  return step;
}

WarpStep WarpBuilder::fill_grid(const GivenWarp& given, bool forward, const NodeGrid& nodes, const Box& extent) {
  grid_.resize(cell_count(nodes.nodes));
  residual_.fill_bytes(0);
  launch(grid_.device(), over(nodes.nodes),
         FillGrid{given, forward, narrow(nodes.to_world()), nodes.nodes, grid_.data(), vec_cast<float>(extent.low),
                  vec_cast<float>(extent.high), residual_.data()});
  if (forward) inversion_residual = residual_.download()[0] * static_cast<double>(FillGrid::residual_unit);
  return grid_step(nodes);
}

WarpStep WarpBuilder::grid_step(const NodeGrid& nodes) {
  node_spacing = nodes.spacing;
  return {.kind = WarpKind::grid,
          .frame = narrow(inverse(nodes.to_world())),
          .weights = grid_.data(),
          .nodes = nodes.nodes};
}

WarpStep WarpBuilder::from_landmarks(const Warp& warp, double amount, Box& extent) {
  const Box before = extent;
  const Constraints wanted = constraints_of(warp.pairs, amount, warp.forward);
  double farthest = 0;
  for (const glm::dvec3& move : wanted.moves) farthest = max(farthest, length(move));
  // The grid must hold the landmarks too, even those beside the material.
  const auto nodes_for = [&](Box box) {
    for (const Landmark& pair : warp.pairs) {
      for (const glm::dvec3& end : {to_glm(pair.source), mix(to_glm(pair.source), to_glm(pair.target), amount)})
        box.add(end);
    }
    return nodes_over(box, warp.grid.value_or(usual_nodes));
  };

  WarpStep step;
  Spline spline;
  if (warp.type == WarpType::tps) {
    spline = solve_spline(wanted);
    warning = leverage_warning(spline, before, farthest);
    extent = warp.forward
                 ? forward_bounds(GivenWarp{step_of(spline), {}}, before)
                 : deformed_bounds(step_of(spline), before, before.grown(2 * farthest + 0.15 * before.longest()));
    const bool direct = !warp.forward && !warp.grid && wanted.at.size() <= max_direct_landmarks;
    const NodeGrid nodes = nodes_for(extent);
    if (!direct && !warp.forward) spline = solve_spline(wanted, &nodes);
    step = upload(step_of(spline), spline.knots, spline.weights);
    if (!direct) step = fill_grid({step, {}}, warp.forward, nodes, before);
  } else {
    extent = before.grown(2 * farthest);
    const NodeGrid nodes = nodes_for(extent);
    const int longest = max(nodes.nodes.x, max(nodes.nodes.y, nodes.nodes.z)) - 1;
    const AffineMap to_unit = inverse(NodeGrid{nodes.first, nodes.spacing * longest, {}}.to_world());
    Lattices lattices{narrow(to_unit), nullptr, min(1 + static_cast<int>(std::log2(longest)), 7)};
    weights_.upload(solve_lattices(wanted, lattices, warp.forward ? nullptr : &nodes));
    lattices.points = weights_.data();
    step = fill_grid({{}, lattices}, warp.forward, nodes, before);
  }
  return step;
}

std::optional<WarpStep> WarpBuilder::from_pins(const Warp& warp, double amount, Box& extent) {
  if (warp.pairs.size() > max_pins) throw Error(fmt::format("there may be up to {} pins; a tps takes more", max_pins));
  const Constraints wanted = constraints_of(warp.pairs, amount, false);
  std::vector<Pin> pins;
  Box paths;
  double farthest = 0;
  int moving = 0;
  for (std::size_t i = 0; i < wanted.at.size(); ++i) {
    const bool moves = length(wanted.moves[i]) > 0;
    pins.insert(moves ? pins.begin() : pins.end(), {vec_cast<float>(wanted.at[i]), vec_cast<float>(wanted.moves[i])});
    if (!moves) continue;
    ++moving;
    paths.add(wanted.at[i]);
    paths.add(wanted.at[i] + wanted.moves[i]);
    farthest = max(farthest, length(wanted.moves[i]));
  }
  if (moving == 0) return std::nullopt;

  const Box reached = paths.grown(warp.radius);
  const int fine_enough = static_cast<int>(clamp(16 * reached.longest() / warp.radius, 32.0, 80.0));
  const NodeGrid nodes = nodes_over(reached, warp.grid.value_or(fine_enough));
  const int steps = static_cast<int>(min(4 + 8 * farthest / warp.radius, 32.0));
  pins_.upload(pins);
  grid_.resize(cell_count(nodes.nodes));
  launch(grid_.device(), over(nodes.nodes),
         FlowFromPins{pins_.data(), static_cast<int>(pins.size()), moving, static_cast<float>(warp.radius), steps,
                      narrow(nodes.to_world()), nodes.nodes, grid_.data()});
  const Box farthest_out = extent.grown(1.5 * farthest);
  extent.add(glm::max(reached.low, farthest_out.low));
  extent.add(glm::min(reached.high, farthest_out.high));
  return grid_step(nodes);
}

/// A linear transform is exact. Any other is sampled on a grid that holds the volume before and after it.
WarpStep WarpBuilder::from_transform(const Warp& warp, double amount, Box& extent) {
  const ItkTransform& transform = field_.transform.value();
  const AffineMap linear{glm::dmat3(1) + (transform.linear_part.linear - glm::dmat3(1)) * amount,
                         transform.linear_part.offset * amount};
  if (!(abs(determinant(linear.linear)) > 1e-9)) throw Error("at this amount, the transform flattens the volume");
  const Box before = extent;
  const AffineMap onward = warp.forward ? linear : inverse(linear);
  const double reach = abs(amount) * transform.reach;
  extent = {};
  for (int i = 0; i < 8; ++i)
    extent.add(onward(before.grown(reach).low + before.grown(reach).sides() * glm::dvec3(i % 2, i / 2 % 2, i >> 2)));
  if (transform.detail == 0) return upload({.kind = WarpKind::spline, .frame = narrow(inverse(onward))}, {}, {});

  Box both = extent;
  both.add(before.low);
  both.add(before.high);
  const NodeGrid nodes = nodes_over(
      both,
      warp.grid.value_or(static_cast<int>(clamp<double>(12 * both.longest() / transform.detail, usual_nodes, 128))));
  std::vector<Float3> vectors(cell_count(nodes.nodes));
  grid_.device().execute([&] {
    tbb::parallel_for(0, static_cast<int>(vectors.size()), [&](int index) {
      const glm::dvec3 place = nodes.first + to_glm(cell_at(nodes.nodes, index)) * nodes.spacing;
      vectors[index] = vec_cast<float>((transform.map(place) - place) * amount);
    });
  });
  node_spacing = nodes.spacing;
  const WarpStep step =
      upload({.kind = WarpKind::grid, .frame = narrow(inverse(nodes.to_world())), .nodes = nodes.nodes}, {}, vectors);
  return warp.forward ? fill_grid({step, {}}, true, nodes, before) : step;
}

WarpStep WarpBuilder::from_field(const Warp& warp, double amount, const WarpedGrid& source, Box& extent) {
  std::error_code missing;
  field_input_.update({warp.path, warp.space, last_write_time(warp.path, missing)},
                      [&] { field_ = load_displacements(warp.path, warp.space, source); });
  warning = field_.guess;
  if (field_.transform) return from_transform(warp, amount, extent);
  std::vector<Float3> vectors = field_.vectors;
  glm::dvec3 farthest{};
  for (Float3& vector : vectors) {
    vector = vector * static_cast<float>(amount);
    for (int axis = 0; axis < 3; ++axis) farthest[axis] = max<double>(farthest[axis], abs(vector[axis]));
  }
  const Box before = std::exchange(extent, {extent.low - farthest, extent.high + farthest});
  const WarpStep step =
      upload({.kind = WarpKind::grid, .frame = narrow(inverse(field_.to_world)), .nodes = field_.size}, {}, vectors);
  node_spacing = std::ranges::max(to_vector(column_lengths(field_.to_world.linear)));
  if (!warp.forward && !warp.grid) return step;
  return fill_grid({step, {}}, warp.forward,
                   nodes_over(extent, warp.grid.value_or(
                                          clamp(static_cast<int>(extent.longest() / node_spacing), usual_nodes, 128))),
                   before);
}

}  // namespace burin
