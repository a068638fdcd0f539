// The snapping cursor (Wu, Yauri Vidalón and Watanabe, "Snapping a Cursor on Volume Data").
#pragma once

#include "app/viewer/derived.h"

namespace burin::viewer {

class App;
class Canvas;

/// A host copy of the picture's depths. Moving the mouse only reads it.
class Cursor {
 public:
  /// Fetches the depths of each finished picture. During a gesture they stay as they were, so a brush does
  /// not dig in. With `over_windows` they are those of the surface before cutaways. Unless they are `needed`, no
  /// pixel leaves the device.
  void follow(App& app, bool needed, bool over_windows);

  [[nodiscard]] std::optional<Snap> at(const Float2& pixel) const;
  /// Whether a surface lies more than `slack` millimetres in front of a point.
  [[nodiscard]] bool hides(const Vector& world, double slack) const;
  [[nodiscard]] const DepthImage& image() const { return depths_.value; }
  [[nodiscard]] int revision() const { return depths_.revision; }
  /// Whether the depths are for the present camera.
  [[nodiscard]] bool fits() const { return fits_; }

  /// Draws the ring where a sphere about the mouse meets the surface, and tells the place and the value.
  /// A radius of 0 gives a small ring.
  void draw(const Canvas& canvas, double radius = 0) const;

 private:
  Derived<std::pair<Scene, int>, DepthImage> depths_;
  bool fits_ = false;
};

}  // namespace burin::viewer
