// The commands, apart from the parsing of their flags.
#pragma once

#include "app/view_flags.h"

namespace burin::cli {

struct RenderFlags {
  std::vector<std::string> outputs;
  std::string scene_file, stages_prefix;
  int turntable = 0;  ///< The frames of a film; 0 for a still.
  int animate = 0;    ///< The same, for a film of the warps' keyframes.
  std::string frames;
  bool no_coherence = false;
  bool contact_sheet = false;

  [[nodiscard]] int film_frames() const { return turntable > 0 ? turntable : animate; }
  /// The first frame to draw, and the one after the last.
  [[nodiscard]] std::pair<int, int> frame_range() const;
};

/// A --at, a --pixel or a --line.
struct ProbePlace {
  enum class Kind : std::uint8_t { at, pixel, line } kind = Kind::at;
  std::string numbers;

  [[nodiscard]] std::vector<double> coordinates() const;
};

struct ProbeFlags {
  std::vector<ProbePlace> places;
  PickRule rule = PickRule::visible;
  int volume = 0, samples = 100;
};

struct MeasureFlags {
  std::vector<ProbePlace> places;
  PathKind path = PathKind::straight;
  int volume = 0;
  std::string csv_file;
};

struct PartsFlags {
  int volume = 0;
  bool json = false, csv = false;
  std::string csv_file;
};

struct BenchFlags {
  int frames = 20;
  std::string vary = "camera";
  std::string trace_file;
};

/// Kernels work in floats, so more digits than a float's would be noise.
[[nodiscard]] double as_float(double number);
[[nodiscard]] Vector as_float(const Vector& v);

void render(const SceneFlags& flags, const RenderFlags& what, const BackendOptions& backend);
void render_film(Renderer& renderer, Scene scene, const std::vector<Camera>& cameras, const RenderFlags& what);
[[noreturn]] void view(const ViewFlags& flags);
void info(const SceneFlags& flags, bool as_json);
void parts(const SceneFlags& flags, const PartsFlags& what, const BackendOptions& backend);
void probe(const SceneFlags& flags, const ProbeFlags& what, const BackendOptions& backend);
void measure(const SceneFlags& flags, const MeasureFlags& what, const BackendOptions& backend);
void export_file(const SceneFlags& flags, const std::string& output, const ExportOptions& options,
                 const BackendOptions& backend);
/// Tells the residuals of a scene's landmarks and inversions, where they are worth telling.
void tell_residuals(Renderer& renderer, const Scene& scene);
void bench(const SceneFlags& flags, const BenchFlags& what, bool as_json, const BackendOptions& backend);
/// A report includes the check.
void devices(bool check, const std::string& report_file, const BackendOptions& backend);

}  // namespace burin::cli
