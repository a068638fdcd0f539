#include "host/warp/stages.h"

#include <utility>

#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"

namespace burin {
namespace {

/// Up to here, evaluating a spline outright is no slower than reading a grid, and it is exact.
constexpr std::size_t most_direct_landmarks = 40;
constexpr int usual_nodes = 48;

/// Rigid. One of the two directions is kept as it is, and the other is made square to it.
Affine<float> frame_of(const Double3& centre, Double3 x, Double3 z, bool keep_x) {
  Double3& kept = keep_x ? x : z;
  Double3& other = keep_x ? z : x;
  kept = normalize(kept);
  if (length(cross(kept, normalize(other))) < 1e-6) other = abs(kept.y) < 0.7 ? Double3{0, 1, 0} : Double3{0, 0, 1};
  other = normalize(other - kept * dot(other, kept));
  const Mat3<double> axes{x, cross(z, x), z};
  return narrow({axes, -(axes * centre)});
}

WarpStage analytic_stage(const Warp& warp, double amount, const Double3& middle) {
  const Double3 centre = warp.center ? double3(*warp.center) : middle;
  const auto stage = [&](StageKind kind, double how_much, double size = 1) {
    return WarpStage{kind, frame_of(centre, double3(warp.direction), double3(warp.axis), kind == StageKind::split),
                     static_cast<float>(how_much), static_cast<float>(size)};
  };
  const double angle = radians(warp.angle) * amount;
  switch (warp.type) {
    case WarpType::sine: return stage(StageKind::sine, warp.amplitude * amount, warp.wavelength);
    case WarpType::twist: return stage(StageKind::twist, angle / warp.length);
    case WarpType::bend: return stage(StageKind::bend, angle / warp.length);
    case WarpType::fisheye: return stage(StageKind::fisheye, std::pow(warp.magnification, amount), warp.radius);
    case WarpType::split: return stage(StageKind::split, max(warp.gap * amount, 0.0));
    case WarpType::leafer: return stage(StageKind::leafer, clamp(angle, 0.0, radians(180)));
    case WarpType::peel: return stage(StageKind::peel, clamp(angle, 0.0, radians(180)), warp.radius);
    default:
      return {StageKind::shift, frame_of({}, double3(warp.offset), {0, 0, 1}, true),
              static_cast<float>(length(double3(warp.offset)) * amount)};
  }
}

Box analytic_bounds(const WarpStage& stage, const Box& matter) {
  const Double3 way = vec_cast<double>(stage.frame.linear.x * stage.amount);
  const Double3 centre = vec_cast<double>(inverse(stage.frame).offset);
  Box box = matter;
  if (stage.kind == StageKind::shift) return {matter.low + way, matter.high + way};
  if (stage.kind == StageKind::sine || stage.kind == StageKind::split) {
    for (const double share : {-1, 1}) {
      for (const Double3& corner : {matter.low, matter.high})
        box.add(corner + way * (stage.kind == StageKind::split ? share / 2 : share));
    }
    return box;
  }
  const double reach = length(matter.middle() - centre) + length(matter.sides()) / 2;
  return deformed_bounds(
      stage, matter,
      stage.kind == StageKind::fisheye ? matter.grown(0.3 * stage.size) : Box{centre, centre}.grown(1.2 * reach));
}

NodeGrid nodes_over(const Box& box, int count) {
  // One more node all round, for the differences that give the derivatives.
  const double spacing = box.longest() / (count - 1);
  const auto nodes = [&](double side) { return static_cast<int>(std::ceil(side / spacing - 1e-6)) + 3; };
  return {box.grown(spacing).low, spacing, {nodes(box.sides().x), nodes(box.sides().y), nodes(box.sides().z)}};
}

WarpStage stage_of(const Spline& spline) {
  return {.kind = StageKind::spline,
          .frame = spline.affine,
          .knots = spline.knots.data(),
          .weights = spline.weights.data(),
          .count = static_cast<int>(spline.knots.size())};
}

}  // namespace

WarpStage clip_stage(const Slice& slice) {
  return {StageKind::clip, frame_of(double3(slice.point), {1, 0, 0}, double3(slice.normal), false)};
}

std::optional<WarpStage> StageMaker::make(const Warp& warp, double amount, const Double3& middle, Box& matter) {
  residuals.assign(warp.pairs.size(), 0);
  inversion_residual = node_spacing = 0;
  if (amount == 0) return std::nullopt;
  if (warp.type == WarpType::field) return from_field(warp, amount, matter);
  if (warp.type >= WarpType::tps)
    return warp.pairs.empty() ? std::nullopt : std::optional(from_landmarks(warp, amount, matter));
  const WarpStage stage = analytic_stage(warp, amount, middle);
  if (abs(stage.amount) < 1e-9F) return std::nullopt;
  matter = analytic_bounds(stage, matter);
  return stage;
}

WarpStage StageMaker::upload(WarpStage stage, std::span<const Float3> knots, std::span<const Float3> weights) {
  knots_.upload(knots);
  weights_.upload(weights);
  stage.knots = knots_.data();
  stage.weights = weights_.data();
  return stage;
}

WarpStage StageMaker::fill_grid(const GivenWarp& given, bool forward, const NodeGrid& nodes, const Box& matter) {
  grid_.resize(cell_count(nodes.nodes));
  residual_.fill_bytes(0);
  launch(grid_.device(), over(nodes.nodes),
         FillGrid{given, forward, narrow(nodes.to_world()), nodes.nodes, grid_.data(), vec_cast<float>(matter.low),
                  vec_cast<float>(matter.high), residual_.data()});
  if (forward) inversion_residual = residual_.download()[0] * static_cast<double>(FillGrid::residual_unit);
  node_spacing = nodes.spacing;
  return {.kind = StageKind::grid,
          .frame = narrow(inverse(nodes.to_world())),
          .weights = grid_.data(),
          .nodes = nodes.nodes};
}

WarpStage StageMaker::from_landmarks(const Warp& warp, double amount, Box& matter) {
  const Box before = matter;
  const Constraints wanted = constraints_of(warp.pairs, amount, warp.forward);
  double farthest = 0;
  for (const Double3& move : wanted.moves) farthest = max(farthest, length(move));
  // The grid must hold the landmarks too, even those beside the matter.
  const auto nodes_for = [&](Box box) {
    for (const Landmark& pair : warp.pairs) {
      for (const Double3& end : {double3(pair.source), mix(double3(pair.source), double3(pair.target), amount)})
        box.add(end);
    }
    return nodes_over(box, warp.grid.value_or(usual_nodes));
  };

  WarpStage stage;
  Spline spline;
  if (warp.type == WarpType::tps) {
    spline = solve_spline(wanted);
    matter = warp.forward
                 ? forward_bounds(GivenWarp{stage_of(spline), {}}, before)
                 : deformed_bounds(stage_of(spline), before, before.grown(2 * farthest + 0.15 * before.longest()));
    const bool direct = !warp.forward && !warp.grid && wanted.at.size() <= most_direct_landmarks;
    const NodeGrid nodes = nodes_for(matter);
    if (!direct && !warp.forward) spline = solve_spline(wanted, &nodes);
    stage = upload(stage_of(spline), spline.knots, spline.weights);
    if (!direct) stage = fill_grid({stage, {}}, warp.forward, nodes, before);
  } else {
    matter = before.grown(2 * farthest);
    const NodeGrid nodes = nodes_for(matter);
    const int longest = max(nodes.nodes.x, max(nodes.nodes.y, nodes.nodes.z)) - 1;
    const Affine<double> to_unit = inverse(NodeGrid{nodes.first, nodes.spacing * longest, {}}.to_world());
    Lattices lattices{narrow(to_unit), nullptr, min(1 + static_cast<int>(std::log2(longest)), 7)};
    weights_.upload(solve_lattices(wanted, lattices, warp.forward ? nullptr : &nodes));
    lattices.points = weights_.data();
    stage = fill_grid({{}, lattices}, warp.forward, nodes, before);
  }

  // The residuals are those of what the kernels will evaluate.
  WarpStage on_host = stage.kind == StageKind::spline ? stage_of(spline) : stage;
  const std::vector<Float3> displacements = stage.kind == StageKind::grid ? grid_.download() : std::vector<Float3>{};
  if (stage.kind == StageKind::grid) on_host.weights = displacements.data();
  for (std::size_t i = 0; i < warp.pairs.size(); ++i) {
    const Double3 source = double3(warp.pairs[i].source);
    residuals[i] = length(
        vec_cast<double>(GivenWarp{on_host, {}}(vec_cast<float>(mix(source, double3(warp.pairs[i].target), amount)))) -
        source);
  }
  return stage;
}

WarpStage StageMaker::from_field(const Warp& warp, double amount, Box& matter) {
  std::error_code missing;
  field_input_.update({warp.path, warp.space, last_write_time(warp.path, missing)},
                      [&] { field_ = load_displacements(warp.path, warp.space); });
  std::vector<Float3> vectors = field_.vectors;
  Double3 farthest;
  for (Float3& vector : vectors) {
    vector = vector * static_cast<float>(amount);
    for (int axis = 0; axis < 3; ++axis) farthest[axis] = max<double>(farthest[axis], abs(vector[axis]));
  }
  const Box before = std::exchange(matter, {matter.low - farthest, matter.high + farthest});
  const WarpStage stage =
      upload({.kind = StageKind::grid, .frame = narrow(inverse(field_.to_world)), .nodes = field_.size}, {}, vectors);
  const Mat3<double> columns = transpose(field_.to_world.linear);
  node_spacing = max(length(columns.x), max(length(columns.y), length(columns.z)));
  if (!warp.forward && !warp.grid) return stage;
  return fill_grid({stage, {}}, warp.forward,
                   nodes_over(matter, warp.grid.value_or(
                                          clamp(static_cast<int>(matter.longest() / node_spacing), usual_nodes, 128))),
                   before);
}

}  // namespace burin
