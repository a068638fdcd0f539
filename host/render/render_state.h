#pragma once

#include <burin/renderer.h>

#include <set>

#include "host/render/pipeline.h"
#include "host/render/scan_cache.h"
#include "host/surface/measure.h"

namespace burin {

/// What a Renderer keeps between calls: a device, the scans last read, and their pipeline.
class RenderState {
 public:
  RenderState(const BackendOptions& options, Notify notify);
  RenderState(const RenderState&) = delete;
  RenderState& operator=(const RenderState&) = delete;
  ~RenderState() = default;

  /// For the project's own programs, which need timers, and pictures that stay on the device.
  [[nodiscard]] static RenderState& of(Renderer& renderer) { return *renderer.state_; }

  /// Every call of a Renderer goes through here once. It checks and resolves the scene, and returns
  /// `job(pipeline, resolved)`. If the GPU fails and the back end is automatic, it repeats on the CPU.
  /// It works on the scene's own view, and leaves out its sheet.
  template <class Job>
  decltype(auto) run(const Scene& scene, const Job& job) {
    if (scene.sheet == Sheet{}) return run_sheet(scene, job);
    Scene single = scene;
    single.sheet = {};
    return run_sheet(single, job);
  }

  /// The same, with the sheet.
  template <class Job>
  decltype(auto) run_sheet(const Scene& scene, const Job& job) {
    return with_fallback([&]() -> decltype(auto) {
      const Scene resolved = resolve(scene);
      return job(*pipeline_, resolved);
    });
  }

  /// Tells of a picture's labels that were left out, unless those of the last one were the same. A film tells of each
  /// only once.
  void tell(const std::vector<LabelTrouble>& troubles, Shot shot);

  /// Tells why the drawing just made has nothing on it, if that is so.
  void tell_if_blank(const Scene& resolved);
  /// See Device::checkpoint. It is called while files are read too.
  void set_checkpoint(const std::function<void()>& checkpoint);

  /// Reads the first volume.
  [[nodiscard]] Volume voxels_of(const Scene& scene) const;

  /// It builds no shapes.
  [[nodiscard]] std::vector<PartInfo> list_parts(const Scene& scene, int volume);

  [[nodiscard]] Device& device() { return *device_; }
  void notify(const std::string& line) const { reading_.notify(line); }
  void replace_stages(Stages stages);

  /// While set, a label, a window or a part that cannot be made is left out with a notice, as a viewer needs.
  bool forgiving = false;
  Progress progress;

 private:
  template <class Job>
  decltype(auto) with_fallback(const Job& job) {
    try {
      return job();
    } catch (const DeviceFailure& error) {
      if (options_.backend != Backend::automatic) throw;
      move_to_cpu(error);
    }
    return job();
  }

  /// Checks the scene, reads its files, and sees that the pipeline holds those.
  [[nodiscard]] Scene load(const Scene& scene);
  [[nodiscard]] Scene resolve(const Scene& scene);
  void move_to_cpu(const Error& reason);
  void report_warps(int volume);

  BackendOptions options_;
  ReadOptions reading_;
  Stages stages_;
  std::unique_ptr<Device> device_;
  std::array<ScanCache, max_volumes> scans_;
  std::array<bool, max_volumes> folded_{};
  std::array<std::vector<bool>, max_volumes> doubted_;  ///< The warps whose warnings have been told.
  std::unique_ptr<Pipeline> pipeline_;
  Scene resolved_;
  std::set<LabelTrouble> told_;
  Memo<Scene> resolved_input_;
};

[[nodiscard]] inline Device& device_of(Renderer& renderer) { return RenderState::of(renderer).device(); }

/// Renderer::draw() into memory that is reused from frame to frame.
void draw_into(Renderer& renderer, const Scene& scene, Picture& picture, Shot shot = Shot::still);

// Queries that are not public.

/// One of a scene's volumes, edited and deformed as the scene says. It lasts until the renderer's next call.
[[nodiscard]] DeviceVolume& device_volume(Renderer& renderer, const Scene& scene, int volume);
[[nodiscard]] Isosurface isosurface_of(Renderer& renderer, const Scene& scene, int volume = 0);
/// Where points of the undeformed volume are drawn.
[[nodiscard]] std::vector<Vector> deformed_points(Renderer& renderer, const Scene& scene,
                                                  const std::vector<Vector>& points, int volume);
/// The volume's own `measures`, each with its name.
[[nodiscard]] std::vector<NamedMeasurement> stored_measures(Renderer& renderer, const Scene& scene, int volume);

}  // namespace burin
