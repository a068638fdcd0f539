// Opening, saving and exporting.
#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

inline constexpr const char* built_in_volume = "phantom:showpiece";

/// Reads on the worker, with a progress bar. If that fails, the open scene stays; if there is none, the built-in
/// volume opens under the start card.
void open_input(App& app, const SceneFlags& flags, const std::function<void()>& then = [] {});
/// The same, once any unsaved work is saved or given up.
void open_in_place(App& app, const fs::path& input);
void browse_and_open(App& app);
/// Opens the input, or first offers the work of a viewer that ended without saving it.
void start_with(App& app, const SceneFlags& flags, const std::function<void()>& then);
/// Each asks for a file, and adds it to the scene.
void add_volume(App& app);
void add_segmentation(App& app);
/// Reads the active volume with other settings.
void read_again(App& app, const Reading& reading);

/// Asks for what a raw file does not say. `then` gets nothing if the user gives up.
void ask_for_raw_layout(App& app, const fs::path& path, const std::function<void(const std::optional<Reading>&)>& then);

/// Brings the recovery file up to date. If that fails, it says so and returns false.
bool keep_recovery(App& app);
/// Runs `next` once any unsaved work is saved or given up.
void after_saving(App& app, const std::function<void()>& next);
void save(App& app, bool ask_for_name, const std::function<void()>& next = [] {});
/// The scene's file, or else the scan's name, with another ending.
[[nodiscard]] fs::path suggested_name(App& app, const char* ending);
void copy_command(App& app);

void show_export_sheet(App& app);

struct FileRequest {
  enum class Use : std::uint8_t { open, open_or_folder, save, name };
  std::string title;
  fs::path start;  ///< A folder, or a file to suggest.
  Words endings;   ///< A new name with no ending gets the first.
  Use use = Use::open;
  std::function<void(const fs::path&)> chosen;
  std::function<void()> cancelled = [] {};
};

/// With `Use::name`, it is left to the caller to ask before a file is replaced.
void choose_file(App& app, FileRequest request);
/// Runs `write` at once if there is no such file yet.
void confirm_replacing(App& app, const fs::path& path, const std::function<void()>& write);

}  // namespace burin::viewer
