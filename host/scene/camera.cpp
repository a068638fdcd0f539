#include "host/scene/camera.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "host/base/vectors.h"

namespace burin {
namespace {

struct NamedView {
  std::string_view name, alias;
  ViewAngles angles;
};

constexpr std::array<NamedView, 6> named_views{{{"front", "anterior", {0, 0}},
                                                {"back", "posterior", {180, 0}},
                                                {"left", "left", {-90, 0}},
                                                {"right", "right", {90, 0}},
                                                {"top", "superior", {180, 90}},
                                                {"bottom", "inferior", {0, -90}}}};

constexpr ViewAngles three_quarter{-35, 10};

double distance_of(const Camera& camera) { return length(to_glm(camera.target) - to_glm(camera.eye)); }

/// The direction in which some points spread most, if they are over twice as long that way as they are wide.
std::optional<glm::dvec3> long_axis(std::span<const glm::dvec3> points) {
  glm::dvec3 mean{0};
  for (const glm::dvec3& point : points) mean += point / static_cast<double>(points.size());
  glm::dmat3 spread{0};
  glm::dvec3 axis{0};
  for (const glm::dvec3& point : points) {
    spread += glm::outerProduct(point - mean, point - mean);
    if (dot(point - mean, point - mean) > dot(axis, axis)) axis = point - mean;
  }
  if (!(length(axis) > 0)) return std::nullopt;
  for (int i = 0; i < 16; ++i) axis = normalize(spread * axis);
  glm::dvec2 ends{0};
  double radius = 0;
  for (const glm::dvec3& point : points) {
    const double along = dot(point - mean, axis);
    ends = {min(ends.x, along), max(ends.y, along)};
    radius = max(radius, length(point - mean - along * axis));
  }
  return ends.y - ends.x > 4 * radius ? std::optional(axis) : std::nullopt;
}

}  // namespace

Words view_names() {
  Words names;
  for (const NamedView& view : named_views) names.push_back(view.name);
  return names;
}

ViewAngles parse_view(const std::string& view) {
  if (view.empty()) return three_quarter;
  for (const NamedView& named : named_views) {
    if (lower_case(view) == named.name || lower_case(view) == named.alias) return named.angles;
  }
  if (const auto numbers = parse_numbers(view, ',', 2))
    return {std::fmod(numbers->at(0), 360), std::fmod(numbers->at(1), 360)};
  throw Error(
      fmt::format(R"(unknown view "{}"; use {}, or AZIMUTH,ELEVATION in degrees)", view, list_of(view_names())));
}

ViewAngles telling_view(std::span<const glm::dvec3> points) {
  // The area of the hull's shadow is about that of the polygon between eight of its tangents.
  const std::size_t stride = points.size() / 4000 * 8 + 1;
  const auto area_from = [&](const ViewAngles& angles) {
    constexpr int sides = 8;
    const glm::dmat3 axes = view_axes(camera_from(angles));
    double least = 1e300;
    std::array<double, sides> widths{};
    for (int i = 0; i < sides; ++i) {
      const glm::dvec3 way = axes * glm::dvec3{std::cos(pi * i / sides), std::sin(pi * i / sides), 0};
      glm::dvec2 span{1e300, -1e300};
      for (std::size_t k = 0; k < points.size(); k += stride)
        span = {min(span.x, dot(points[k], way)), max(span.y, dot(points[k], way))};
      widths.at(i) = span.y - span.x;
    }
    for (int i = 0; i < sides / 2; ++i) least = min(least, widths.at(i) * widths.at(i + sides / 2));
    return least;
  };
  std::vector<std::pair<ViewAngles, double>> views;
  double largest = 0;
  for (const double elevation : {three_quarter.elevation, 30.0}) {
    for (const double azimuth : {three_quarter.azimuth, -55.0, -15.0, -75.0, 15.0, 35.0, 55.0}) {
      views.emplace_back(ViewAngles{azimuth, elevation}, area_from({azimuth, elevation}));
      largest = max(largest, views.back().second);
    }
  }
  // A long thing's ends add to its area from any side, so it is judged by the share of its length that shows.
  if (const std::optional<glm::dvec3> axis = long_axis(points)) {
    const auto shown = [&](const ViewAngles& angles) {
      return length(cross(*axis, view_axes(camera_from(angles))[2]));
    };
    const auto side = std::ranges::find_if(
        views, [&](const auto& view) { return shown(view.first) > 0.9 && view.second >= 0.68 * largest; });
    if (shown(three_quarter) < 0.75 && side != views.end()) return side->first;
  }
  if (!(views[0].second < 0.68 * largest)) return three_quarter;
  return std::ranges::find_if(views, [&](const auto& view) { return view.second >= 0.9 * largest; })->first;
}

Camera camera_from(const ViewAngles& angles) {
  const glm::dvec3 level{std::sin(radians(angles.azimuth)), std::cos(radians(angles.azimuth)), 0};
  const glm::dvec3 zenith{0, 0, 1};
  const double cosine = std::cos(radians(angles.elevation));
  const double sine = std::sin(radians(angles.elevation));
  return {.eye = to_vector((level * cosine + zenith * sine) * 500.0),
          .up = to_vector(cosine > 0.1 ? zenith : zenith * cosine - level * sine),
          .fov = 18};
}

glm::dmat3 view_axes(const Camera& camera) {
  const glm::dvec3 forward = normalize(to_glm(camera.target) - to_glm(camera.eye));
  const glm::dvec3 right = normalize(cross(forward, to_glm(camera.up)));
  return {right, cross(forward, right), forward};
}

Camera fit_camera(Camera camera, const std::array<int, 2>& size, std::span<const glm::dvec3> points) {
  constexpr double filled = 0.96;
  const glm::dmat3 axes = view_axes(camera);
  const double aspect = static_cast<double>(size[0]) / size[1];
  const double rise = camera.height ? 0 : filled * std::tan(radians(camera.fov) / 2);
  const glm::dvec3 slope{rise * aspect, rise, 0};

  // Slide each face of the frustum inward until it touches a point.
  glm::dvec3 low{1e30, 1e30, 1e30};
  glm::dvec3 high = -low;
  for (const glm::dvec3& point : points) {
    const glm::dvec3 p = point * axes;
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = min(low[axis], p[axis] + slope[axis] * p.z);
      high[axis] = max(high[axis], p[axis] - slope[axis] * p.z);
    }
  }
  const glm::dvec3 middle = (low + high) * 0.5;
  const glm::dvec3 span = high - low;
  double eye_depth = low.z - length(span);
  if (camera.height) {
    camera.height = max(span.y, span.x / aspect) / filled;
  } else {
    eye_depth = min(min(-span.x / (2 * slope.x), -span.y / (2 * slope.y)), low.z - 0.1 * span.z);
  }
  camera.eye = to_vector(axes * glm::dvec3{middle.x, middle.y, eye_depth});
  camera.target = to_vector(axes * middle);
  return camera;
}

Camera orbit(Camera camera, const glm::dvec3& axis, double degrees) {
  const glm::dvec3 target = to_glm(camera.target);
  const glm::dmat3 turn = rotation(axis, radians(degrees));
  camera.eye = to_vector(target + turn * (to_glm(camera.eye) - target));
  camera.up = to_vector(turn * to_glm(camera.up));
  return camera;
}

double pixel_at_target(const Camera& camera, const std::array<int, 2>& size) {
  return camera.height.value_or(2 * distance_of(camera) * std::tan(radians(camera.fov) / 2)) / size[1];
}

Projection project(const Camera& camera, const std::array<int, 2>& size) {
  const double pixel = pixel_at_target(camera, size);
  return {.eye = float3_of(camera.eye),
          .to_view = narrow({glm::transpose(view_axes(camera))}).linear,
          .middle = {0.5F * to_float(size[0]), 0.5F * to_float(size[1])},
          .pixel_at_eye = static_cast<float>(camera.height ? pixel : 0),
          .pixel_per_depth = static_cast<float>(camera.height ? 0 : pixel / distance_of(camera))};
}

}  // namespace burin
