// The transform files of ITK, ANTs and 3D Slicer: text, or MATLAB's level 4.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "host/base/vectors.h"

namespace burin {

/// It takes a place in the result back to its source, in RAS.
struct ItkTransform {
  std::function<glm::dvec3(const glm::dvec3&)> map;
  AffineMap linear_part;  ///< All of it, if `detail` is 0.
  double detail = 0;      ///< The least distance between control points, in millimetres.
  double reach = 0;       ///< How far it may stray from its linear part.
};

[[nodiscard]] bool is_itk_transform(std::string_view start);
[[nodiscard]] ItkTransform parse_itk_transform(std::string_view bytes);

}  // namespace burin
