#pragma once

#include <burin/drawing.h>

#include <functional>

#include "host/base/files.h"

namespace burin {

/// Throws, naming the file, unless each can be written and has a known ending. It spares the work of drawing.
void check_figure_files(const std::vector<fs::path>& files);

/// Writes all of the files, or none. It asks for the picture and for the strokes only if a file needs them.
void save_figure(const std::vector<fs::path>& files, double width_mm, const std::optional<double>& plotter_pen_mm,
                 const std::function<Picture()>& picture, const std::function<Drawing()>& strokes);

}  // namespace burin
