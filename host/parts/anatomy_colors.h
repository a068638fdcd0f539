#pragma once

#include "host/volume/label_map.h"

namespace burin {

/// A colour for each part: its own if it has one, else the one that anatomical plates give its tissue, else a pale one
/// that differs from those of the parts that it touches.
[[nodiscard]] std::vector<Color> choose_colors(const LabelMap& map, const std::vector<std::vector<int>>& touching);

/// Whether a name is that of a tissue which plates hatch along its length: a bone, a muscle or a tendon.
[[nodiscard]] bool has_grain(const std::string& name);

/// One of a cycle of colours that are easy to tell apart.
[[nodiscard]] Color pale_color(int index);

}  // namespace burin
