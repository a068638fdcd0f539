#pragma once

#include "app/viewer/derived.h"

namespace burin::viewer {

class App;
class Canvas;

/// Particles that flow over the surface in view. They are no part of the scene.
class ParticleFlow {
 public:
  void draw(App& app, const Canvas& canvas);

  std::optional<Steering> steering;  ///< None turns it off.

 private:
  Derived<std::tuple<Scene, int, Steering>, std::vector<ParticleTrail>> trails_;
};

}  // namespace burin::viewer
