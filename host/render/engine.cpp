#include "host/render/engine.h"

#include <fmt/format.h>
#include <complex>

#include "cuda/runtime/no_room.h"
#include "host/base/files.h"
#include "host/output/formats.h"
#include "host/output/plotter.h"
#include "host/render/resolve.h"
#include "host/render/sampling.h"
#include "host/scene/check.h"
#include "host/scene/keys.h"
#include "host/scene/print.h"
#include "host/volume/mask.h"

namespace burin {
namespace {

void require_strokes(Style style) {
  if (!has_strokes(style))
    throw Error(fmt::format("the style {} has no strokes; draw it to .png, or use the style ink", name_of(style)));
}

}  // namespace

Volume read_scan(const SceneVolume& entry, ReadOptions options) {
  if (std::error_code unknown; !entry.fingerprint.empty() && !fs::exists(entry.path, unknown) && !unknown) {
    throw Error(entry.path.string() +
                ": the scan has moved since the scene was saved; put it back, or correct the scene's path");
  }
  options.reading = entry.read;
  return read_volume(entry.path, options);
}

Scene with_sharp_masks(Scene scene) {
  for (SceneVolume& entry : scene.volumes) entry.smooth = entry.smooth.value_or(false);
  return scene;
}

Engine::Engine(const BackendOptions& options, Notify notify)
    : options_(options), device_(open_device(options, notify)) {
  if (notify) reading_.notify = std::move(notify);
}

void Engine::load(SceneVolume& entry, Read& read) {
  for (Warp& warp : entry.deform) load_landmark_files(warp);
  if (!entry.voxels) {
    std::error_code missing;
    const auto written = fs::last_write_time(entry.path, missing);
    read.input.update({entry.path, written, entry.read}, [&] { read.volume = read_scan(entry, reading_); });
    entry.voxels = read.volume;
  }
  if (entry.fingerprint.empty()) return;
  read.compared.update({*entry.voxels, entry.fingerprint}, [&] {
    if (VolumeData::of(*entry.voxels).fingerprint() == entry.fingerprint) return;
    notify(entry.path.string() +
           ": the scan has changed since the scene was saved, so its edits and labels may not fit");
  });
}

Volume Engine::shown_for(const SceneVolume& entry, Style style, Read& read) {
  const Volume& volume = entry.voxels.value();
  if (!has_surface(style) || !entry.surfaces.empty() || entry.peaks || entry.smooth == false) return volume;
  const Levels& levels = VolumeData::of(volume).levels();
  if (!entry.smooth && !levels.labels) return volume;
  const double iso = entry.iso.value_or(levels.iso);
  read.smoothed_input.update({volume, iso}, [&] { read.smoothed = smooth_mask(volume, iso); });
  return read.smoothed.value();
}

void Engine::tell_of_warps(int volume) {
  const WarpReport& report = pipeline_->volume(volume).report();
  if (const bool told = std::exchange(folded_.at(volume), report.fold.has_value()); report.fold && !told) {
    notify(
        fmt::format("the warp folds near [{:.0f}]: matter is turned inside out there", fmt::join(*report.fold, ", ")));
  }
}

void Engine::with_fallback(const std::function<void()>& job) {
  try {
    job();
  } catch (const NoRoom& error) {
    if (options_.backend != Backend::automatic) throw;
    pipeline_.reset();
    const bool profiling = device_->profiling();
    device_ = open_device({Backend::cpu, options_.threads, options_.simd});
    device_->set_profiling(profiling);
    notify(fmt::format("using the CPU ({}): {}", device_->description(), error.what()));
    job();
  }
}

void Engine::run(const Scene& scene, const std::function<void(Pipeline&, const Scene&)>& job) {
  with_fallback([&] {
    const Scene resolved = resolve(scene);
    job(*pipeline_, resolved);
  });
}

Scene Engine::resolve(const Scene& scene) {
  check_scene(scene);
  Scene loaded = scene;
  std::vector<Volume> shown;
  for (std::size_t i = 0; i < loaded.volumes.size(); ++i) {
    load(loaded.volumes[i], reads_.at(i));
    shown.push_back(shown_for(loaded.volumes[i], scene.style, reads_.at(i)));
  }
  with_fallback([&] {
    if (!pipeline_ || !pipeline_->holds(shown)) {
      pipeline_.reset();
      pipeline_ = std::make_unique<Pipeline>(*device_, loaded, shown, stages_,
                                             Voice{reading_.notify, [this](const std::string& problem) {
                                                     if (!forgiving) throw Error(problem);
                                                     notify(problem);
                                                   }});
    }
    pipeline_->update(loaded);
    for (int i = 0; i < std::ssize(loaded.volumes); ++i) tell_of_warps(i);
    resolved_input_.update(loaded, [&] { resolved_ = resolve_scene(loaded, pipeline_->volumes()); });
  });
  return resolved_;
}

Picture Engine::draw(const Scene& scene, Shot shot) {
  Picture picture;
  draw(scene, picture, shot);
  return picture;
}

void Engine::draw(const Scene& scene, Picture& picture, Shot shot) {
  const Scene resolved = resolve(scene);
  if (scene.volumes.size() > 1 && scene.style != Style::volume && !has_strokes(scene.style)) {
    throw Error(fmt::format("the style {} shows one volume; for several, use volume or a style with strokes",
                            name_of(scene.style)));
  }
  const std::array<int, 2> pixels = print_pixels(resolved);
  if (const int most = has_strokes(resolved.style) ? largest_print : largest_picture;
      max(pixels[0], pixels[1]) > most) {
    throw Error(fmt::format("print.dpi: the picture would be {}x{} pixels, and a side may have {}", pixels[0],
                            pixels[1], most));
  }
  run(resolved, [&](Pipeline& pipeline, const Scene& /*the same*/) {
    download(*device_, pipeline.draw(resolved, pixels, shot), picture.rgba);
  });
  picture.size = pixels;
}

Drawing Engine::strokes(const Scene& scene, Shot shot) {
  Drawing drawing;
  run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    require_strokes(resolved.style);
    drawing = pipeline.strokes(resolved, shot);
  });
  return drawing;
}

