// The lettering around a drawing: title, caption, legend, colour bars, scale bar and the patient's sides.
#pragma once

#include <functional>

#include "host/label/level_text.h"
#include "host/scene/color_map.h"

namespace burin {

struct Page {
  std::vector<Lettering> lettering;
  PixelBox free;  ///< What is left for the drawing and its labels, in pixels.
};

/// The size of a scene's lettering, in pixels.
[[nodiscard]] float lettering_em(const Scene& scene);
/// For a scene whose look is resolved: the pen's, or one that shows on the background.
[[nodiscard]] Color lettering_color(const Scene& scene);
/// That of titles and numbers.
[[nodiscard]] std::filesystem::path upright_font(const Scene& scene);
/// `kidney_left` is set as "Kidney left".
[[nodiscard]] std::string display_name(std::string name);

/// What a legend says of the part with this name.
using LegendText = std::function<std::string(const std::string& name)>;

/// For a scene whose look is resolved. It only leaves room for the sides, and without a camera for the scale bar.
[[nodiscard]] Page lay_out_page(const Scene& scene, const std::vector<ColorScale>& scales,
                                const LegendText& legend_text, Typesetter& typesetter);

/// The letters of the patient's sides, just outside the box that the drawing and its labels have taken.
[[nodiscard]] std::vector<Lettering> side_letters(const Scene& scene, const Page& page, const PixelBox& taken,
                                                  Typesetter& typesetter);

}  // namespace burin
