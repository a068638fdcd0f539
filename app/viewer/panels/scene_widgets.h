// Controls and helpers for the keys that several panels and tools change.
#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

/// A button that asks for a file. A right click unsets it. `key` finds it in the scene as that is by then.
void file_key(App& app, const char* name, const Words& endings, const std::function<fs::path*()>& key);

/// Names of parts, with commas between. They take effect when the typing ends.
bool patterns_field(const char* name, std::vector<std::string>& patterns, const std::string& help);

/// Moves a plane's point along its normal.
void position_slider(App& app, Vector& point, const Vector& normal);

/// The entry of a volume's `parts` that changes one of `all` alone, and that no later entry overrides.
[[nodiscard]] Part& entry_for(std::vector<Part>& entries, const std::vector<PartInfo>& all, const PartInfo& part);

/// Those that change nothing.
void drop_idle_entries(std::vector<Part>& entries);

}  // namespace burin::viewer
