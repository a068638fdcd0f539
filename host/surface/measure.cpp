#include "host/surface/measure.h"

#include <fmt/format.h>

#include <cmath>

#include "host/base/text.h"
#include "host/base/vectors.h"
#include "host/base/words.h"
#include "host/surface/geodesic.h"
#include "host/surface/particle_grid.h"

namespace burin {
namespace {

/// The way that a leg sets off from its first point. A path over a surface wavers, so it is taken over a few points.
template <class Points>
glm::dvec3 setting_off(const Points& first, const Points& end) {
  return to_glm(*(first + min<std::ptrdiff_t>(end - first - 1, 4))) - to_glm(*first);
}

}  // namespace

Measurement measure_path(Device& device, const Isosurface& surface, const std::vector<Vector>& corners, PathKind path) {
  if (corners.size() < 2) throw Error("a measurement needs at least two points");
  Measurement result{.corners = corners};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    about(fmt::format("point {}", i + 1), [&] {
      if (!std::isfinite(length(float3_of(corners[i])))) throw Error("it is not finite");
      if (path == PathKind::surface)
        result.corners[i] = to_vector(particle_at(device, surface, corners[i], {}, 12 * surface.voxel_mm).at);
    });
  }
  result.points = {result.corners[0]};
  std::vector<Vector> before;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    std::vector<Vector> leg{result.corners[i - 1], result.corners[i]};
    if (path == PathKind::surface && leg[0] != leg[1]) {
      const std::vector<Float3> points = shortest_path(device, surface, float3_of(leg[0]), float3_of(leg[1]));
      if (points.empty()) {
        throw Error(
            fmt::format("points {} and {}, [{:g}] and [{:g}], lie on parts of the surface that are not connected", i,
                        i + 1, fmt::join(corners[i - 1], ", "), fmt::join(corners[i], ", ")));
      }
      leg.clear();
      for (const Float3& point : points) leg.push_back(to_vector(point));
    }
    double& sum = result.lengths.emplace_back();
    for (std::size_t k = 1; k < leg.size(); ++k) sum += length(to_glm(leg[k]) - to_glm(leg[k - 1]));
    result.length += sum;
    result.points.insert(result.points.end(), leg.begin() + 1, leg.end());
    if (i > 1) {
      const glm::dvec3 back = setting_off(before.rbegin(), before.rend());
      const glm::dvec3 onward = setting_off(leg.begin(), leg.end());
      result.angles.push_back(std::atan2(length(cross(back, onward)), dot(back, onward)) / radians(1));
    }
    before = leg;
  }
  return result;
}

std::string measurements_csv(const std::vector<NamedMeasurement>& named) {
  std::string csv = "name,point,x,y,z,segment_mm,total_mm,angle_degrees\n";
  for (const auto& [name, measured, problem] : named) {
    if (!problem.empty()) continue;
    double total = 0;
    for (std::size_t i = 0; i < measured.corners.size(); ++i) {
      const double segment = i > 0 ? measured.lengths[i - 1] : 0;
      total += segment;
      csv += fmt::format("{},{},{:.4f},{:.4f},{:.4f},{}\n", csv_text(name), i + 1, fmt::join(measured.corners[i], ","),
                         segment, total,
                         i > 0 && i <= measured.angles.size() ? fmt::format("{:.2f}", measured.angles[i - 1]) : "");
    }
  }
  return csv;
}

}  // namespace burin
