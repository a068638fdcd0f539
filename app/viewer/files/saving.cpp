#include <unistd.h>

#include "app/viewer/files/files.h"
#include "app/viewer/terms.h"
#include "host/scene/command.h"

namespace burin::viewer {
namespace {

/// A file is written beside the old one and then takes its place, so the system would not refuse.
bool is_read_only(const fs::path& path) {
  std::error_code missing;
  const fs::file_status status = fs::status(path, missing);
  constexpr fs::perms writing = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  return fs::exists(status) && ((status.permissions() & writing) == fs::perms::none || access(path.c_str(), W_OK) != 0);
}

}  // namespace

bool keep_recovery(App& app) {
  try {
    app.recovery.keep(app.document);
    return true;
  } catch (const Error& error) {
    app.say(std::string("No recovery file: ") + error.what());
    return false;
  }
}

fs::path suggested_name(App& app, const char* ending) {
  if (!app.document.file.empty()) return fs::path(app.document.file).replace_extension(ending);
  const std::string name = app.document.name();
  const std::size_t start = name.find(':') + 1;
  return name.substr(start, name.find('.') - start) + ending;
}

void save(App& app, bool ask_for_name, const std::function<void()>& next) {
  const auto write = [&app, next](const fs::path& path) {
    try {
      app.document.save(path);
    } catch (const Error& error) {
      return app.fail(error.what());
    }
    app.settings.add_recent(path);
    app.say("Saved " + path.string());
    next();
  };
  if (const fs::path file = app.document.file; !ask_for_name && !file.empty()) {
    if (!is_read_only(file)) return write(file);
    return app.dialogs.ask("The file is read-only", file.string() + " is read-only.",
                           {{"Save as…", [&app, next] { save(app, true, next); }},
                            {"Replace it", [write, file] { write(file); }},
                            {"Cancel"}});
  }
  choose_file(app, {"Save the scene", suggested_name(app, ".json"), {".json"}, FileRequest::Use::save, write});
}

void after_saving(App& app, const std::function<void()>& next) {
  if (!app.document.unsaved()) return next();
  app.dialogs.ask("Save your work?",
                  "The scene " + scan_title(app.document.name()) + " has changes that are not saved.",
                  {{"Save", [&app, next] { save(app, false, next); }}, {"Discard", next}, {"Cancel"}});
}

void confirm_replacing(App& app, const fs::path& path, const std::function<void()>& write) {
  if (std::error_code missing; !fs::exists(path, missing)) return write();
  app.dialogs.ask("Replace the file?", path.string() + (is_read_only(path) ? " exists, and is read-only." : " exists."),
                  {{"Replace", write}, {"Cancel"}});
}

void copy_command(App& app) {
  ImGui::SetClipboardText(render_command(app.scene(), suggested_name(app, ".png").filename()).c_str());
  app.say("Copied the command");
}

}  // namespace burin::viewer
