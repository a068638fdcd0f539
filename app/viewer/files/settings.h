#pragma once

#include <array>

#include "host/base/files.h"

namespace burin::viewer {

/// Burin's folder within the one that an XDG variable names, or else within `usual` in the home folder.
[[nodiscard]] fs::path user_folder(const char* variable, const char* usual);

/// What the viewer remembers, in $XDG_CONFIG_HOME/burin/viewer.json. Lengths are in font heights.
struct Settings {
  std::array<int, 2> window{};  ///< In pixels. 0 for the usual size.
  float side_width = 22;
  float outliner_share = 0.38F;  ///< Of the side bar's height.
  float drawer_height = 17;
  std::string drawer;            ///< The open one, if any.
  std::vector<fs::path> recent;  ///< The latest first.

  /// What is missing or damaged keeps its default.
  [[nodiscard]] static Settings load();
  /// May throw.
  void save() const;
  /// It takes up what other viewers have opened meanwhile.
  void add_recent(const fs::path& file);

  bool operator==(const Settings&) const = default;
};

}  // namespace burin::viewer
