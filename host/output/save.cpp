#include "host/output/save.h"

#include "host/output/check_drawing.h"
#include "host/output/formats.h"
#include "host/output/plotter.h"
#include "host/scene/print.h"

namespace burin {

void check_figure_files(const std::vector<fs::path>& files) {
  for (const fs::path& file : files) {
    Outputs::check(file);
    static_cast<void>(about(file.string(), [&] { return format_of(file); }));
  }
}

void save_figure(const std::vector<fs::path>& files, double width_mm, const std::optional<double>& plotter_pen_mm,
                 const std::function<Picture()>& picture, const std::function<Drawing()>& strokes) {
  std::optional<Drawing> drawing;
  Outputs outputs;
  for (const fs::path& file : files) {
    const Format format = format_of(file);
    if (format == Format::png) {
      outputs.add(file, encode_png(picture(), width_mm));
      continue;
    }
    if (!drawing) drawing = plotter_pen_mm ? for_plotter(strokes(), *plotter_pen_mm) : strokes();
    outputs.add(file, encode_drawing(*drawing, format));
  }
  outputs.commit();
}

void save_drawing(const Drawing& drawing, const std::vector<fs::path>& files, double scale) {
  check_figure_files(files);
  check_drawing(drawing);
  const double width_mm = drawing.width_mm > 0 ? drawing.width_mm : print_width_mm({.size = drawing.size});
  const auto strokes = [&] {
    Drawing sized = drawing;
    sized.width_mm = width_mm;
    return sized;
  };
  save_figure(files, width_mm, std::nullopt, [&] { return rasterise_drawing(drawing, scale); }, strokes);
}

}  // namespace burin
