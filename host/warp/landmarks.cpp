#include "host/warp/landmarks.h"

#include <burin/error.h>
#include <fmt/format.h>

#include <Eigen/LU>
#include <unordered_map>

#include "host/base/vectors.h"
#include "host/scene/keys.h"

namespace burin {

void load_landmark_files(Warp& warp) {
  if (warp.sources.empty() && warp.targets.empty()) return;
  const std::vector<NamedPoint> sources = load_points(warp.sources);
  const std::vector<NamedPoint> targets = load_points(warp.targets);
  if (sources.size() != targets.size() || sources.size() + warp.pairs.size() > max_landmarks) {
    throw Error(fmt::format("{} has {} points and {} has {}; they must be as many, and at most {}",
                            warp.sources.string(), sources.size(), warp.targets.string(), targets.size(),
                            max_landmarks));
  }
  for (std::size_t i = 0; i < sources.size(); ++i)
    warp.pairs.push_back({sources[i].position, targets[i].position, sources[i].label});
  warp.sources = warp.targets = "";
}

Constraints constraints_of(const std::vector<Landmark>& pairs, double amount, bool forward) {
  constexpr double same_mm = 1e-3;
  Constraints constraints;
  std::vector<std::size_t> kept;
  const auto name = [&](std::size_t i) {
    return fmt::format("pairs[{}]{}", i, pairs[i].label.empty() ? "" : " (" + pairs[i].label + ")");
  };
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const glm::dvec3 way = (to_glm(pairs[i].target) - to_glm(pairs[i].source)) * amount;
    const glm::dvec3 at = to_glm(pairs[i].source) + way * (forward ? 0.0 : 1.0);
    const glm::dvec3 move = forward ? way : -way;
    std::size_t twin = 0;
    while (twin < kept.size() && length(constraints.at[twin] - at) > same_mm) ++twin;
    if (twin == kept.size()) {
      kept.push_back(i);
      constraints.at.push_back(at);
      constraints.moves.push_back(move);
    } else if (length(constraints.moves[twin] - move) > 2 * same_mm) {
      throw Error(fmt::format("{} and {} have the same {}, [{:g}], and different {}s", name(kept[twin]), name(i),
                              forward ? "source" : "target", fmt::join(to_vector(at), ", "),
                              forward ? "target" : "source"));
    }
  }
  return constraints;
}

Spline solve_spline(const Constraints& constraints, const NodeGrid* through) {
  const auto& [at, moves] = constraints;
  const auto count = std::ssize(at);
  glm::dvec3 centre{};
  double scale = 1e-3;
  for (const glm::dvec3& point : at) centre = centre + point * (1.0 / static_cast<double>(count));
  for (const glm::dvec3& point : at) scale = max(scale, length(point - centre));

  Eigen::MatrixXd system = Eigen::MatrixXd::Zero(count + 4, count + 4);
  Eigen::MatrixXd wanted = Eigen::MatrixXd::Zero(count + 4, 3);
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      const auto kernel = [&](const glm::dvec3& p) { return length(p - at[j]) / scale; };
      system(i, j) = through != nullptr ? through->interpolate(at[i], kernel) : kernel(at[i]);
    }
    system(i, count + 3) = system(count + 3, i) = 1;
    for (int axis = 0; axis < 3; ++axis) {
      system(i, count + axis) = system(count + axis, i) = (at[i] - centre)[axis] / scale;
      wanted(i, axis) = moves[i][axis];
    }
  }
  // A faint cost on the linear part sets to zero whatever of it the points do not decide.
  for (int axis = 0; axis < 3; ++axis) system(count + axis, count + axis) = 1e-7;
  const Eigen::MatrixXd solved = system.partialPivLu().solve(wanted);
  if (!solved.allFinite()) throw Error("the landmarks lie too close together for the control grid; use a finer one");

  const auto row = [&](std::ptrdiff_t i) { return glm::dvec3{solved(i, 0), solved(i, 1), solved(i, 2)}; };
  const glm::dmat3 jacobian =
      glm::dmat3{row(count) * (1 / scale), row(count + 1) * (1 / scale), row(count + 2) * (1 / scale)};
  Spline spline{narrow({jacobian + glm::dmat3(1), row(count + 3) - jacobian * centre}), {}, {}};
  for (int i = 0; i < count; ++i) {
    spline.knots.push_back(vec_cast<float>(at[i]));
    spline.weights.push_back(vec_cast<float>(row(i) * (1 / scale)));
  }
  return spline;
}

std::vector<Float3> solve_lattices(const Constraints& constraints, Lattices shape, const NodeGrid* through) {
  std::vector<Float3> points(Lattices::first_point(shape.levels));
  shape.points = points.data();
  const auto displacement = [&](const glm::dvec3& p) { return to_glm(shape.displacement(vec_cast<float>(p))); };
  // Each level fits what the coarser ones left. Further passes take up what the finest cannot at once.
  constexpr int finest_passes = 40;
  for (int pass = 0; pass < shape.levels + finest_passes; ++pass) {
    const int level = min(pass, shape.levels - 1);
    std::unordered_map<int, std::pair<Float3, float>> votes;
    double worst = 0;
    for (std::size_t i = 0; i < constraints.at.size(); ++i) {
      const glm::dvec3& at = constraints.at[i];
      const glm::dvec3 miss =
          constraints.moves[i] -
          (through != nullptr && pass >= shape.levels ? through->interpolate(at, displacement) : displacement(at));
      worst = max(worst, length(miss));
      float squares = 0;
      shape.for_each_point(level, vec_cast<float>(at),
                           [&](int /*index*/, float weight) { squares += weight * weight; });
      shape.for_each_point(level, vec_cast<float>(at), [&](int index, float weight) {
        auto& [sum, total] = votes[index];
        sum = sum + vec_cast<float>(miss) * (weight * weight * weight / squares);
        total += weight * weight;
      });
    }
    if (pass >= shape.levels && worst < 1e-3) break;
    for (const auto& [index, vote] : votes) points[index] = points[index] + vote.first * (1 / (vote.second + 1e-20F));
  }
  return points;
}

}  // namespace burin
