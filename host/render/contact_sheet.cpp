// A sheet of a scan's likely surfaces and views, each with the flags that draw it.
#include <fmt/core.h>

#include <algorithm>

#include "host/base/files.h"
#include "host/output/formats.h"
#include "host/render/render_state.h"
#include "host/render/sheet.h"

namespace burin {
namespace {

struct Level {
  double iso;
  std::string flags;
};

/// The outermost first. Levels that would look alike are left out.
std::vector<Level> likely_levels(const Statistics& statistics, const std::optional<double>& given, bool clean) {
  std::vector<Level> levels;
  const auto add = [&](double iso, const std::string& flags) {
    const auto is_near = [&](const Level& level) {
      return abs(level.iso - iso) < 0.03 * (statistics.high - statistics.low);
    };
    if (std::ranges::none_of(levels, is_near)) levels.push_back({iso, clean ? flags : flags + " --no-clean"});
  };
  const auto add_number = [&](double iso) { add(iso, fmt::format("--iso {:g}{}", iso, clean ? " --clean" : "")); };
  if (given) add_number(*given);
  if (statistics.iso == statistics.bone) add(statistics.iso, "--iso bone");
  add_number(statistics.iso);
  add(statistics.skin, "--iso skin");
  if (statistics.bone) add(*statistics.bone, "--iso bone");
  if (!statistics.labels) add_number(statistics.inner);
  std::ranges::sort(levels, {}, &Level::iso);
  return levels;
}

}  // namespace

void Renderer::save_contact_sheet(const Scene& scene, const fs::path& path) {
  if (extension_of(path) != ".png") throw Error(path.string() + ": a contact sheet's name must end in .png");
  if (scene.style == Style::mip) throw Error("a contact sheet shows surfaces, and the style mip has none");
  Outputs::check(path);
  Scene panel = scene;
  panel.size = {max(scene.size[0] / 2, 64), max(scene.size[1] / 2, 64)};
  panel.camera.reset();
  panel.sheet = {};
  panel.print = {};
  panel.lettering = {.size = 0.036 * panel.size[0]};
  SceneVolume& volume = panel.volumes.at(0);
  if (!volume.voxels) volume.voxels = state_->voxels_of(scene);
  volume.surfaces.clear();
  volume.peaks = false;
  volume.clean = volume.clean.value_or(true);
  const std::vector<Level> levels =
      likely_levels(VolumeData::without_voxels(*volume.voxels).statistics(), volume.iso, *volume.clean);
  constexpr std::array views{"", "left", "back", "top"};

  Picture sheet{{panel.size[0] * static_cast<int>(views.size()), panel.size[1] * static_cast<int>(levels.size())}, {}};
  sheet.rgba.resize(std::size_t{4} * sheet.size[0] * sheet.size[1]);
  for (int row = 0; row < std::ssize(levels); ++row) {
    volume.iso = levels[row].iso;
    for (int column = 0; const std::string view : views) {
      panel.view = view.empty() ? scene.view : view;
      panel.lettering.caption = levels[row].flags + (panel.view.empty() ? "" : " --view " + panel.view);
      paste(draw(panel), {column++ * panel.size[0], row * panel.size[1]}, sheet);
    }
  }
  write_file(path, encode_png(sheet));
}

}  // namespace burin
