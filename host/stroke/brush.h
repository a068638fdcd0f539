#pragma once

#include <filesystem>
#include <vector>

namespace burin {

/// A BrushStrip's factors, or none for the round pen. A PNG is one dab of the brush, dark or opaque where
/// it inks, and the stroke runs along its x axis.
[[nodiscard]] std::vector<float> make_brush(const std::filesystem::path& brush);

/// A square tile of heights from -1 to 1, with a mean of 0.
[[nodiscard]] std::vector<float> make_paper_grain(int side);

}  // namespace burin
