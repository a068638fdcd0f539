#include <atomic>

#include "app/viewer/files/files.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"
#include "host/render/resolve.h"
#include "host/scene/paths.h"

namespace burin::viewer {
namespace {

struct Loading {
  std::atomic<float> done = 0;
  std::atomic<bool> cancelled = false;
  bool finished = false;
};

/// A scene on its way into the viewer.
struct Opening {
  std::string name;
  std::function<Scene()> make;             ///< It runs on the worker.
  std::function<void(const Scene&)> done;  ///< It gets the scene with its voxels.
  std::function<void()> failed = [] {};    ///< Also if the user gives up.
  bool locates = false;                    ///< Missing files are asked for.
};

void load(App& app, const Opening& opening);

void show_progress(App& app, const std::string& name, const std::shared_ptr<Loading>& progress) {
  app.dialogs.show("Opening", [&app, name, progress] {
    short_text(name, em(26));
    const bool is_read = progress->done > 0.95F;
    const std::optional<Worker::LongTask>& task = app.worker.long_task();
    ImGui::ProgressBar(task ? static_cast<float>(task->done) : progress->done.load(), {em(26), 0},
                       task ? task->name.c_str() : (is_read ? "Preparing the picture" : nullptr));
    if (button("Cancel", "", em(7)) || escape_pressed()) {
      progress->cancelled = true;
      app.worker.cancel();
    }
    return !progress->finished;
  });
}

/// The scene as the viewer keeps it: with its surface and camera, and with other defaults unset.
Scene with_choices(Renderer& renderer, Scene scene) {
  for (SceneVolume& volume : scene.volumes) for_each_warp(volume, [](Warp& warp) { load_landmark_files(warp); });
  for_each_file(scene, [](fs::path& file) {
    file = fs::absolute(file);
    if (std::ranges::count(file, "..") > 0) file = fs::weakly_canonical(file.parent_path()) / file.filename();
  });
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
    if (!has_part_surfaces(volume) || shows_scan_surface(volume))
      volume.iso = volume.iso.value_or(VolumeData::of(volume.voxels.value()).statistics().iso);
  }
  return scene;
}

bool is_missing(const fs::path& file) {
  std::error_code unknown;
  return !fs::exists(file, unknown) && !unknown;
}

Opening with_scene(Opening opening, const Scene& scene) {
  opening.make = [scene] { return scene; };
  return opening;
}

/// Other files that are missing are looked for beside the one that the user finds.
void ask_to_locate(App& app, const Opening& opening, const Scene& scene, const fs::path& missing) {
  const auto found = [&app, opening, scene, missing](const fs::path& path) {
    Scene mended = scene;
    for_each_file(mended, [&](fs::path& file) {
      const fs::path beside = path.parent_path() / file.lexically_relative(missing.parent_path());
      if (file == missing || (is_missing(file) && !is_missing(beside)))
        file = file == missing ? path : beside.lexically_normal();
    });
    Opening next = with_scene(opening, mended);
    next.done = [&app, done = opening.done](const Scene& loaded) {
      done(loaded);
      app.document.mark_unsaved();
    };
    load(app, next);
  };
  const auto locate = [&app, opening, missing, found] {
    fs::path folder = fs::absolute(missing).parent_path();
    while (is_missing(folder)) folder = folder.parent_path();
    const std::string ending = extension_of(missing);
    Words endings = volume_endings();
    if (std::ranges::none_of(endings, [&](std::string_view known) { return known.ends_with(ending); })) endings = {""};
    choose_file(app, {"Locate " + missing.filename().string(), folder, endings, FileRequest::Use::open_or_folder, found,
                      opening.failed});
  };
  const std::string text = missing.string() + ": " + opening.name + " needs this file, and it has moved or is gone";
  if (app.is_unattended()) throw Error(text);
  tell(text);
  app.dialogs.ask("A file is missing", text + ".", {{"Locate…", locate}, {"Cancel", opening.failed}});
}

Worker::Reply read_all(App& app, const Opening& opening, Renderer& renderer, Loading& progress) {
  Scene scene = opening.make();
  fs::path missing;
  for_each_file(scene, [&](const fs::path& file) {
    if (opening.locates && missing.empty() && is_missing(file)) missing = file;
  });
  if (!missing.empty()) return [&app, opening, scene, missing] { ask_to_locate(app, opening, scene, missing); };

  const auto report = [&](double done) {
    if (progress.cancelled) throw Error("cancelled");
    if (done < progress.done + 0.02) return;
    progress.done = static_cast<float>(done);
    Window::wake();
  };
  std::vector<std::string> guesses;
  const auto notify = [&](const std::string& line) {
    guesses.push_back(line);
    RenderState::of(renderer).notify(line);
  };
  for (std::size_t i = 0; i < scene.volumes.size(); ++i) {
    SceneVolume& volume = scene.volumes[i];
    try {
      if (!volume.voxels) volume.voxels = read_scan(volume, {notify, report});
    } catch (const Error& error) {
      const std::string_view why = error.what();
      if (app.is_unattended() || why.find("--raw-size") == std::string_view::npos) throw;
      tell(error.what());
      return [&app, opening, scene, i] {
        ask_for_raw_layout(app, scene.volumes[i].path,
                           [&app, opening, scene, i](const std::optional<Reading>& reading) {
                             if (!reading) return opening.failed();
                             Scene told = scene;
                             told.volumes[i].read = *reading;
                             load(app, with_scene(opening, told));
                           });
      };
    }
  }
  progress.done = 1;
  Window::wake();
  return [&app, opening, guesses, loaded = with_choices(renderer, scene)] {
    opening.done(loaded);
    for (const std::string& line : guesses) app.tool_state.file_notices.push_back(in_viewer_words(line));
  };
}

void load(App& app, const Opening& opening) {
  const auto progress = std::make_shared<Loading>();
  app.forget_messages();
  show_progress(app, opening.name, progress);
  const auto job = [&app, opening, progress](Renderer& renderer) {
    return [opening, progress, reply = read_all(app, opening, renderer, *progress)] {
      progress->finished = true;
      progress->cancelled ? opening.failed() : reply();
    };
  };
  app.worker.post(job, [&app, opening, progress](const std::string& error) {
    progress->finished = true;
    if (!progress->cancelled) app.fail(error);
    opening.failed();
  });
}

/// Reads one volume of a changed scene, which then takes the open one's place.
void load_into(App& app, const Scene& scene, const fs::path& file) {
  load(app, {file.filename(), [scene] { return scene; },
             [&app](const Scene& loaded) {
               app.scene() = loaded;
               app.select({"Volumes", app.active()});
               app.document.commit();  // Then it does not take back the notices of the reading.
             }});
}

void open_scene_or_scan(App& app, const SceneFlags& flags, const std::function<void()>& then, bool is_recent) {
  const bool is_scene = extension_of(flags.input) == ".json";
  const auto follows = std::make_shared<std::atomic<bool>>(false);
  const auto make = [flags, is_scene, follows, window = app.canvas_pixels] {
    Scene scene = flags.scene();
    *follows = !is_scene && scene.size == Scene().size && !flags.size;
    if (*follows) scene.size = window;
    return scene;
  };
  const auto done = [&app, then, follows, is_scene, is_recent, input = flags.input](const Scene& scene) {
    app.document.reset(scene, is_scene ? fs::absolute(input) : "");
    app.document.follows_window = *follows;
    app.frames.forget();
    app.selected = {};
    app.chosen_volume = 0;
    app.tool_state = {};
    app.tool_state.brush.radius = clamp(0.025 * pixel_at_target(scene.camera.value(), {1, 1}), 0.01, 1000.0);
    app.tool_state.seed_radius = 3 * app.scan().voxel_mm();
    app.tool_state.pin_radius = round_step(0.2 * length(app.extent().sides()));
    if (is_recent && !is_phantom(input)) app.settings.add_recent(input);
    then();
  };
  const auto failed = [&app, input = flags.input] {
    if (app.has_volume()) return;
    app.shows_start_card = true;
    if (input != built_in_volume) open_input(app, {built_in_volume});
  };
  load(app, {fs::path(flags.input).filename(), make, done, failed, is_scene});
}

void open_from_card_or_menu(App& app, const fs::path& input) {
  open_input(app, {input}, [&app] {
    app.shows_start_card = false;
    app.tool = "Select";
  });
}

}  // namespace

