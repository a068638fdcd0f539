// What tools draw over the picture. It shows on paper and on a dark ground alike.
#pragma once

#include <imgui.h>

#include <string>
#include <vector>

namespace burin::viewer {

void mark_line(const std::vector<ImVec2>& points);
[[nodiscard]] bool is_at_handle(const ImVec2& at);
/// Returns whether the mouse is on it. One that is not `live` cannot be dragged now, and is smaller.
bool mark_handle(const ImVec2& at, bool chosen, bool live);
void mark_circle(const ImVec2& at, float radius);
void mark_text(const ImVec2& corner, const std::string& text);

}  // namespace burin::viewer
