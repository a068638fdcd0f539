#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>

#include "app/viewer/dialogs.h"
#include "app/viewer/theme.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

class FileBrowser {
 public:
  FileBrowser(Dialogs& dialogs, FileRequest request) : dialogs_(&dialogs), request_(std::move(request)) {
    const fs::path start = fs::absolute(request_.start.empty() ? "." : request_.start);
    const bool is_folder = fs::is_directory(start, problem_);
    enter(is_folder ? start : start.parent_path());
    if (!is_folder && request_.saving) name_ = start.filename();
  }

  /// Returns false when it is done.
  bool operator()() {
    if (ImGui::Button("↑ Up")) enter(folder_.parent_path());
    ImGui::SameLine();
    const std::string folder = folder_;
    ImGui::TextUnformatted((folder.size() > 60 ? "…" + folder.substr(folder.size() - 59) : folder).c_str());
    bool accepted = list();

    if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(em(38));
    accepted |= ImGui::InputTextWithHint("##name", "A name, or a whole path", &name_,
                                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    accepted |= ImGui::Button(request_.saving ? "Save" : "Open", {em(7), 0});
    ImGui::SameLine();
    if (ImGui::Button("Cancel", {em(7), 0}) || escape_pressed()) return false;
    ImGui::SameLine();
    ImGui::Checkbox("Show all files", &show_all_);
    if (request_.folders) {
      ImGui::SameLine();
      if (button("Open this folder", "DICOM files, or a TIFF or PNG for each slice") || (accepted && name_.empty())) {
        request_.chosen(folder_);
        return false;
      }
    }
    return !accepted || !accept();
  }

 private:
  [[nodiscard]] bool is_known(const std::string& name) const {
    return std::ranges::any_of(request_.endings,
                               [&](std::string_view ending) { return lower_case(name).ends_with(ending); });
  }

  void enter(const fs::path& folder) {
    folder_ = fs::weakly_canonical(folder, problem_);
    entries_.clear();
    for (fs::directory_iterator entry(folder_, problem_); entry != fs::directory_iterator();
         entry.increment(problem_)) {
      std::error_code broken_link;
      entries_.emplace_back(!entry->is_directory(broken_link), entry->path().filename());
    }
    std::ranges::sort(entries_);
  }

  /// Returns true for a double click on a file.
  bool list() {
    bool accepted = false;
    std::optional<fs::path> next;
    ImGui::BeginChild("entries", {em(38), std::min(em(20), ImGui::GetIO().DisplaySize.y / 2)}, true);
    if (problem_) ImGui::TextColored(warning_color, "%s", problem_.message().c_str());
    for (const auto& [is_file, name] : entries_) {
      if (!show_all_ && (name.starts_with('.') || (is_file && !is_known(name)))) continue;
      ImGui::PushID(&name);
      if (ImGui::Selectable("##entry", name == name_,
                            ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
        if (is_file) name_ = name;
        if (!is_file) next = folder_ / name;
        accepted = is_file && ImGui::IsMouseDoubleClicked(0);
      }
      ImGui::SameLine(em(0.8F));
      ImGui::TextColored(is_file ? ImGui::GetStyleColorVec4(ImGuiCol_Text) : accent_color, "%s%s", name.c_str(),
                         is_file ? "" : "/");
      ImGui::PopID();
    }
    ImGui::EndChild();
    if (next) enter(*next);
    return accepted;
  }

  bool accept() {
    fs::path path = folder_ / name_;
    std::error_code missing;
    wants_focus_ = true;
    if (fs::is_directory(path, missing)) {
      enter(path);
      name_.clear();
      return false;
    }
    if (request_.saving && !is_known(name_)) path += request_.endings.at(0);
    const auto finish = [chosen = request_.chosen, path] { chosen(path); };
    if (request_.saving && fs::exists(path, missing)) {
      dialogs_->ask("Replace the file?", path.string() + " exists.", {{"Replace", finish}, {"Cancel"}});
    } else {
      finish();
    }
    return true;
  }

  Dialogs* dialogs_;
  FileRequest request_;
  fs::path folder_;
  std::vector<std::pair<bool, std::string>> entries_;  ///< Whether it is a file, and its name.
  std::error_code problem_;
  std::string name_;
  bool wants_focus_ = true, show_all_ = false;
};

}  // namespace

void Dialogs::choose_file(FileRequest request) {
  std::string title = request.title;
  show(std::move(title), FileBrowser(*this, std::move(request)));
}

}  // namespace burin::viewer
