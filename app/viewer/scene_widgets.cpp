#include "app/viewer/scene_widgets.h"

#include <fmt/format.h>

#include <map>

#include "app/plate_flags.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {

void file_key(App& app, const char* name, const Words& endings, const std::function<fs::path*()>& key) {
  const fs::path now = *key();
  label(name);
  ImGui::PushID(name);
  if (button(now.empty() ? "Choose…" : now.filename().c_str(), "A right click unsets it", -FLT_MIN)) {
    app.dialogs.choose_file({name, now, endings, false, [key](const fs::path& path) {
                               if (fs::path* file = key()) *file = path;
                             }});
  }
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) key()->clear();
  ImGui::PopID();
}

bool patterns_field(const char* name, std::vector<std::string>& patterns, const std::string& help) {
  static std::map<ImGuiID, std::string> typing;
  const ImGuiID id = ImGui::GetID(name);
  std::string text = typing.contains(id) ? typing[id] : fmt::format("{}", fmt::join(patterns, ", "));
  if (text_field(name, text, help + " Names or label values, with * for any text and commas between."))
    typing[id] = text;
  if (ImGui::IsItemActive() || typing.erase(id) == 0) return false;
  patterns = text.find_first_not_of(" ,") == std::string::npos ? std::vector<std::string>{} : parse_patterns(text);
  return true;
}

Part& entry_for(std::vector<Part>& entries, const std::vector<PartInfo>& all, const PartInfo& part) {
  const bool name_is_own =
      std::ranges::count(all, part.name, &PartInfo::name) == 1 && part.name.find('*') == std::string::npos;
  const std::string pattern = name_is_own ? part.name : std::to_string(part.value);
  const auto is_of_one = [](const Part& entry) {
    return entry.match.empty() || (entry.match.size() == 1 && entry.match[0].find('*') == std::string::npos);
  };
  for (auto entry = entries.rbegin(); entry != entries.rend() && is_of_one(*entry); ++entry) {
    if ((entry->match.empty() ? entry->name : entry->match[0]) == pattern) return *entry;
  }
  return entries.emplace_back(Part{.match = {pattern}});
}

}  // namespace burin::viewer
