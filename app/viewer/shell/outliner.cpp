// The list of all that the figure is made of.
#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <set>

#include "app/viewer/shell/actions.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

using PanelEntry = Registry<Panel>::Entry;

struct OutlinerLine {
  const PanelEntry* panel;
  ItemRow row;
  std::vector<Item> members;  ///< Of a heading: the items that the search lets through.

  [[nodiscard]] bool is_heading() const { return row.item.index < 0; }
};

/// An icon as wide as a line is high. Returns whether it was clicked.
bool line_icon(const std::string& name, Icon icon, const ImVec4& color, const std::string& help) {
  const float side = ImGui::GetFrameHeight();
  const bool clicked = ImGui::InvisibleButton(name.substr(0, name.find(' ')).c_str(), {side, side});
  log_control(name);
  const ImVec2 corner = ImGui::GetItemRectMin();
  centred_text({corner.x + side / 2, corner.y + side / 2},
               ImGui::GetColorU32(ImGui::IsItemHovered() ? accent_color : color), text_of(icon));
  tooltip(help);
  return clicked;
}

class Outliner {
 public:
  void draw(App& app) {
    search_row(app);
    pinned_row(app);
    ImGui::PushStyleColor(ImGuiCol_ChildBg, well_color);
    ImGui::BeginChild("lines");
    ImGui::PopStyleColor();
    if (app.tool_state.wants_rename || app.tool_state.wants_scroll)
      folded_.erase(app.selected.index < 0 ? "" : app.selected.panel);
    const std::vector<OutlinerLine> lines = list_lines(app);
    if (lines.empty()) note(" Nothing has that name.");
    follow_requests(app, lines);
    // Changes wait for the end of the list, so that each line's item stays what it was.
    std::function<void()> change = [] {};
    ImGuiListClipper clipper;
    const float height = ImGui::GetFrameHeight();
    clipper.Begin(static_cast<int>(lines.size()), height);
    while (clipper.Step()) {
      for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
        const float top = ImGui::GetCursorPosY();
        ImGui::PushID(i);
        draw_line(app, lines[i], change);
        ImGui::PopID();
        ImGui::SetCursorPosY(top + height);
      }
    }
    ImGui::EndChild();
    change();
  }

 private:
  static void search_row(App& app) {
    if (std::exchange(app.tool_state.wants_search, false)) {
      ImGui::SetKeyboardFocusHere();
      app.window.hold_keys();
    }
    ImGui::SetNextItemWidth(app.tool_state.search.empty() ? -em(4.4F) : -em(6.55F));
    ImGui::InputTextWithHint("##search", "Search", &app.tool_state.search);
    log_control("Search");
    ImGui::SameLine();
    if (!app.tool_state.search.empty()) {
      if (icon_button(Icon::close, "Clear", "Lists everything again")) app.tool_state.search.clear();
      ImGui::SameLine();
    }
    if (icon_button(Icon::add, "Add", "A cut, a warp, a part, a text or more", true, false, -FLT_MIN))
      ImGui::OpenPopup("add");
    if (!ImGui::BeginPopup("add")) return;
    draw_add_menu(app);
    ImGui::EndPopup();
  }

  static void pinned_row(App& app) {
    const auto is_pinned = [](const PanelEntry& panel) { return panel.info.listing == Listing::pinned; };
    const float width = column_width(static_cast<int>(std::ranges::count_if(app.panels, is_pinned)));
    for (const PanelEntry& panel : app.panels) {
      if (!is_pinned(panel)) continue;
      if (icon_button(panel.info.icon, panel.info.name, panel.info.help, true, app.selected.panel == panel.info.name,
                      width))
        app.selected = {panel.info.name};
      ImGui::SameLine();
    }
    ImGui::NewLine();
  }

  [[nodiscard]] std::vector<OutlinerLine> list_lines(App& app) const {
    const std::string wanted = lower_case(app.tool_state.search);
    const auto is_wanted = [&](const std::string& text) { return lower_case(text).find(wanted) != std::string::npos; };
    std::vector<OutlinerLine> lines;
    for (const PanelEntry& panel : app.panels) {
      std::vector<ItemRow> rows = panel.own->rows(app);
      const std::size_t all = rows.size();
      if (!wanted.empty())
        std::erase_if(rows, [&](const ItemRow& row) { return !is_wanted(row.title) && !is_wanted(row.item.part); });
      if (rows.empty()) continue;
      if (panel.info.listing == Listing::grouped) {
        OutlinerLine& heading = lines.emplace_back(OutlinerLine{&panel, {{panel.info.name}, panel.info.name}, {}});
        heading.row.title +=
            rows.size() < all ? fmt::format(" ({} of {})", rows.size(), all) : fmt::format(" ({})", all);
        for (const ItemRow& row : rows) {
          heading.members.push_back(row.item);
          if (row.visible) heading.row.visible = heading.row.visible == true || *row.visible;
        }
        if (wanted.empty() && folded_.contains(panel.info.name)) continue;
      }
      for (ItemRow& row : rows) lines.push_back({&panel, std::move(row), {}});
    }
    return lines;
  }

  void follow_requests(App& app, const std::vector<OutlinerLine>& lines) {
    ToolState& state = app.tool_state;
    if (!state.wants_rename && !state.wants_scroll) return;
    const auto line =
        std::ranges::find_if(lines, [&](const OutlinerLine& own) { return own.row.item == app.selected; });
    if (line == lines.end() && !app.tool_state.search.empty()) return app.tool_state.search.clear();
    const bool renames = std::exchange(state.wants_rename, false);
    state.wants_scroll = false;
    if (line == lines.end()) return;
    const float height = ImGui::GetFrameHeight();
    const float top = to_float(static_cast<int>(line - lines.begin())) * height;
    if (top < ImGui::GetScrollY() || top + height > ImGui::GetScrollY() + ImGui::GetWindowHeight())
      ImGui::SetScrollY(top - ImGui::GetWindowHeight() / 2);
    if (!renames || !line->row.can_rename) return;
    renaming_ = {line->row.item, line->row.title};
    app.window.hold_keys();
  }

  void draw_line(App& app, const OutlinerLine& line, std::function<void()>& change) {
    const ItemRow& row = line.row;
    Panel& panel = *line.panel->own;
    const float side = ImGui::GetFrameHeight();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 end{corner.x + ImGui::GetContentRegionAvail().x, corner.y + side};
    const bool is_selected = row.item == app.selected;
    if (is_selected || (ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(corner, end)))
      ImGui::GetWindowDrawList()->AddRectFilled(corner, end,
                                                ImGui::GetColorU32(is_selected ? ImGuiCol_Header : ImGuiCol_FrameBg));

    const ImVec4 ink =
        ImGui::GetStyleColorVec4(row.visible == false && !is_selected ? ImGuiCol_TextDisabled : ImGuiCol_Text);
    if (line.is_heading()) {
      const std::string_view name = row.item.panel;
      const bool is_folded = folded_.contains(name) && app.tool_state.search.empty();
      if (line_icon("Fold " + std::string(name), is_folded ? Icon::collapsed : Icon::expanded, ink, "") &&
          folded_.erase(name) == 0)
        folded_.insert(name);
      ImGui::SameLine(0, 0);
    }
    const std::string warning = line.is_heading() ? "" : panel.warning(app, row.item);
    const float title_end = end.x - side * (warning.empty() ? 1 : 2);
    if (renaming_ && renaming_->item == row.item) {
      rename_field(app, line, change);
      return;
    }
    title(app, line, ink, title_end, change);
    if (!warning.empty()) {
      ImGui::SameLine(0, 0);
      if (line_icon("Warning " + row.title, Icon::warning, warning_color, warning)) app.selected = row.item;
    }
    if (!row.visible) return;
    ImGui::SameLine(0, 0);
    if (!line_icon("Eye " + (line.is_heading() ? std::string(row.item.panel) : row.title),
                   *row.visible ? Icon::visible : Icon::hidden, ink,
                   line.is_heading() ? "Hides or shows all that are listed"
                                     : "Hides or shows it (H). With Shift, solo: shows it alone"))
      return;
    if (!line.is_heading() && ImGui::GetIO().KeyShift) {
      change = [&] { solo(app, row.item); };
    } else {
      change = [&] { panel.show(app, line.is_heading() ? line.members : std::vector{row.item}, !*row.visible); };
    }
  }

  static void title(App& app, const OutlinerLine& line, const ImVec4& ink, float right, std::function<void()>& change) {
    const ItemRow& row = line.row;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float side = ImGui::GetFrameHeight();
    ImGui::InvisibleButton("title", {max(right - corner.x, 1.0F), side});
    log_control(line.is_heading() ? std::string(row.item.panel) : row.title);
    if (ImGui::IsItemClicked(ImGuiMouseButton_Left) || ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
      app.selected = row.item;
      change = [&app, &line] { line.panel->own->selected(app, line.row.item); };
    }
    if (ImGui::IsItemDeactivated() && ImGui::GetIO().MouseClickedLastCount[0] == 2)
      app.tool_state.wants_rename = !line.is_heading();

    const bool is_indented = !line.is_heading() && line.panel->info.listing == Listing::grouped;
    const ImVec2 icon{corner.x + side * (is_indented ? 1.5F : 0.5F), corner.y + side / 2};
    if (row.swatch) {
      const Float3 color = float3_of(*row.swatch);
      ImGui::GetWindowDrawList()->AddCircleFilled(
          icon, em(0.38F), ImGui::GetColorU32({color.x, color.y, color.z, *row.visible ? 1 : 0.3F}));
    } else if (!line.is_heading()) {
      const bool is_in_use = row.item == Item{"Volumes", app.active()} && app.scene().volumes.size() > 1;
      centred_text(icon, ImGui::GetColorU32(is_in_use ? ImGuiCol_CheckMark : ImGuiCol_TextDisabled),
                   text_of(is_in_use ? Icon::rename : line.panel->info.icon));
    }
    const float left = line.is_heading() ? corner.x : icon.x + side / 2;
    if (ImGui::CalcTextSize(row.title.c_str()).x > right - left) tooltip(row.title);
    ImGui::PushStyleColor(ImGuiCol_Text, line.is_heading() && row.item != app.selected ? accent_color : ink);
    draw_short_text(row.title, {left, corner.y + ImGui::GetStyle().FramePadding.y}, right - left);
    ImGui::PopStyleColor();

    if (line.is_heading() || !ImGui::BeginPopupContextItem("item")) return;
    for (const Action& action : actions()) {
      const bool is_of_item = action.menu == "Edit" && action.shortcut.modifiers <= 1;
      if (is_of_item && menu_item(action.label, shortcut_text(action.shortcut), false, action.enabled(app)))
        change = [&app, &action] { action.run(app); };
    }
    ImGui::EndPopup();
  }

  /// The name changes when the typing ends.
  void rename_field(App& app, const OutlinerLine& line, std::function<void()>& change) {
    Renaming& own = renaming_.value();
    if (own.frames++ == 0) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-FLT_MIN);
    ImGui::InputText("##name", &own.text, ImGuiInputTextFlags_AutoSelectAll);
    if (ImGui::IsItemActive() || own.frames < 4) return;
    if (!own.text.empty() && own.text != line.row.title && !escape_pressed())
      change = [&app, &line, name = own.text] { line.panel->own->rename(app, line.row.item, name); };
    renaming_.reset();
  }

  struct Renaming {
    Item item;
    std::string text;
    int frames = 0;  ///< The field needs a few to take the keyboard.
  };

  std::set<std::string_view> folded_;
  std::optional<Renaming> renaming_;
};

}  // namespace

void draw_outliner(App& app) {
  static Outliner outliner;
  outliner.draw(app);
}

}  // namespace burin::viewer
