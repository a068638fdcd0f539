#include "app/viewer/files/files.h"
#include "host/scene/command.h"

namespace burin::viewer {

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
  if (!ask_for_name && !app.document.file.empty()) return write(fs::path(app.document.file));
  choose_file(app, {"Save the scene", suggested_name(app, ".json"), {".json"}, FileRequest::Use::save, write});
}

void after_saving(App& app, const std::function<void()>& next) {
  if (!app.document.unsaved()) return next();
  app.dialogs.ask("Save your work?", "The scene " + app.document.name() + " has changes that are not saved.",
                  {{"Save", [&app, next] { save(app, false, next); }}, {"Discard", next}, {"Cancel"}});
}

void confirm_replacing(App& app, const fs::path& path, const std::function<void()>& write) {
  if (std::error_code missing; !fs::exists(path, missing)) return write();
  app.dialogs.ask("Replace the file?", path.string() + " exists.", {{"Replace", write}, {"Cancel"}});
}

void copy_command(App& app) {
  ImGui::SetClipboardText(render_command(app.scene(), suggested_name(app, ".png").filename()).c_str());
  app.say("Copied the command");
}

}  // namespace burin::viewer
