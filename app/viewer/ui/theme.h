#pragma once

#include <imgui.h>

namespace burin::viewer {

inline const ImVec4 desk_color{0.20F, 0.21F, 0.23F, 1};
inline const ImVec4 well_color{0.095F, 0.1F, 0.11F, 1};  ///< Behind lists and plots.
inline const ImVec4 accent_color{0.84F, 0.55F, 0.27F, 1};
inline const ImVec4 warning_color{1, 0.52F, 0.45F, 1};

/// Sets the font, sizes and colours, for a screen with `scale` pixels to each usual one.
void apply_theme(float scale);

}  // namespace burin::viewer
