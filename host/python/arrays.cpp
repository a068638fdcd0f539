#include "host/python/arrays.h"

#include <cstring>

#include "host/scene/names.h"

namespace burin::python {

py::str text_of(const std::string& bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

py::array_t<std::uint8_t> pixels_of(Picture picture) {
  return array_of(std::move(picture.rgba), {picture.size[1], picture.size[0], 4});
}

Picture picture_of(const Dense<std::uint8_t>& pixels) {
  if (pixels.ndim() != 3 || pixels.shape(2) != 4) throw Error("pixels must be an array of height × width × 4");
  return {{static_cast<int>(pixels.shape(1)), static_cast<int>(pixels.shape(0))},
          {pixels.data(), pixels.data() + pixels.size()}};
}

py::array_t<float> array_of(FloatImage image) {
  std::vector<py::ssize_t> shape{image.size[1], image.size[0]};
  if (image.channels > 1) shape.push_back(image.channels);
  return array_of(std::move(image.values), shape);
}

py::array_t<double> array_of(const std::vector<Vector>& points) {
  std::vector<double> numbers;
  for (const Vector& point : points) numbers.insert(numbers.end(), point.begin(), point.end());
  return array_of(std::move(numbers), {std::ssize(points), 3});
}

std::vector<Vector> points_of(const Dense<double>& array) {
  if (array.ndim() != 2 || array.shape(1) != 3) throw Error("points must be an array of n × 3");
  std::vector<Vector> points(array.shape(0));
  if (!points.empty()) std::memcpy(points.data(), array.data(), array.nbytes());
  return points;
}

py::list list_of_layers(const std::vector<StrokeLayer>& layers) {
  using namespace py::literals;
  py::list all;
  for (const StrokeLayer& layer : layers) {
    py::list strokes;
    for (const Stroke& stroke : layer.strokes)
      strokes.append(py::array_t<float>({std::ssize(stroke), py::ssize_t{3}}, stroke.at(0).data()));
    all.append(py::dict("kind"_a = name_of(layer.kind), "strokes"_a = strokes, "spacing"_a = layer.spacing,
                        "color"_a = py::make_tuple(layer.color[0], layer.color[1], layer.color[2]),
                        "opacities"_a = layer.opacities.empty()
                                            ? py::object(py::none())
                                            : array_of(layer.opacities, {std::ssize(layer.opacities)}),
                        "surface"_a = layer.surface, "part"_a = text_of(layer.part)));
  }
  return all;
}

std::vector<StrokeLayer> layers_of(const py::iterable& layers) try {
  std::vector<StrokeLayer> all;
  for (const py::handle from : layers) {
    StrokeLayer& layer = all.emplace_back();
    layer.kind = parse_enum<LayerKind>("kind", from.attr("kind").cast<std::string>());
    layer.spacing = from.attr("spacing").cast<double>();
    layer.color = from.attr("color").cast<Color>();
    layer.surface = from.attr("surface").cast<int>();
    layer.part = from.attr("part").cast<std::string>();
    if (!from.attr("opacities").is_none()) layer.opacities = from.attr("opacities").cast<std::vector<float>>();
    for (const py::handle stroke : from.attr("strokes")) {
      const auto points = Dense<float>::ensure(stroke);
      if (!points || points.ndim() != 2 || points.shape(0) == 0 || points.shape(1) != 3)
        throw Error("a stroke must be an array of n × 3: x, y and the width");
      std::memcpy(layer.strokes.emplace_back(points.shape(0)).data(), points.data(), points.nbytes());
    }
  }
  return all;
} catch (const py::cast_error&) {
  throw Error("a layer's attributes must have the types that burin.Layer gives them");
}

}  // namespace burin::python
