// Tells scripts and tests where the controls are. If BURIN_CONTROLS names a file, each frame writes a JSON array to it,
// with a control's `name` as "REGION/NAME", its `box`, and whether it is `clipped`.
#pragma once

#include <imgui.h>

#include <string>

namespace burin::viewer {

/// For the controls that follow.
void log_region(const char* name);
/// The last item. `text_width` is that of what it has to hold.
void log_control(const std::string& name, float text_width = 0);
void log_control(const std::string& name, const ImVec2& low, const ImVec2& high);
/// At the end of a frame.
void write_control_log();

}  // namespace burin::viewer
