#include <fmt/format.h>

#include <algorithm>

#include "app/cli/commands.h"
#include "host/output/formats.h"
#include "host/render/resolve.h"
#include "host/scene/camera.h"
#include "host/scene/timeline.h"

namespace burin::cli {
namespace {

void tell_choices(const Scene& asked, const Scene& chosen) {
  const SceneVolume& volume = chosen.volumes[0];
  const auto [low, high] = volume.voxels.value().range();
  if (!shows_scan_surface(volume)) {
    if (!asked.volumes[0].segmentation && volume.segmentation)
      tell("a label map: each label is drawn as a part. `burin parts` lists them, and --iso draws one surface instead");
  } else if (volume.iso && !asked.volumes[0].iso && volume.surfaces.empty() && !volume.peaks) {
    tell(fmt::format("surface at --iso {:g}{} (the values run from {:g} to {:g})", *volume.iso,
                     volume.clean == true ? " --clean" : "", low, high));
  } else if (has_surface(chosen.style) && !has_strokes(chosen.style) && (volume.iso > high || volume.iso <= low)) {
    tell(fmt::format("no surface lies at {:g}: choose an --iso between {:g} and {:g}", volume.iso.value(), low, high));
  }
  if (!asked.camera && asked.sheet.views.empty()) {
    const ViewAngles angles = parse_view(chosen.view);
    const Camera& camera = chosen.camera.value();
    tell(fmt::format(
        R"(framed from --view {:g},{:g}: "camera": {{"eye": [{:.7g}], "target": [{:.7g}], "up": [{:.7g}], "{}": {}}})",
        angles.azimuth, angles.elevation, fmt::join(camera.eye, ", "), fmt::join(camera.target, ", "),
        fmt::join(camera.up, ", "), camera.height ? "height" : "fov", camera.height.value_or(camera.fov)));
  }
}

/// The time at which the camera must stand farthest back, so that all of an animation fits.
double widest_moment(Renderer& renderer, Scene scene) {
  constexpr int looks = 8;
  std::pair<double, double> widest;
  for (int look = 0; look <= looks; ++look) {
    scene.time = duration_of(scene) * look / looks;
    widest = std::max(widest, {pixel_at_target(renderer.resolve(scene).camera.value(), scene.size), scene.time});
  }
  return widest.second;
}

/// The numbered parts that any of a turn's cameras sees, so that each keeps its number.
std::vector<std::string> legend_of_turn(Renderer& renderer, Scene scene, const std::vector<Camera>& cameras) {
  std::vector<std::string> legend;
  for (std::size_t i = 0; i < cameras.size(); i += (cameras.size() + 11) / 12) {
    scene.camera = cameras[i];
    for (const std::string& name : renderer.resolve(scene).lettering.legend) {
      if (std::ranges::count(legend, name) == 0) legend.push_back(name);
    }
  }
  return legend;
}

void check_outputs(const std::string& input, const RenderFlags& what) {
  for (const std::string& output : what.outputs) {
    try {
      static_cast<void>(format_of(output));
    } catch (const Error& error) {
      throw UsageError(fmt::format("-o {}: {}", output, error.what()));
    }
    std::error_code missing;
    if (fs::equivalent(output, input, missing)) throw Error(output + ": it is the input, and would be overwritten");
    if (output == what.scene_file) throw UsageError(output + ": it cannot hold both the strokes and the scene");
    Outputs::check(output);
  }
  if (what.scene_file.empty()) return;
  if (extension_of(what.scene_file) != ".json")
    throw UsageError("--save-scene " + what.scene_file + ": the name must end in .json");
  Outputs::check(what.scene_file);
}

}  // namespace

void render(const SceneFlags& flags, const RenderFlags& what, const BackendOptions& backend) {
  static_cast<void>(what.frame_range());
  check_outputs(flags.input, what);
  Scene asked = flags.scene();
  if (!what.stages_prefix.empty()) {
    if (!has_strokes(asked.style)) throw UsageError("--save-stages needs a style that has strokes, such as ink");
    Outputs::check(what.stages_prefix + "depth.nrrd");
  }
  Renderer renderer = make_renderer(backend);
  if (what.contact_sheet) {
    if (what.outputs.size() != 1 || what.film_frames() > 0 || !what.scene_file.empty() || !what.stages_prefix.empty())
      throw UsageError("--contact-sheet writes one PNG, and nothing else");
    return renderer.save_contact_sheet(asked, what.outputs[0]);
  }
  if (what.animate > 0) {
    if (duration_of(asked) == 0)
      throw Error(flags.input +
                  ": nothing moves; give a warp keyframes, tracks or a period, or the scene explode_keyframes");
    if (!asked.camera) asked.time = widest_moment(renderer, asked);
  }
  if (what.turntable > 0 && !asked.sheet.views.empty())
    throw UsageError("--turntable turns one view, and the scene has a sheet of several");
  if (what.turntable > 0 && asked.lettering.numbers && asked.lettering.legend.empty())
    asked.lettering.legend = legend_of_turn(renderer, asked, renderer.turntable(asked, what.turntable));
  Scene chosen = renderer.resolve(asked);
  const std::vector<Camera> cameras =
      what.turntable > 0 ? renderer.turntable(asked, what.turntable) : std::vector<Camera>{};
  if (!cameras.empty()) chosen.camera = cameras[0];
  tell_choices(asked, chosen);
  tell_residuals(renderer, chosen);
  if (what.film_frames() == 0) {
    renderer.save(chosen, {what.outputs.begin(), what.outputs.end()});
  } else {
    render_film(renderer, chosen, cameras, what);
  }
  if (!what.scene_file.empty()) save_scene(chosen, what.scene_file);
  if (what.stages_prefix.empty()) return;
  for (const Intermediate image : enumerators<Intermediate>())
    save_image(renderer.intermediate(chosen, image), what.stages_prefix + name_of(image) + ".nrrd");
}

}  // namespace burin::cli
