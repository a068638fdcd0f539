// Between the library's values and NumPy arrays. All of these need the GIL.
#pragma once

#include <burin/burin.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

namespace burin::python {

namespace py = pybind11;

/// Any array that converts, in C's order.
template <class T>
using Dense = py::array_t<T, py::array::c_style | py::array::forcecast>;

/// An array that takes over a vector's memory.
template <class T>
py::array_t<T> array_of(std::vector<T> items, std::vector<py::ssize_t> shape) {
  auto owned = std::make_unique<std::vector<T>>(std::move(items));
  const py::capsule owner(owned.get(), [](void* own) { delete static_cast<std::vector<T>*>(own); });
  return py::array_t<T>(std::move(shape), owned.release()->data(), owner);
}

/// Names and messages come from files, and need not be UTF-8.
[[nodiscard]] py::str text_of(const std::string& bytes);

/// Height × width × 4.
[[nodiscard]] py::array_t<std::uint8_t> pixels_of(Picture picture);
[[nodiscard]] Picture picture_of(const Dense<std::uint8_t>& pixels);
/// Height × width, and × channels if there are several.
[[nodiscard]] py::array_t<float> array_of(FloatImage image);
[[nodiscard]] py::array_t<double> array_of(const std::vector<Vector>& points);
[[nodiscard]] std::vector<Vector> points_of(const Dense<double>& array);

/// The arguments of burin.Layer for each, as a dict.
[[nodiscard]] py::list list_of_layers(const std::vector<StrokeLayer>& layers);
/// From objects that have a burin.Layer's attributes.
[[nodiscard]] std::vector<StrokeLayer> layers_of(const py::iterable& layers);

}  // namespace burin::python
