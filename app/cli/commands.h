// The commands, apart from the parsing of their flags.
#pragma once

#include "app/view_flags.h"

namespace burin::cli {

struct RenderFlags {
  std::vector<std::string> outputs;
  std::string scene_file;
  int turntable = 0;  ///< The frames of a film; 0 for a still.
  std::string frames;
  bool no_coherence = false;

  /// The first frame to draw, and the one after the last.
  [[nodiscard]] std::pair<int, int> frame_range() const;
};

/// A --pixel or an --at.
struct ProbePlace {
  bool is_pixel = false;
  std::string numbers;
};

struct BenchFlags {
  int frames = 20;
  std::string vary = "camera";
  std::string trace_file;
};

void render(const SceneFlags& flags, const RenderFlags& what, const BackendOptions& backend);
void render_film(Renderer& renderer, Scene scene, const std::vector<Camera>& cameras, const RenderFlags& what);
[[noreturn]] void view(const ViewFlags& flags);
void info(const SceneFlags& flags, bool as_json);
void probe(const SceneFlags& flags, const std::vector<ProbePlace>& places, const BackendOptions& backend);
void bench(const SceneFlags& flags, const BenchFlags& what, bool as_json, const BackendOptions& backend);
void devices(bool check, const BackendOptions& backend);

}  // namespace burin::cli
