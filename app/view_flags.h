#pragma once

#include "app/scene_flags.h"

namespace burin {

/// The flags of `burin view`. It parses them, and hands them to the viewer's own executable.
struct ViewFlags {
  SceneFlags scene;
  BackendOptions backend;
  std::string screenshot;
  std::string panel;
  double ui_scale = 0;  ///< 0 for the screen's own.
  bool no_interop = false;
  std::string window;  ///< Its size, as WIDTHxHEIGHT. Empty for the last one.

  /// As NAME=VALUE, so that any bytes pass unchanged.
  [[nodiscard]] std::vector<std::string> pack() const;
  [[nodiscard]] static ViewFlags unpack(std::span<char*> arguments);
};

}  // namespace burin
