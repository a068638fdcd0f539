#include "host/render/engine.h"

#include <fmt/core.h>

#include "host/base/files.h"
#include "host/output/formats.h"
#include "host/render/resolve.h"
#include "host/scene/check.h"
#include "host/scene/keys.h"

namespace burin {
namespace {

void require_strokes(Style style) {
  if (!has_strokes(style))
    throw Error(fmt::format("the style {} has no strokes; draw it to .png, or use the style ink", name_of(style)));
}

}  // namespace

Engine::Engine(const BackendOptions& options, Notify notify)
    : options_(options), device_(open_device(options, notify)) {
  if (notify) reading_.notify = std::move(notify);
}

Volume Engine::load(const SceneVolume& entry) {
  if (entry.voxels) return *entry.voxels;
  std::error_code missing;
  read_input_.update({entry.path, fs::last_write_time(entry.path, missing)},
                     [&] { read_ = read_volume(entry.path, reading_); });
  return read_.value();
}

void Engine::make_resident(const Volume& volume) {
  if (pipeline_ && pipeline_->volume().volume() == volume) return;
  pipeline_.reset();
  try {
    pipeline_ = std::make_unique<Pipeline>(*device_, volume);
  } catch (const Error& error) {
    if (options_.backend != Backend::automatic || device_->backend() == Backend::cpu) throw;
    device_ = open_device({Backend::cpu, options_.threads, options_.simd});
    notify(fmt::format("using the CPU ({}): {}", device_->description(), error.what()));
    pipeline_ = std::make_unique<Pipeline>(*device_, volume);
  }
}

Scene Engine::resolve(const Scene& scene) {
  check_scene(scene);
  Scene loaded = scene;
  const Volume volume = load(scene.volumes[0]);
  loaded.volumes[0].voxels = volume;
  make_resident(volume);
  resolved_input_.update(loaded, [&] { resolved_ = resolve_scene(loaded, pipeline_->volume()); });
  return resolved_;
}

Picture Engine::draw(const Scene& scene) {
  Picture picture;
  draw(scene, picture);
  return picture;
}

void Engine::draw(const Scene& scene, Picture& picture) {
  const Scene resolved = resolve(scene);
  const ColorView color = pipeline_->draw(resolved);
  picture.size = {color.size.x, color.size.y};
  download(*device_, color, picture.rgba);
}

Drawing Engine::strokes(const Scene& scene) {
  const Scene resolved = resolve(scene);
  require_strokes(resolved.style);
  return pipeline_->strokes(resolved);
}

void Engine::save(const Scene& scene, const std::vector<fs::path>& files) {
  check_scene(scene);
  for (const fs::path& file : files) {
    Outputs::check(file);
    about(file.string(), [&] {
      if (format_of(file) != Format::png) require_strokes(scene.style);
    });
  }
  std::optional<Drawing> drawing;
  Outputs outputs;
  for (const fs::path& file : files) {
    const Format format = format_of(file);
    if (format != Format::png && !drawing) drawing = strokes(scene);
    outputs.add(file, format == Format::png   ? encode_png(draw(scene))
                      : format == Format::svg ? encode_svg(drawing.value())
                                              : encode_strokes(drawing.value()));
  }
  outputs.commit();
}

Probe Engine::probe(const Scene& scene, const Vector& world) {
  static_cast<void>(resolve(scene));
  if (!(length(double3(world)) < 1e30)) throw Error("the point to probe is not finite");
  return pipeline_->probe(world);
}

std::optional<Probe> Engine::probe_pixel(const Scene& scene, double x, double y) {
  const Scene resolved = resolve(scene);
  if (!(x >= -0.5 && y >= -0.5 && x < scene.size[0] && y < scene.size[1])) {
    throw Error(fmt::format("pixel {},{} is outside the picture of {}x{}", x, y, scene.size[0], scene.size[1]));
  }
  const std::optional<Vector> hit =
      pipeline_->pick(resolved, {static_cast<float>(x + 0.5), static_cast<float>(y + 0.5)});
  return hit ? std::optional(pipeline_->probe(*hit)) : std::nullopt;
}

}  // namespace burin
