#pragma once

#include <burin/renderer.h>

#include "host/input/readers.h"
#include "host/render/pipeline.h"

namespace burin {

/// Reads a scene's volume. If the scene has work on it and it is gone, the error says so.
[[nodiscard]] Volume read_scan(const SceneVolume& entry, ReadOptions options);

/// For what gives values, and so must have a mask's own.
[[nodiscard]] Scene with_sharp_masks(Scene scene);

/// What a Renderer is made of: a device, the volume last read, and its pipeline. The project's own
/// programs use it directly, for timers and for pictures that stay on the device.
class Engine {
 public:
  Engine(const BackendOptions& options, Notify notify);

  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine() = default;

  [[nodiscard]] Device& device() { return *device_; }
  void notify(const std::string& line) const { reading_.notify(line); }

  /// Checks a scene, loads its volume and makes every automatic choice.
  [[nodiscard]] Scene resolve(const Scene& scene);
  /// The pipeline of the scene last resolved.
  [[nodiscard]] Pipeline& pipeline() { return *pipeline_; }
  /// Calls `job` with the pipeline and the resolved scene: again, on the CPU, if the GPU has no room.
  void run(const Scene& scene, const std::function<void(Pipeline&, const Scene&)>& job);

  [[nodiscard]] Picture draw(const Scene& scene, Shot shot = Shot::still);
  /// Reuses the picture's memory.
  void draw(const Scene& scene, Picture& picture, Shot shot = Shot::still);
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot = Shot::still);
  void save(const Scene& scene, const std::vector<std::filesystem::path>& files, Shot shot = Shot::still);
  [[nodiscard]] std::vector<Camera> turntable(const Scene& scene, int frames);
  void export_volume(const Scene& scene, const std::filesystem::path& path, const ExportOptions& options);

  /// One of a scene's volumes, deformed as the scene says.
  [[nodiscard]] ResidentVolume& volume_of(const Scene& scene, int volume);
  [[nodiscard]] Probe probe(const Scene& scene, const Vector& world, int volume = 0);
  [[nodiscard]] std::optional<Probe> probe_pixel(const Scene& scene, double x, double y,
                                                 PickRule rule = PickRule::visible, int volume = 0);
  [[nodiscard]] std::vector<float> probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                              int volume = 0);
  [[nodiscard]] Picture slice(const Scene& scene, const Slice& plane, int side, int volume = 0);

  [[nodiscard]] DepthImage depth(const Scene& scene, int volume = 0);
  [[nodiscard]] LevelSurface surface_of(const Scene& scene, int volume = 0);
  [[nodiscard]] std::optional<Vector> touch(const Scene& scene, const Vector& world, double tolerance, int volume);
  [[nodiscard]] Measurement measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume);
  /// Where points of the undeformed volume are drawn.
  [[nodiscard]] std::vector<Vector> deformed(const Scene& scene, const std::vector<Vector>& points, int volume);
  /// The volume's own `measures`, each with its name.
  [[nodiscard]] std::vector<std::pair<std::string, Measurement>> stored_measures(const Scene& scene, int volume);
  [[nodiscard]] std::vector<ParticleTrail> trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                           const ParticleOptions& options);

  [[nodiscard]] FloatImage intermediate(const Scene& scene, Intermediate which);
  void replace_stages(Stages stages);

  /// While set, a label or a window that cannot be placed is a notice and is left out, as a viewer needs.
  bool forgiving = false;

 private:
  struct Read {
    std::optional<Volume> volume;
    Memo<std::tuple<std::filesystem::path, std::filesystem::file_time_type, Reading>> input;
    Memo<std::pair<Volume, std::string>> compared;
    std::optional<Volume> smoothed;
    Memo<std::pair<Volume, double>> smoothed_input;
  };

  void load(SceneVolume& entry, Read& read);
  [[nodiscard]] static Volume shown_for(const SceneVolume& entry, Style style, Read& read);
  void tell_of_warps(int volume);
  /// Runs a job. If the GPU has no room for it and the back end is automatic, moves to the CPU and repeats it.
  void with_fallback(const std::function<void()>& job);

  BackendOptions options_;
  ReadOptions reading_;
  Stages stages_;
  std::unique_ptr<Device> device_;
  std::array<Read, most_volumes> reads_;
  std::array<bool, most_volumes> folded_{};
  std::unique_ptr<Pipeline> pipeline_;
  Scene resolved_;
  Memo<Scene> resolved_input_;
};

}  // namespace burin
