#include "host/warp/itk_transform.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <sstream>

#include "host/base/text.h"
#include "host/input/matlab_file.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

/// One transform as a file has it, in LPS.
struct StoredTransform {
  std::string name;
  std::vector<double> parameters, fixed;
};

std::vector<StoredTransform> stored_in_text(std::string_view bytes) {
  std::vector<StoredTransform> all;
  std::istringstream lines(decode_text(bytes));
  for (std::string line; std::getline(lines, line);) {
    const std::string key = trimmed(line.substr(0, line.find(':')));
    const std::string value = trimmed(line.substr(line.find(':') + 1));
    if (key == "Transform") all.push_back({value, {}, {}});
    if (all.empty() || (key != "Parameters" && key != "FixedParameters")) continue;
    std::vector<double>& numbers = key == "Parameters" ? all.back().parameters : all.back().fixed;
    numbers = numbers_in(value);
    if (numbers.empty() && !value.empty()) throw Error(fmt::format("its {} are not all numbers", key));
  }
  return all;
}

/// Each transform's parameters are followed by its fixed ones.
std::vector<StoredTransform> stored_in_matlab(std::string_view bytes) {
  std::vector<StoredTransform> all;
  for (MatlabMatrix& matrix : parse_matlab(bytes)) {
    if (!std::ranges::all_of(matrix.numbers, [](double x) { return std::isfinite(x); }))
      throw Error("its parameters are not all finite");
    if (matrix.name != "fixed") {
      all.push_back({matrix.name, std::move(matrix.numbers), {}});
    } else if (!all.empty()) {
      all.back().fixed = std::move(matrix.numbers);
    }
  }
  return all;
}

glm::dvec3 triple_at(const std::vector<double>& numbers, std::size_t first) {
  if (first + 3 > numbers.size()) throw Error("it has too few parameters");
  return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

glm::dmat3 rows_at(const std::vector<double>& numbers, std::size_t first) {
  return glm::transpose(
      glm::dmat3{triple_at(numbers, first), triple_at(numbers, first + 3), triple_at(numbers, first + 6)});
}

glm::dmat3 versor_matrix(const glm::dvec3& versor) {
  return length(versor) > 0 ? rotation(normalize(versor), 2 * std::asin(min(length(versor), 1.0))) : glm::dmat3(1);
}

AffineMap linear_map(const std::string& kind, const StoredTransform& stored) {
  const std::vector<double>& p = stored.parameters;
  const glm::dvec3 centre = stored.fixed.empty() ? glm::dvec3{} : triple_at(stored.fixed, 0);
  const auto about_centre = [&](const glm::dmat3& matrix, const glm::dvec3& shift) {
    return AffineMap{matrix, centre + shift - matrix * centre};
  };
  if (kind == "IdentityTransform") return {};
  if (kind == "TranslationTransform") return {glm::dmat3(1), triple_at(p, 0)};
  if (kind == "AffineTransform" || kind == "MatrixOffsetTransformBase" || kind == "Rigid3DTransform")
    return about_centre(rows_at(p, 0), triple_at(p, 9));
  if (kind == "ScaleTransform") return about_centre(diagonal_matrix(triple_at(p, 0)), {});
  if (kind == "VersorTransform") return about_centre(versor_matrix(triple_at(p, 0)), {});
  if (kind == "VersorRigid3DTransform") return about_centre(versor_matrix(triple_at(p, 0)), triple_at(p, 3));
  if (kind == "Similarity3DTransform")
    return about_centre(versor_matrix(triple_at(p, 0)) * triple_at(p, 4).z, triple_at(p, 3));
  // ITK adds the scales to the rotation's diagonal.
  if (kind == "ScaleVersor3DTransform")
    return about_centre(versor_matrix(triple_at(p, 0)) + diagonal_matrix(triple_at(p, 6) - 1.0), triple_at(p, 3));
  // It adds the skews to the other entries, row by row.
  if (kind == "ScaleSkewVersor3DTransform") {
    const glm::dvec3 scale = triple_at(p, 6) - 1.0;
    const glm::dvec3 first = triple_at(p, 9);
    const glm::dvec3 last = triple_at(p, 12);
    const glm::dmat3 added = rows_at({scale.x, first.x, first.y, first.z, scale.y, last.x, last.y, last.z, scale.z}, 0);
    return about_centre(versor_matrix(triple_at(p, 0)) + added, triple_at(p, 3));
  }
  if (kind == "ComposeScaleSkewVersor3DTransform") {
    const glm::dvec3 skew = triple_at(p, 9);
    return about_centre(versor_matrix(triple_at(p, 0)) * diagonal_matrix(triple_at(p, 6)) *
                            rows_at({1, skew.x, skew.y, 0, 1, skew.z, 0, 0, 1}, 0),
                        triple_at(p, 3));
  }
  if (kind != "Euler3DTransform")
    throw Error(
        "Burin does not know this kind; turn it into a displacement field, as SimpleITK's TransformToDisplacementField "
        "does");
  const glm::dvec3 angles = triple_at(p, 0);
  const glm::dmat3 x = rotation(glm::dvec3{1, 0, 0}, angles.x);
  const glm::dmat3 y = rotation(glm::dvec3{0, 1, 0}, angles.y);
  const glm::dmat3 z = rotation(glm::dvec3{0, 0, 1}, angles.z);
  return about_centre(stored.fixed.size() > 3 && stored.fixed[3] != 0 ? z * y * x : z * x * y, triple_at(p, 3));
}

/// A cubic B-spline, whose coefficients come one axis after another; or a trilinear field of vectors. Beyond its grid
/// it moves nothing.
class GridTransform {
 public:
  GridTransform(const StoredTransform& stored, bool is_cubic) : numbers_(stored.parameters), is_cubic_(is_cubic) {
    const glm::dvec3 size = triple_at(stored.fixed, 0);
    const AffineMap to_world{rows_at(stored.fixed, 9) * diagonal_matrix(triple_at(stored.fixed, 6)),
                             triple_at(stored.fixed, 3)};
    if (min(size.x, min(size.y, size.z)) < 1 || glm::floor(size) != size ||
        3 * size.x * size.y * size.z != static_cast<double>(numbers_.size()) ||
        !std::isnormal(determinant(to_world.linear)))
      throw Error("its grid does not fit its parameters");
    size_ = vec_cast<int>(size);
    to_node_ = inverse(to_world);
    detail = std::ranges::min(to_vector(column_lengths(to_world.linear))) * (is_cubic ? 1 : 12);
    for (const double number : numbers_) reach = max(reach, std::sqrt(3) * abs(number));
  }

  glm::dvec3 operator()(const glm::dvec3& point) const {
    const glm::dvec3 node = to_node_(point);
    const double margin = is_cubic_ ? 1 : -0.5;
    const int taps = is_cubic_ ? 4 : 2;
    std::array<std::array<double, 4>, 3> weights{};
    Int3 first;
    for (int axis = 0; axis < 3; ++axis) {
      const bool inside = node[axis] >= margin && node[axis] <= size_[axis] - 1 - margin;
      if (!inside) return point;
      const double t = node[axis] - std::floor(node[axis]);
      const double s = 1 - t;
      first[axis] = static_cast<int>(std::floor(node[axis])) - (is_cubic_ ? 1 : 0);
      weights.at(axis) = is_cubic_ ? std::array{s * s * s / 6, (4 - 6 * t * t + 3 * t * t * t) / 6,
                                                (4 - 6 * s * s + 3 * s * s * s) / 6, t * t * t / 6}
                                   : std::array{s, t, 0.0, 0.0};
    }
    glm::dvec3 moved = point;
    const std::size_t stride = is_cubic_ ? numbers_.size() / 3 : 1;
    for (int tap = 0; tap < taps * taps * taps; ++tap) {
      const Int3 own{tap % taps, tap / taps % taps, tap / (taps * taps)};
      const auto at = [&](int axis) {
        return static_cast<std::size_t>(clamp(first[axis] + own[axis], 0, size_[axis] - 1));
      };
      const std::size_t index = ((at(2) * size_.y + at(1)) * size_.x + at(0)) * (is_cubic_ ? 1 : 3);
      moved += glm::dvec3{numbers_[index], numbers_[index + stride], numbers_[index + 2 * stride]} *
               (weights[0][own.x] * weights[1][own.y] * weights[2][own.z]);
    }
    return moved;
  }

  double detail = 0, reach = 0;

 private:
  std::vector<double> numbers_;
  bool is_cubic_;
  Int3 size_;
  AffineMap to_node_;
};

AffineMap after(const AffineMap& second, const AffineMap& first) {
  return {second.linear * first.linear, second(first.offset)};
}

}  // namespace

