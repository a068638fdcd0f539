// Finds the recipe for the structure at a point within a scan.
#pragma once

#include <functional>

#include "app/viewer/app.h"

namespace burin::viewer {

/// `then` gets a recipe for the material at a point of the active volume, without what only thin bridges join to it.
/// The search runs on the worker.
void find_structure(App& app, const Snap& at, const std::function<void(const Recipe&)>& then);

/// Three digits of the scan's range.
[[nodiscard]] double tidy_value(double value, const Statistics& statistics);

}  // namespace burin::viewer
