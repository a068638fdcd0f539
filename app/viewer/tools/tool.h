#pragma once

#include "app/viewer/registry.h"

namespace burin::viewer {

class Canvas;

/// When a drag that takes no handle turns the view.
enum class Orbits : std::uint8_t { never, beside_the_figure, always };

/// What the left mouse button does on the picture, or on a slice.
class Tool {
 public:
  struct Info {
    int order;
    const char* name;
    Icon icon;
    char key;          ///< The capital letter that chooses it.
    const char* hint;  ///< One line, above the picture.
    Orbits orbits = Orbits::beside_the_figure;
    bool works_on_slices = false;
  };

  Tool() = default;
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;
  virtual ~Tool() = default;

  /// Above the picture.
  virtual void options(App& /*app*/) {}
  /// Draws its handles, whichever tool is chosen. While they are `live`, it lets the mouse drag them.
  virtual void show(App& /*app*/, const Canvas& /*canvas*/, bool /*live*/) {}
  /// Handles the mouse, on the canvas that has it.
  virtual void use(App& app, const Canvas& canvas) = 0;
};

}  // namespace burin::viewer