bool is_itk_transform(std::string_view start) {
  std::string text(start);
  std::erase(text, '\0');
  return text.find("#Insight Transform File") < 8 || text.find("Transform_double_") < 64 ||
         text.find("Transform_float_") < 64 || text.find("TransformBase_") < 64;
}

ItkTransform parse_itk_transform(std::string_view bytes) {
  const bool is_text = bytes.substr(0, 4).find('#') != std::string_view::npos;
  std::vector<StoredTransform> all = is_text ? stored_in_text(bytes) : stored_in_matlab(bytes);
  const bool is_composite = !all.empty() && all[0].name.starts_with("CompositeTransform");
  if (is_composite) all.erase(all.begin());
  if (all.empty()) throw Error("it holds no transform");
  if (all.size() > 1 && !is_composite)
    throw Error(fmt::format("it holds {} separate transforms; save one, or a composite of them", all.size()));

  const AffineMap mirror{diagonal_matrix(glm::dvec3{-1, -1, 1}), {}};
  ItkTransform result{{}, mirror};
  std::vector<std::function<glm::dvec3(const glm::dvec3&)>> steps{mirror};
  for (const auto& stored : std::views::reverse(all)) {  // The last acts first.
    about(printable(stored.name), [&] {
      const std::string kind = stored.name.substr(0, stored.name.find('_'));
      if (!stored.name.ends_with("_3_3")) throw Error("it is not a transform of three dimensions, or not a cubic one");
      if (kind == "BSplineTransform" || kind == "BSplineDeformableTransform" || kind == "DisplacementFieldTransform") {
        const GridTransform grid(stored, kind != "DisplacementFieldTransform");
        result.detail = result.detail > 0 ? min(result.detail, grid.detail) : grid.detail;
        result.reach += grid.reach;
        steps.emplace_back(grid);
      } else {
        steps.emplace_back(linear_map(kind, stored));
        result.linear_part = after(linear_map(kind, stored), result.linear_part);
      }
    });
  }
  steps.emplace_back(mirror);
  result.linear_part = after(mirror, result.linear_part);
  if (!(abs(determinant(result.linear_part.linear)) > 1e-9) ||
      !(length(result.linear_part.offset) + result.reach < 1e9))
    throw Error("its matrix is singular, or its numbers are not plausible");
  result.map = [steps](glm::dvec3 point) {
    for (const auto& step : steps) point = step(point);
    return point;
  };
  return result;
}

}  // namespace burin
