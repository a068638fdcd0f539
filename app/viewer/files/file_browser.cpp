#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>

#include "app/viewer/files/files.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

struct Place {
  Icon icon;
  std::string name;
  fs::path path;
};

/// A line of a list. Users' names are not ImGui's labels, in which ## has a meaning.
bool place_row(Icon icon, const std::string& name, bool chosen) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  ImGui::PushID(&name);
  const bool clicked =
      ImGui::Selectable("##row", chosen, ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups);
  ImGui::PopID();
  log_control(name);
  ImGui::GetWindowDrawList()->AddText(
      corner, ImGui::GetColorU32(icon == Icon::folder ? ImGuiCol_CheckMark : ImGuiCol_TextDisabled),
      text_of(icon).c_str());
  draw_short_text(name, {corner.x + em(1.5F), corner.y}, width - em(1.5F));
  return clicked;
}

class FileBrowser {
 public:
  FileBrowser(App& app, FileRequest request) : app_(&app), request_(std::move(request)) {
    const fs::path start = fs::absolute(request_.start.empty() ? "." : request_.start);
    const bool is_folder = fs::is_directory(start, problem_);
    list_places();
    enter(is_folder ? start : start.parent_path());
    if (!is_folder && is_writing()) name_ = start.filename();
  }

  /// Returns false when it is done.
  bool operator()() {
    if (*done_) return false;
    if (icon_button(Icon::up, "Up", "To the folder that holds this one")) enter(folder_.parent_path());
    ImGui::SameLine();
    std::string folder = folder_;
    while (ImGui::CalcTextSize(folder.c_str()).x > ImGui::GetContentRegionAvail().x &&
           folder.find('/', 5) != std::string::npos)
      folder = "…" + folder.substr(folder.find('/', 5));
    short_text(folder, ImGui::GetContentRegionAvail().x);
    log_control("folder: " + folder_.string());
    const float height = std::min(em(20), ImGui::GetIO().DisplaySize.y - em(12));
    places(height);
    ImGui::SameLine();
    bool accepted = list(height);

    if (!ImGui::IsAnyMouseDown() && std::exchange(wants_focus_, false)) {
      ImGui::SetKeyboardFocusHere();
      app_->window.hold_keys();
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    request_letters(name_);
    if (ImGui::InputTextWithHint("##name", "A name, or a whole path", &name_, ImGuiInputTextFlags_AutoSelectAll))
      marked_.clear();
    log_control("Name");
    accepted |= toggle(is_writing() && marked_.empty() ? "Save" : "Open", true, "", em(7)) || enter_pressed();
    ImGui::SameLine();
    if (button("Cancel", "", em(7)) || escape_pressed()) {
      request_.cancelled();
      return false;
    }
    ImGui::SameLine();
    ImGui::Checkbox("Show all files", &show_all_);
    if (request_.use == FileRequest::Use::open_or_folder) {
      ImGui::SameLine();
      const bool by_key = accepted && name_.empty() && marked_.empty();
      if (button("Open the folder as a scan", "DICOM files, or a TIFF or PNG for each slice") || by_key) {
        request_.chosen(marked_.empty() ? folder_ : folder_ / marked_);
        return false;
      }
    }
    if (accepted) accept();
    return !*done_;
  }

 private:
  [[nodiscard]] bool is_writing() const {
    return request_.use == FileRequest::Use::save || request_.use == FileRequest::Use::name;
  }

  [[nodiscard]] bool is_known(const std::string& name) const {
    return std::ranges::any_of(request_.endings,
                               [&](std::string_view ending) { return lower_case(name).ends_with(ending); });
  }

  void list_places() {
    const char* variable = secure_getenv("HOME");
    const fs::path home = variable != nullptr ? variable : "/";
    std::vector<Place> all{{Icon::home, "Home", home}, {Icon::folder, "Started in", fs::current_path(problem_)}};
    for (const char* name : {"Desktop", "Documents", "Downloads"}) all.push_back({Icon::folder, name, home / name});
    all.push_back({Icon::computer, "Computer", "/"});
    for (const fs::path& file : app_->settings.recent) {
      const fs::path shown = !is_writing() && is_known(file) ? file : file.parent_path();
      if (std::ranges::count(all, shown, &Place::path) == 0) all.push_back({Icon::recent, shown.filename(), shown});
    }
    std::ranges::copy_if(all, std::back_inserter(places_),
                         [&](const Place& place) { return fs::exists(place.path, problem_); });
  }

  void places(float height) {
    ImGui::PushStyleColor(ImGuiCol_ChildBg, well_color);
    ImGui::BeginChild("places", {em(11), height}, true);
    ImGui::PopStyleColor();
    for (bool is_past_heading = false; const Place& place : places_) {
      if (place.icon == Icon::recent && !std::exchange(is_past_heading, true)) note("Recent");
      const bool clicked = place_row(place.icon, place.name, place.path == folder_);
      tooltip(place.path);
      if (!clicked) continue;
      const bool is_folder = fs::is_directory(place.path, problem_);
      enter(is_folder ? place.path : place.path.parent_path());
      if (!is_folder) name_ = place.path.filename();
    }
    ImGui::EndChild();
  }

  /// A name that is to be written stays as it was typed.
  void enter(const fs::path& folder) {
    folder_ = fs::weakly_canonical(folder, problem_);
    entries_.clear();
    for (fs::directory_iterator entry(folder_, problem_); entry != fs::directory_iterator();
         entry.increment(problem_)) {
      std::error_code broken_link;
      entries_.emplace_back(!entry->is_directory(broken_link), entry->path().filename());
    }
    std::ranges::sort(entries_, {}, [](const auto& entry) { return std::pair(entry.first, lower_case(entry.second)); });
    marked_.clear();
    last_clicked_.clear();
    if (!is_writing()) name_.clear();
    wants_focus_ = wants_top_ = true;
  }

  /// Returns true for a double click on a file. Both of its clicks must be on that one.
  bool list(float height) {
    bool accepted = false;
    std::optional<fs::path> next;
    ImGui::PushStyleColor(ImGuiCol_ChildBg, well_color);
    ImGui::BeginChild("entries", {0, height}, true);
    ImGui::PopStyleColor();
    if (std::exchange(wants_top_, false)) ImGui::SetScrollY(0);
    if (problem_) warning_note(problem_.message());
    for (const auto& [is_file, name] : entries_) {
      if (!show_all_ && (name.starts_with('.') || (is_file && !is_known(name)))) continue;
      if (!place_row(is_file ? Icon::file : Icon::folder, name, name == (marked_.empty() ? name_ : marked_))) continue;
      const bool is_double = std::exchange(last_clicked_, name) == name && ImGui::IsMouseDoubleClicked(0);
      marked_ = is_file ? "" : name;
      if (is_file) name_ = name;
      if (!is_file && is_double) next = folder_ / name;
      accepted = is_file && is_double;
    }
    ImGui::EndChild();
    if (next) enter(*next);
    return accepted;
  }

  void accept() {
    const char* home = secure_getenv("HOME");
    const std::string typed = name_.starts_with("~/") && home != nullptr ? home + name_.substr(1) : name_;
    fs::path path = folder_ / (marked_.empty() ? typed : marked_);
    wants_focus_ = true;
    if (std::error_code missing; fs::is_directory(path, missing)) {
      if (marked_.empty()) name_.clear();
      return enter(path);
    }
    const bool lacks_ending = is_writing() && !is_known(name_);
    const bool has_other_ending = lacks_ending && path.has_extension();
    if (lacks_ending) path += request_.endings.at(0);
    const auto finish = [chosen = request_.chosen, done = done_, path] {
      *done = true;
      chosen(path);
    };
    const auto confirm = [app = app_, path, finish, asks = request_.use == FileRequest::Use::save] {
      asks ? confirm_replacing(*app, path, finish) : finish();
    };
    if (!has_other_ending) return confirm();
    app_->dialogs.ask("Another ending?", "The name must end in " + list_of(request_.endings) + ".",
                      {{"Use " + path.filename().string(), confirm}, {"Cancel"}});
  }

  App* app_;
  FileRequest request_;
  std::vector<Place> places_;
  fs::path folder_;
  std::vector<std::pair<bool, std::string>> entries_;  ///< Whether it is a file, and its name.
  std::error_code problem_;
  std::string name_;
  std::string marked_;  ///< A folder that was clicked once.
  std::string last_clicked_;
  std::shared_ptr<bool> done_ = std::make_shared<bool>(false);  ///< A question on top of this dialog may set it.
  bool wants_focus_ = true, wants_top_ = false, show_all_ = false;
};

}  // namespace

void choose_file(App& app, FileRequest request) {
  std::string title = request.title;
  app.window.hold_keys();
  app.dialogs.show(std::move(title), FileBrowser(app, std::move(request)), 48);
}

}  // namespace burin::viewer
