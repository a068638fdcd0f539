#include "app/viewer/panels/scene_widgets.h"

#include <fmt/format.h>

#include <map>

#include "app/plate_flags.h"
#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"
#include "host/label/page.h"

namespace burin::viewer {

void file_key(App& app, const char* name, const Words& endings, const std::function<fs::path*()>& key) {
  const fs::path now = *key();
  label(name);
  ImGui::PushID(name);
  if (button(now.empty() ? "Choose…" : now.filename().c_str(), "A right click unsets it", -FLT_MIN)) {
    choose_file(app, {name, now, endings, FileRequest::Use::open, [key](const fs::path& path) {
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

void position_slider(App& app, Vector& point, const Vector& normal) {
  const glm::dvec3 way = normalize_or_zero(to_glm(normal));
  const double middle = dot(app.extent().middle(), way);
  const double reach = 0.55 * dot(app.extent().sides(), glm::abs(way));
  if (double height = dot(to_glm(point), way);
      slider("Position", height, {middle - reach, middle + reach, "%.1f mm"}, "Along the plane's normal."))
    point = to_vector(to_glm(point) + way * (height - dot(to_glm(point), way)));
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

void drop_idle_entries(std::vector<Part>& entries) {
  std::erase_if(entries, [](const Part& entry) {
    return entry == Part{.match = entry.match} || (entry.name.empty() && entry.match.empty());
  });
}

std::string lettering_warning(const App& app, const std::string& prefix) {
  for (const LabelTrouble& trouble : app.frames.found.troubles) {
    const bool is_own = trouble.name == prefix || (prefix.ends_with(']') && trouble.name.starts_with(prefix));
    if (is_own && trouble.kind != LabelTrouble::Kind::unseen)
      return display_name(trouble.what.substr(0, 1)) + in_viewer_words(trouble.what).substr(1);
  }
  return "";
}

}  // namespace burin::viewer