void Engine::replace_stages(Stages stages) {
  stages_ = std::move(stages);
  if (pipeline_) pipeline_->forget_strokes();
}

FloatImage Engine::intermediate(const Scene& scene, Intermediate which) {
  constexpr std::array stages{Stage::depth, Stage::normals, Stage::curvature, Stage::directions, Stage::tone};
  StageImage image;
  run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    require_strokes(resolved.style);
    image = pipeline.stage(resolved, stages.at(static_cast<std::size_t>(which)));
  });
  for (std::size_t i = 0; which == Intermediate::directions && i < image.values.size(); i += 2) {
    const std::complex halved = std::sqrt(std::complex(image.values[i], image.values[i + 1]));
    std::tie(image.values[i], image.values[i + 1]) = std::pair(halved.real(), halved.imag());
  }
  return {{image.size.x, image.size.y}, image.channels, std::move(image.values)};
}

void Engine::save(const Scene& scene, const std::vector<fs::path>& files, Shot shot) {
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
    if (format != Format::png && !drawing) {
      drawing = strokes(scene, shot);
      if (scene.print.plotter) drawing = for_plotter(*drawing, *scene.print.plotter);
    }
    outputs.add(file, format == Format::png ? encode_png(draw(scene, shot), print_width_mm(scene))
                                            : encode_drawing(drawing.value(), format));
  }
  outputs.commit();
  if (has_strokes(scene.style) && !files.empty() && pipeline_->drew_nothing()) {
    const auto [low, high] = pipeline_->volume().volume().range();
    notify(
        fmt::format("the paper is blank: no surface is in view. Choose a surface value (--iso) between {:g} and {:g}, "
                    "or another camera",
                    low, high));
  }
}

std::vector<Camera> Engine::turntable(const Scene& scene, int frames) {
  if (frames < 1 || frames > 100000) throw Error("a turntable has from 1 to 100000 frames");
  const Scene resolved = resolve(scene);
  const Camera first = scene.camera ? *scene.camera : fit_to_turn(resolved, pipeline_->volumes());
  std::vector<Camera> cameras(frames);
  for (int i = 0; i < frames; ++i) cameras[i] = orbit(first, double3(first.up), 360.0 * i / frames);
  return cameras;
}

ResidentVolume& Engine::volume_of(const Scene& scene, int volume) {
  static_cast<void>(resolve(scene));
  return pipeline_->volume(volume);
}

Probe Engine::probe(const Scene& scene, const Vector& world, int volume) {
  if (!(length(double3(world)) < 1e30)) throw Error("the point to probe is not finite");
  const WarpedField& field = volume_of(with_sharp_masks(scene), volume).warped();
  return probe_at(*device_, field, world);
}

std::vector<float> Engine::probe_line(const Scene& scene, const Vector& from, const Vector& to, int count, int volume) {
  if (count < 2 || count > 1000000) throw Error("a line has from 2 to 1000000 samples");
  if (!(length(double3(from)) + length(double3(to)) < 1e30)) throw Error("the line to probe is not finite");
  const WarpedField& field = volume_of(with_sharp_masks(scene), volume).warped();
  return sample_line(*device_, field, double3(from), double3(to), count);
}

Picture Engine::slice(const Scene& scene, const Slice& plane, int side, int volume) {
  check_scene({.volumes = scene.volumes, .size = {side, side}, .slice = plane});
  Scene whole = scene;
  if (whole.slice != plane) whole.slice.reset();
  ResidentVolume& resident = volume_of(whole, volume);
  return slice_picture(*device_, resident, plane, side);
}

std::optional<Probe> Engine::probe_pixel(const Scene& scene, double x, double y, PickRule rule, int volume) {
  const Scene resolved = resolve(scene);
  if (const bool inside = x >= -0.5 && y >= -0.5 && x < scene.size[0] && y < scene.size[1]; !inside) {
    throw Error(fmt::format("pixel {},{} is outside the picture of {}x{}", x, y, scene.size[0], scene.size[1]));
  }
  const std::optional<Vector> hit =
      pipeline_->pick(resolved, {static_cast<float>(x + 0.5), static_cast<float>(y + 0.5)}, rule, volume);
  return hit ? std::optional(probe_at(*device_, pipeline_->volume(volume).warped(), *hit)) : std::nullopt;
}

}  // namespace burin
