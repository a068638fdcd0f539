#include "app/viewer/shell/layout.h"

#include "app/viewer/canvas.h"
#include "app/viewer/shell/actions.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

struct Area {
  float left, top, right, bottom;
};

template <class Contents>
void region(const char* name, const Area& area, const ImVec2& padding, const Contents& contents, int flags = 0) {
  ImGui::SetNextWindowPos({area.left, area.top});
  ImGui::SetNextWindowSize({max(area.right - area.left, 1.0F), max(area.bottom - area.top, 1.0F)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {std::round(padding.x), std::round(padding.y)});
  const bool shows = ImGui::Begin(name, nullptr,
                                  flags | ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                                      ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  log_region(name);
  if (shows) contents();
  ImGui::End();
}

/// The border between two panes. While it is dragged, it gives the mouse's place across it.
std::optional<float> splitter(const char* name, const Area& area) {
  std::optional<float> place;
  const bool is_upright = area.bottom - area.top > area.right - area.left;
  region(name, area, {}, [&] {
    ImGui::InvisibleButton("border", ImGui::GetWindowSize());
    log_control("Border");
    const bool is_lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
    ImGui::GetWindowDrawList()->AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                              ImGui::GetColorU32(is_lit ? accent_color : desk_color));
    if (is_lit) ImGui::SetMouseCursor(is_upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
    if (ImGui::IsItemActive()) place = is_upright ? ImGui::GetMousePos().x : ImGui::GetMousePos().y;
  });
  return place;
}

/// The tool Select needs the depths only for what is drawn over the picture.
void follow_depths(App& app) {
  const SceneVolume& volume = app.volume();
  const bool selects = app.tool == "Select";
  const bool has_handles =
      !volume.labels.empty() || !volume.cutaways.empty() || !volume.measures.empty() || has_parts(volume);
  app.cursor.follow(app, !selects || has_handles || app.flow.steering,
                    app.tool == "Porthole" || (selects && app.selected_in("Portholes") >= 0));
}

void picture(App& app, float covered) {
  if (app.settings.drawer != "Slices") app.tool_state.focused_canvas = 0;
  const Canvas canvas(app, covered);
  if (!app.has_volume()) return;
  follow_depths(app);
  app.flow.draw(app, canvas);
  run_tools(app, canvas);
  navigate(app, canvas);
  draw_guides(app, canvas);
  app.frames.times_kernels = app.settings.drawer == "Profiler";
  app.frames.update(app.scene(), canvas.shown_pixels(), app.in_gesture());
}

void drawer_tabs(App& app, const Registry<Drawer>::Entry* open) {
  const Inline bar;
  const bool is_narrow = ImGui::GetWindowWidth() < em(open != nullptr ? 56 : 34);
  for (const auto& drawer : app.drawers) {
    if (icon_button(drawer.info.icon, drawer.info.name, std::string(drawer.info.name) + ": " + drawer.info.help,
                    !is_narrow || (&drawer == open && ImGui::GetWindowWidth() > em(32)), &drawer == open))
      toggle_drawer(app, drawer.info.name);
    ImGui::SameLine(0, em(0.2F));
  }
  ImGui::SameLine(0, em(1));
  if (open != nullptr && app.has_volume()) open->own->options(app);
}

/// The outliner above the properties.
void side_bar(App& app, const Area& area, float border) {
  const float height = area.bottom - area.top;
  const float split = area.top + std::round(clamp(app.settings.outliner_share, 0.15F, 0.85F) * height);
  if (const auto y = splitter("outliner border", {area.left, split, area.right, split + border}))
    app.settings.outliner_share = clamp((*y - area.top) / height, 0.15F, 0.85F);
  const ImVec2 padding{em(0.5F), em(0.4F)};
  region("outliner", {area.left, area.top, area.right, split}, padding, [&] {
    if (app.has_volume()) draw_outliner(app);
  });
  region("properties", {area.left, split + border, area.right, area.bottom}, padding, [&] {
    if (app.has_volume()) draw_properties(app);
  });
}

float tabs_height() { return ImGui::GetFrameHeight() + 2 * std::round(em(0.2F)); }

/// Returns its top.
float drawer(App& app, const Area& area, float border) {
  const auto* open = app.drawers.find(app.settings.drawer);
  const float tabs = tabs_height();
  const float height =
      open != nullptr
          ? std::round(min(em(max(app.settings.drawer_height, 8.0F)), 0.6F * (area.bottom - area.top) - tabs))
          : 0;
  const float top = area.bottom - height - tabs;
  if (open != nullptr) {
    if (const auto y = splitter("drawer border", {area.left, top - border, area.right, top}))
      app.settings.drawer_height = max((area.bottom - *y - tabs) / em(1), 8.0F);
    region("drawer", {area.left, top + tabs, area.right, area.bottom}, {em(0.4F), em(0.3F)}, [&] {
      if (app.has_volume()) open->own->draw(app);
    });
  }
  region("drawers", {area.left, top, area.right, top + tabs}, {em(0.4F), em(0.2F)}, [&] { drawer_tabs(app, open); });
  return open != nullptr ? top - border : top;
}

}  // namespace

void draw_layout(App& app) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float border = std::round(em(0.27F));
  const float line = ImGui::GetFrameHeight();
  const float top = std::round(2 * line + em(2.2F));
  const float bottom = screen.y - std::round(em(1.7F));
  const float rail = std::round(em(3.8F));
  const float side = screen.x - std::round(min(em(max(app.settings.side_width, 19.0F)), screen.x / 2));

  draw_menus(app);
  region("options", {0, line, screen.x, top}, {em(0.6F), em(0.35F)}, [&] { draw_tool_options(app); });
  region("rail", {0, top, rail, bottom}, {em(0.15F), 0}, [&] { draw_tool_rail(app); });
  if (const auto x = splitter("side border", {side - border, top, side, bottom}))
    app.settings.side_width = max((screen.x - *x) / em(1), 19.0F);
  side_bar(app, {side, top, screen.x, bottom}, border);
  const Area middle{rail, top, side - border, drawer(app, {rail, top, side - border, bottom}, border)};
  region(
      "picture", middle, {}, [&] { picture(app, bottom - tabs_height() - middle.bottom); },
      ImGuiWindowFlags_NoBackground);
  region("status", {0, bottom, screen.x, screen.y}, {em(0.6F), em(0.35F)}, [&] { draw_status_bar(app); });
  if (app.shows_start_card) draw_start_card(app, {0, top}, {screen.x, bottom - top});
  app.dialogs.draw();
}

}  // namespace burin::viewer
