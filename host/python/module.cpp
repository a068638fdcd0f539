#include "host/output/formats.h"
#include "host/output/save.h"
#include "host/python/bindings.h"

namespace burin::python {
namespace {

void bind_error(py::module_& module) {
  static PyObject* const error = PyErr_NewExceptionWithDoc(
      "burin.Error", "Bad input, or a failure. The message names the file and the cause.", nullptr, nullptr);
  module.add_object("Error", error);
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const py::builtin_exception&) {
      throw;
    } catch (const py::error_already_set&) {
      throw;
    } catch (const std::bad_alloc&) {
      PyErr_SetString(error, "out of memory");
    } catch (const std::exception& own) {
      PyErr_SetObject(error, text_of(own.what()).ptr());
    }
  });
}

void bind_metrics(py::module_& module) {
  module.def("measure_spacing", [](const py::iterable& one_layer) {
    const StrokeLayer layer = layers_of(one_layer).at(0);
    const py::gil_scoped_release released;
    const auto [median, deviation] = measure_spacing(layer);
    return std::pair(median, deviation);
  });
  module.def("measure_tone", [](const Dense<std::uint8_t>& pixels, const Dense<float>& tone, double sigma) {
    if (tone.ndim() != 2) throw Error("the tone must be an array of height × width");
    const Picture picture = picture_of(pixels);
    const FloatImage image{{static_cast<int>(tone.shape(1)), static_cast<int>(tone.shape(0))},
                           1,
                           {tone.data(), tone.data() + tone.size()}};
    const py::gil_scoped_release released;
    const auto [bias, rms, residual] = measure_tone(picture, image, sigma);
    return std::tuple(bias, rms, residual);
  });
  const py::class_<DepthImage> depth(module, "Depth");
  module.def("measure_stability", [](const Dense<std::uint8_t>& before, const DepthImage& depth_before,
                                     const Dense<std::uint8_t>& after, const DepthImage& depth_after, double sigma) {
    const std::array pictures{picture_of(before), picture_of(after)};
    const py::gil_scoped_release released;
    return measure_stability(pictures[0], depth_before, pictures[1], depth_after, sigma);
  });
}

void bind_drawing(py::module_& module) {
  py::class_<Drawing>(module, "Drawing")
      .def_property_readonly("layers", [](const Drawing& drawing) { return list_of_layers(drawing.layers); })
      .def("save_with_layers",
           [](Drawing drawing, const py::iterable& layers, const std::vector<fs::path>& files, double picture_width) {
             drawing.layers = layers_of(layers);
             const py::gil_scoped_release released;
             save_drawing(drawing, files, picture_width / drawing.size[0]);
           });
  module.def("encode_png", [](const Dense<std::uint8_t>& pixels) { return py::bytes(encode_png(picture_of(pixels))); });
}

}  // namespace
}  // namespace burin::python

PYBIND11_MODULE(_core, module) {
  using namespace burin::python;
  module.attr("__version__") = BURIN_VERSION;
  bind_error(module);
  bind_metrics(module);
  bind_drawing(module);
  bind_volume(module);
  bind_scene(module);
  bind_renderer(module);
}
