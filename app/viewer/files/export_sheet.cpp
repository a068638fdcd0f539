#include <fmt/format.h>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"
#include "host/output/formats.h"

namespace burin::viewer {
namespace {

void export_to(App& app, const Scene& scene, const fs::path& path) {
  app.say("Exporting " + path.string());
  app.post([&app, path, scene](Renderer& renderer) {
    renderer.save(scene, {path});
    const auto troubles_of = [](Pipeline& pipeline, const Scene& /*resolved*/) {
      return omissions(pipeline.labels().arrangement().troubles);
    };
    return [&app, path, left_out = RenderState::of(renderer).run_sheet(scene, troubles_of)] {
      app.say("Exported " + path.string() + (left_out.empty() ? "" : ", but not all of its lettering is as you asked"));
      if (!left_out.empty())
        app.dialogs.ask("Exported, with omissions",
                        fmt::format("In {}:\n\n{}", path.string(), fmt::join(left_out, "\n\n")));
    };
  });
}

class ExportSheet {
 public:
  explicit ExportSheet(App& app) : app_(&app), before_(std::make_shared<Document>(app.document)) {
    *path_ = fs::absolute(suggested_name(app, name_of(last_format())));
  }

  /// Returns false when it is done.
  bool operator()() {
    if (*done_) return false;
    Scene& scene = app_->scene();
    if (!path_->empty()) {
      folder_ = path_->parent_path();
      name_ = std::exchange(*path_, {}).filename();
    }
    file_controls();
    paper_controls(*app_);
    label("Include");
    include_controls(scene);
    for (const std::string& line : omissions(app_->frames.found.troubles, 6)) warning_note(line);
    if (const std::string line = unseen_parts(app_->frames.found.troubles, 6); !line.empty()) {
      note(line);
      log_control("note: " + line);
    }
    if (!problem_.empty()) warning_note(problem_);
    ImGui::Spacing();
    if (toggle("Export", true, "", em(7)) || (enter_pressed() && enter_exports_)) accept();
    ImGui::SameLine();
    if (!button("Cancel", "", em(7)) && !escape_pressed()) return !*done_;
    app_->document = *before_;
    return false;
  }

 private:
  static Format& last_format() {
    static Format format = Format::png;
    return format;
  }

  [[nodiscard]] std::optional<Format> typed_format() const {
    if (std::ranges::count(names_of<Format>(), extension_of(name_)) == 0) return std::nullopt;
    return format_of(name_);
  }

  void file_controls() {
    last_format() = typed_format().value_or(last_format());
    label("Format");
    if (int index = static_cast<int>(last_format());
        segments("Format", index, {"PNG", "SVG", "PDF", "JSON"},
                 {"Pixels", "Vectors, to edit", "Vectors, to print", "The strokes as numbers, for programs"})) {
      name_ =
          (typed_format() ? fs::path(name_).replace_extension().string() : name_) + name_of(static_cast<Format>(index));
    }
    if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
    enter_exports_ = !ImGui::GetIO().WantTextInput || is_naming_;
    if (text_field("Name", name_, "Or a whole path.")) problem_.clear();
    is_naming_ = ImGui::IsItemActive();
    label("Folder");
    if (button("Change…", folder_.string())) {
      choose_file(*app_, {"Export to", folder_ / name_, names_of<Format>(), FileRequest::Use::name,
                          [path = path_](const fs::path& chosen) { *path = chosen; }});
    }
    ImGui::SameLine();
    short_text(folder_, ImGui::GetContentRegionAvail().x);
  }

  void include_controls(Scene& scene) {
    const float third = (ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3;
    int count = 0;
    const auto include = [&](const char* name, bool on, const char* help) {
      if (count == 3) label("");
      if (count++ % 3 > 0) ImGui::SameLine();
      return toggle(name, on, help, third);
    };
    if (include("Part names", scene.lettering.name_parts, "A name on each part that shows"))
      name_all_parts(*app_, !scene.lettering.name_parts);
    with_labels_ = with_labels_ != include("Texts", with_labels_, "Those that you placed");
    scene.lettering.measures =
        scene.lettering.measures != include("Measures", scene.lettering.measures, "With their lengths");
    scene.lettering.scale_bar =
        scene.lettering.scale_bar !=
        include("Scale bar", scene.lettering.scale_bar, "It holds everywhere only in an orthographic view");
    scene.lettering.sides =
        scene.lettering.sides != include("Sides", scene.lettering.sides, "Letters for the patient's sides");
    scene.transparent =
        scene.transparent != include("Background", !scene.transparent, "Without it, the paper is transparent");
  }

  void accept() {
    wants_focus_ = true;
    fs::path path = folder_ / name_;
    if (!path.has_extension() && path.has_filename()) path += name_of(last_format());
    if (std::ranges::count(names_of<Format>(), extension_of(path)) == 0) {
      problem_ = "The name must end in " + list_of(names_of<Format>()) + ".";
      return;
    }
    if (std::error_code missing; fs::equivalent(path, app_->document.file, missing)) {
      problem_ = "That is the open scene, which would be overwritten.";
      return;
    }
    const auto write = [app = app_, done = done_, with_labels = with_labels_](const fs::path& file, Style style) {
      confirm_replacing(*app, file, [=] {
        Scene scene = app->scene();
        scene.style = style;
        for (SceneVolume& volume : scene.volumes) volume.labels.resize(with_labels ? volume.labels.size() : 0);
        *done = true;
        export_to(*app, scene, file);
      });
    };
    const Style style = app_->scene().style;
    if (format_of(path) == Format::png || has_strokes(style)) return write(path, style);
    const fs::path pixels = fs::path(path).replace_extension(".png");
    app_->dialogs.ask("This style has no strokes",
                      fmt::format("{} would hold strokes, and the style {} has only pixels.", path.filename().string(),
                                  term_of(style).word),
                      {{"Export it in ink", [=] { write(path, Style::ink); }},
                       {"Export " + pixels.filename().string(), [=] { write(pixels, style); }},
                       {"Cancel"}});
  }

  App* app_;
  std::shared_ptr<const Document> before_;  ///< Cancel brings it back, with its history.
  fs::path folder_;
  std::string name_, problem_;
  // Dialogs on top of this one set the next two.
  std::shared_ptr<fs::path> path_ = std::make_shared<fs::path>();
  std::shared_ptr<bool> done_ = std::make_shared<bool>(false);
  bool with_labels_ = true, wants_focus_ = true;
  bool is_naming_ = false;
  bool enter_exports_ = true;  ///< False while another field has the keyboard, in which Enter only ends the number.
};

}  // namespace

void show_export_sheet(App& app) {
  app.window.hold_keys();
  app.dialogs.show("Export", ExportSheet(app), 32);
}

}  // namespace burin::viewer
