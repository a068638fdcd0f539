#include "app/viewer/files/files.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/volume/phantoms.h"

namespace burin::viewer {
namespace {

/// The built-in volumes, and those of Debian's mricron-data if that is installed.
const std::vector<std::pair<std::string, fs::path>>& samples() {
  static const auto all = [] {
    const fs::path templates = "/usr/share/mricron/templates";
    std::vector<std::pair<std::string, fs::path>> found{{"Head, MR", templates / "ch2.nii.gz"},
                                                        {"Brain, MR", templates / "ch2bet.nii.gz"},
                                                        {"Brain atlas, with parts", templates / "aal.nii.gz"},
                                                        {"Knot", built_in_volume},
                                                        {"Torus", "phantom:torus"}};
    std::error_code missing;
    std::erase_if(found, [&](const auto& own) { return !is_phantom(own.second) && !fs::exists(own.second, missing); });
    return found;
  }();
  return all;
}

void card_entry(App& app, Icon icon, const std::string& name, const fs::path& input) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  ImGui::PushID(input.c_str());
  if (ImGui::Selectable("##entry")) open_in_place(app, input);
  ImGui::PopID();
  log_control(name);
  tooltip(is_phantom(input) ? "Built into Burin" : input.string());
  draw_short_text(with_icon(icon, name), corner, width);
}

void card_lists(App& app) {
  constexpr std::size_t most_recent = 6;
  if (!ImGui::BeginTable("lists", 2, ImGuiTableFlags_SizingStretchSame)) return;
  ImGui::TableNextColumn();
  heading("Recent");
  const std::vector<fs::path> recent = app.settings.recent;
  if (recent.empty()) note("Nothing yet");
  for (std::size_t i = 0; i < min(recent.size(), most_recent); ++i)
    card_entry(app, Icon::recent, recent[i].filename(), recent[i]);
  ImGui::TableNextColumn();
  ImGui::PushID("samples");
  heading("Samples");
  for (const auto& [name, input] : samples()) card_entry(app, Icon::sample, name, input);
  ImGui::PopID();
  ImGui::EndTable();
}

void drop_zone() {
  ImGui::Spacing();
  ImGui::Dummy({ImGui::GetContentRegionAvail().x, em(3.6F)});
  log_control("Drop");
  const ImVec2 low = ImGui::GetItemRectMin();
  const ImVec2 high = ImGui::GetItemRectMax();
  ImGui::GetWindowDrawList()->AddRectFilled(low, high, ImGui::GetColorU32(well_color), em(0.4F));
  centred_text({(low.x + high.x) / 2, low.y + em(1.25F)}, ImGui::GetColorU32(ImGuiCol_Text),
               "Or drop a file or a folder anywhere on this window");
  centred_text({(low.x + high.x) / 2, low.y + em(2.5F)}, ImGui::GetColorU32(ImGuiCol_TextDisabled),
               "NIfTI, NRRD, DICOM, MetaImage, MGZ, MRC, TIFF, raw, or a Burin scene", small_font());
}

}  // namespace

void draw_start_card(App& app, const ImVec2& corner, const ImVec2& size) {
  if (app.dialogs.any_open()) return;
  ImGui::SetNextWindowPos({corner.x + size.x / 2, corner.y + size.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({em(32), 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(1.3F), em(1.1F)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.5F));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
  ImGui::Begin("start", nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar(3);
  log_region("start");
  ImGui::PushFont(large_font());
  ImGui::TextUnformatted("Burin");
  ImGui::PopFont();
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - em(1.75F));
  const bool closed = icon_button(Icon::close, "Close", "File › Start brings it back");
  note("Turns a CT or MRI scan into an illustration.");
  ImGui::Spacing();
  if (icon_button(Icon::open, "Open a scan or a scene…", "Ctrl+O", true, true)) browse_and_open(app);
  card_lists(app);
  drop_zone();
  const bool is_passed_over = ImGui::IsMouseClicked(ImGuiMouseButton_Left) &&
                              !ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem);
  ImGui::End();
  if (app.has_volume() && (closed || is_passed_over || escape_pressed())) app.shows_start_card = false;
}

}  // namespace burin::viewer
