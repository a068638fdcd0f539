#include <atomic>

#include "app/viewer/actions.h"
#include "app/viewer/widgets.h"
#include "host/output/formats.h"
#include "host/render/resolve.h"
#include "host/scene/command.h"
#include "host/scene/paths.h"
#include "host/scene/surfaces.h"
#include "host/scene/timeline.h"

namespace burin::viewer {
namespace {

const char* const built_in = "phantom:showpiece";

struct Loading {
  std::atomic<float> done = 0;
  std::atomic<bool> cancelled = false;
  bool finished = false;
};

void show_progress(App& app, const std::string& name, const std::shared_ptr<Loading>& progress) {
  app.dialogs.show("Opening", [name, progress] {
    ImGui::TextUnformatted(name.c_str());
    ImGui::ProgressBar(progress->done, {em(26), 0});
    if (ImGui::Button("Cancel", {em(7), 0}) || escape_pressed()) progress->cancelled = true;
    return !progress->finished;
  });
}

/// The scene as the viewer keeps it: with its voxels, surface and camera, and with other defaults unset.
Scene load(Renderer& renderer, Scene scene, Loading& progress) {
  const auto report = [&](double done) {
    if (progress.cancelled) throw Error("cancelled");
    if (done < progress.done + 0.02) return;
    progress.done = static_cast<float>(done);
    Window::wake();
  };
  for (SceneVolume& volume : scene.volumes) {
    if (!volume.voxels)
      volume.voxels =
          read_scan(volume, {[&](const std::string& line) { RenderState::of(renderer).notify(line); }, report});
    for_each_warp(volume, [](Warp& warp) { load_landmark_files(warp); });
  }
  for_each_file(scene, [](fs::path& file) { file = fs::absolute(file); });
  const Scene resolved = renderer.resolve(scene);
  scene.camera = resolved.camera;
  scene.lettering.size = resolved.lettering.size;
  for (auto chosen = resolved.volumes.begin(); SceneVolume & volume : scene.volumes) {
    volume.segmentation = chosen->segmentation;
    volume.clean = chosen->clean;
    volume.surfaces = chosen->surfaces;
    if (volume.tissue) volume.iso = chosen->iso;
    volume.tissue.reset();
    ++chosen;
    if (shows_scan_surface(volume)) volume.iso = volume.iso.value_or(App::statistics_of(volume).iso);
  }
  return scene;
}

/// Reads one volume of a changed scene, which then takes the open one's place.
void load_into(App& app, const Scene& scene, int index) {
  const auto progress = std::make_shared<Loading>();
  show_progress(app, scene.volumes[index].path.filename(), progress);
  const auto job = [&app, scene, index, progress](Renderer& renderer) {
    return [&app, index, progress, loaded = load(renderer, scene, *progress)] {
      progress->finished = true;
      app.scene() = loaded;
      app.chosen_volume = index;
    };
  };
  app.worker.post(job, [&app, progress](const std::string& error) {
    progress->finished = true;
    if (!progress->cancelled) app.fail(error);
  });
}

/// The scene's file, or else the scan's name, with another ending.
fs::path suggested_name(App& app, const char* ending) {
  if (!app.document.file.empty()) return fs::path(app.document.file).replace_extension(ending);
  const std::string name = app.document.name();
  const std::size_t start = name.find(':') + 1;
  return name.substr(start, name.find('.') - start) + ending;
}

}  // namespace

void open_input(App& app, const SceneFlags& flags, const std::function<void()>& then) {
  const auto progress = std::make_shared<Loading>();
  show_progress(app, fs::path(flags.input).filename(), progress);
  const auto job = [&app, flags, then, progress, window = app.canvas_pixels](Renderer& renderer) {
    Scene scene = flags.scene();
    const bool is_scene = extension_of(flags.input) == ".json";
    const bool follows = !is_scene && scene.size == Scene().size && !flags.size;
    if (follows) scene.size = window;
    scene = load(renderer, scene, *progress);
    return [&app, then, progress, scene, follows, file = is_scene ? fs::absolute(flags.input) : ""] {
      progress->finished = true;
      if (progress->cancelled && app.has_volume()) return;
      app.document.reset(scene, file);
      app.document.follows_window = follows;
      app.tool_state.probe_line.clear();
      app.tool_state.chosen_part.clear();
      app.tool_state.brush.radius = clamp(0.025 * pixel_at_target(scene.camera.value(), {1, 1}), 0.01, 1000.0);
      then();
    };
  };
  app.worker.post(job, [&app, progress, input = flags.input](const std::string& error) {
    progress->finished = true;
    if (!app.has_volume() && input == built_in) throw Error(error);
    if (!progress->cancelled) app.fail(error);
    if (!app.has_volume()) open_input(app, {built_in});
  });
}

void start_with(App& app, const SceneFlags& flags) {
  // Work that is not taken up, or fails to open, stays for the next start.
  const auto orphan = std::make_shared<Recovery>();
  if (!orphan->claim_orphan()) return open_input(app, flags);
  const fs::path original = orphan->original();
  const auto recover = [&app, orphan, original] {
    open_input(app, {orphan->copy()}, [&app, orphan, original] {
      app.document.file = original;
      app.document.mark_unsaved();
      if (keep_recovery(app)) orphan->discard();
    });
  };
  const auto discard = [&app, orphan, flags] {
    orphan->discard();
    open_input(app, flags);
  };
  app.dialogs.ask("Recover your work?",
                  "The viewer ended with changes " + (original.empty() ? "" : "to " + original.string() + " ") +
                      "that were not saved.",
                  {{"Recover", recover}, {"Discard", discard}, {"Later", [&app, flags] { open_input(app, flags); }}});
}

bool keep_recovery(App& app) {
  try {
    app.recovery.keep(app.document);
    return true;
  } catch (const Error& error) {
    app.say(std::string("No recovery file: ") + error.what());
    return false;
  }
}

void add_volume(App& app) {
  const auto add = [&app](const fs::path& path) {
    Scene scene = app.scene();
    scene.volumes.push_back({.path = path});
    if (!has_strokes(scene.style)) scene.style = Style::volume;
    load_into(app, scene, static_cast<int>(scene.volumes.size()) - 1);
  };
  app.dialogs.choose_file({"Add a volume", app.volume().path, volume_endings(), false, add, true});
}

void read_again(App& app, const Reading& reading) {
  Scene scene = app.scene();
  SceneVolume& entry = scene.volumes[app.active()];
  if (entry.read.series != reading.series) entry.iso.reset();
  if (entry.read.series != reading.series || entry.read.spacing != reading.spacing) scene.camera.reset();
  entry.read = reading;
  entry.voxels.reset();
  load_into(app, scene, app.active());
}

void save(App& app, bool ask_for_name, const std::function<void()>& next) {
  const auto write = [&app, next](const fs::path& path) {
    try {
      app.document.save(path);
    } catch (const Error& error) {
      return app.fail(error.what());
    }
    app.say("Saved " + path.string());
    next();
  };
  if (!ask_for_name && !app.document.file.empty()) return write(fs::path(app.document.file));
  app.dialogs.choose_file({"Save the scene", suggested_name(app, ".json"), {".json"}, true, write});
}

void after_saving(App& app, const std::function<void()>& next) {
  if (!app.document.unsaved()) return next();
  app.dialogs.ask("Save your work?", "The scene " + app.document.name() + " has changes that are not saved.",
                  {{"Save", [&app, next] { save(app, false, next); }}, {"Discard", next}, {"Cancel"}});
}

void export_picture(App& app) {
  const auto write = [&app](const fs::path& path) {
    if (path == app.document.file) return app.fail(path.string() + ": it is the open scene, and would be overwritten");
    app.say("Exporting " + path.string());
    app.post([&app, path, scene = app.scene()](Renderer& renderer) {
      renderer.save(scene, {path});
      return [&app, path] { app.say("Exported " + path.string()); };
    });
  };
  const Words endings = has_strokes(app.scene().style) ? names_of<Format>() : Words{".png"};
  app.dialogs.choose_file({"Export as " + list_of(endings), suggested_name(app, ".png"), endings, true, write});
}

void copy_command(App& app) {
  ImGui::SetClipboardText(render_command(app.scene(), suggested_name(app, ".png").filename()).c_str());
  app.say("Copied the command");
}

}  // namespace burin::viewer