void open_input(App& app, const SceneFlags& flags, const std::function<void()>& then) {
  open_scene_or_scan(app, flags, then, true);
}

void open_in_place(App& app, const fs::path& input) {
  after_saving(app, [&app, input] { open_from_card_or_menu(app, input); });
}

void browse_and_open(App& app) {
  after_saving(app, [&app] {
    Words endings = volume_endings();
    endings.emplace_back(".json");
    const fs::path near =
        !app.document.file.empty() || !app.has_volume() ? app.document.file : app.scene().volumes[0].path;
    choose_file(app, {"Open a scan or a scene", near, endings, FileRequest::Use::open_or_folder,
                      [&app](const fs::path& path) { open_from_card_or_menu(app, path); }});
  });
}

void start_with(App& app, const SceneFlags& flags, const std::function<void()>& then) {
  // Work that is not taken up, or fails to open, stays for the next start.
  const auto orphan = std::make_shared<Recovery>();
  const auto open_asked = [&app, flags, then] { open_input(app, flags, then); };
  if (!orphan->claim_orphan()) return open_asked();
  const fs::path original = orphan->original();
  const auto recovered = [&app, orphan, original] {
    app.shows_start_card = false;
    app.document.file = original;
    app.document.mark_unsaved();
    if (keep_recovery(app)) orphan->discard();
  };
  const auto recover = [&app, orphan, recovered] { open_scene_or_scan(app, {orphan->copy()}, recovered, false); };
  const auto discard = [orphan, open_asked] {
    orphan->discard();
    open_asked();
  };
  app.dialogs.ask("Recover your work?",
                  "The viewer ended with changes " + (original.empty() ? "" : "to " + original.string() + " ") +
                      "that were not saved.",
                  {{"Recover", recover}, {"Discard", discard}, {"Later", open_asked}});
}

void add_volume(App& app) {
  const auto add = [&app](const fs::path& path) {
    Scene scene = app.scene();
    scene.volumes.push_back({.path = path});
    if (!has_strokes(scene.style)) scene.style = Style::volume;
    load_into(app, scene, path);
  };
  choose_file(app, {"Add a volume", app.volume().path, volume_endings(), FileRequest::Use::open_or_folder, add});
}

void add_segmentation(App& app) {
  const auto add = [&app](const fs::path& path) {
    Scene scene = app.scene();
    scene.volumes[app.active()].segmentation = Segmentation{path};
    scene.volumes[app.active()].iso.reset();
    load_into(app, scene, path);
  };
  choose_file(app, {"Add a segmentation", app.volume().path, volume_endings(), FileRequest::Use::open_or_folder, add});
}

void read_again(App& app, const Reading& reading) {
  Scene scene = app.scene();
  SceneVolume& entry = scene.volumes[app.active()];
  if (entry.read.series != reading.series) entry.iso.reset();
  if (entry.read.series != reading.series || entry.read.spacing != reading.spacing) scene.camera.reset();
  entry.read = reading;
  entry.voxels.reset();
  load_into(app, scene, entry.path);
}

}  // namespace burin::viewer
