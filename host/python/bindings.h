// The module burin._core, which burin/_core.pyi describes. The package's Python files give it its public form.
#pragma once

#include "host/python/arrays.h"

namespace burin::python {

void bind_volume(py::module_& module);
void bind_scene(py::module_& module);
void bind_renderer(py::module_& module);

/// From an object that has a function, or None, for each member of Stages. They take the GIL themselves, and
/// `functions` must outlive them.
[[nodiscard]] Stages stages_of(py::handle functions);

}  // namespace burin::python
