#include <fmt/core.h>

#include <algorithm>

#include "app/cli/commands.h"
#include "host/output/volume_file.h"
#include "host/render/scan_cache.h"

namespace burin::cli {

void tell_residuals(Renderer& renderer, const Scene& scene) {
  for (int volume = 0; volume < std::ssize(scene.volumes); ++volume) {
    const WarpReport report = renderer.warp_report(scene, volume);
    if (std::ranges::any_of(scene.volumes[volume].deform, &Warp::forward)) {
      tell(fmt::format("volumes[{}]: inverted numerically, with a residual of {:.3g} mm", volume,
                       report.inversion_residual));
    }
    const double voxel_mm = std::ranges::min(scene.volumes[volume].voxels.value().spacing());
    for (std::size_t warp = 0; warp < report.residuals.size(); ++warp) {
      const std::vector<double>& misses = report.residuals[warp];
      const auto worst = std::ranges::max_element(misses);
      if (worst == misses.end() || *worst < 0.1 * voxel_mm) continue;
      tell(fmt::format("volumes[{}].deform[{}].pairs[{}] misses by {:.3g} mm; a finer grid would help", volume, warp,
                       worst - misses.begin(), *worst));
    }
  }
}

void export_file(const SceneFlags& flags, const std::string& output, const ExportOptions& options,
                 const BackendOptions& backend) {
  try {
    check_volume_name(output);
  } catch (const Error& error) {
    throw UsageError(fmt::format("-o {}: {}", output, error.what()));
  }
  const Scene asked = flags.scene();
  Renderer renderer = make_renderer(backend);
  const Scene scene = renderer.resolve(as_measured(asked));
  tell_residuals(renderer, scene);
  renderer.export_volume(scene, output, options);
}

}  // namespace burin::cli
