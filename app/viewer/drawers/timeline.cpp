#include <fmt/core.h>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/timeline.h"

namespace burin::viewer {
namespace {

constexpr float track_left = 17;  ///< In font heights.

/// A line of keyframes. A drag on it moves the time. Returns the time of a keyframe that was right-clicked.
std::optional<double> keyframe_track(App& app, const std::vector<double>& times, double duration) {
  ImGui::SameLine(em(track_left));
  const ImVec2 low = ImGui::GetCursorScreenPos();
  const ImVec2 size{max(ImGui::GetContentRegionAvail().x - em(0.5F), 1.0F), ImGui::GetFrameHeight()};
  ImGui::InvisibleButton("track", size);
  log_control("Track");
  const auto x_of = [&](double time) { return low.x + static_cast<float>(time / duration) * size.x; };
  if (ImGui::IsItemActive())
    app.scene().time = std::round(20 * duration * saturate((ImGui::GetMousePos().x - low.x) / size.x)) / 20;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(low, {low.x + size.x, low.y + size.y}, ImGui::GetColorU32(well_color));
  std::optional<double> clicked;
  for (const double time : times) {
    list.AddNgonFilled({x_of(time), low.y + size.y / 2}, em(0.42F), ImGui::GetColorU32(ImGuiCol_Text), 4);
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right) && abs(ImGui::GetMousePos().x - x_of(time)) < em(0.5F))
      clicked = time;
  }
  const float now = x_of(min(app.scene().time, duration));
  list.AddLine({now, low.y}, {now, low.y + size.y + ImGui::GetStyle().ItemSpacing.y}, ImGui::GetColorU32(accent_color),
               em(0.14F));
  tooltip("Drag to move the time. A right click deletes a keyframe");
  return clicked;
}

void timeline_row(App& app, const std::string& title, std::vector<std::array<double, 2>>& keyframes,
                  std::vector<Track>& tracks, double duration) {
  ImGui::PushID(&keyframes);
  ImGui::AlignTextToFramePadding();
  short_text(title, em(8));
  ImGui::SameLine(em(8.3F));
  {
    const Inline bar;
    amount_slider("", keyframes, app.scene().time);
  }
  std::vector<double> times;
  times.reserve(keyframes.size());
  for (const auto& key : keyframes) times.push_back(key[0]);
  for (const Track& track : tracks)
    std::ranges::transform(track.keyframes, std::back_inserter(times), [](const auto& key) { return key[0]; });
  if (const std::optional<double> gone = keyframe_track(app, times, duration)) {
    const auto is_gone = [&](const auto& key) { return key[0] == *gone; };
    std::erase_if(keyframes, is_gone);
    for (Track& track : tracks) std::erase_if(track.keyframes, is_gone);
    std::erase_if(tracks, [](const Track& track) { return track.keyframes.empty(); });
  }
  ImGui::PopID();
}

class TimelineDrawer : public Drawer {
  void options(App& app) override {
    bool& playing = app.tool_state.playing;
    ImGui::BeginDisabled(duration_of(app.scene()) == 0);
    if (icon_button(playing ? Icon::pause : Icon::play, "Play", "Runs through the keyframes, again and again"))
      playing = !playing;
    ImGui::EndDisabled();
    slider("Time", app.scene().time, {0, shown_seconds(app), "%.2f s"}, "Ctrl+click to type.");
  }

  void draw(App& app) override {
    Scene& scene = app.scene();
    if (app.volume().deform.empty() && scene.explode == 0)
      return note("Warps and exploded parts can change with time. Add a warp, and it gets a line here.");
    if (!ImGui::IsAnyItemActive()) seconds_ = shown_seconds(app);
    ImGui::BeginChild("rows");
    for (Warp& warp : app.volume().deform)
      timeline_row(app, warp.name.empty() ? term_of(warp.type).word : warp.name, warp.keyframes, warp.tracks, seconds_);
    if (std::vector<Track> none; scene.explode != 0)
      timeline_row(app, "Explode", scene.explode_keyframes, none, seconds_);
    note(fmt::format("0 to {:g} s. Move the time, and then an amount: that sets a keyframe.", seconds_));
    ImGui::EndChild();
  }

  /// With room for a later keyframe.
  static double shown_seconds(App& app) { return max(std::ceil(duration_of(app.scene())) + 1, 4.0); }

  double seconds_ = 4;
};

const Register<Drawer, TimelineDrawer> timeline_drawer({20, "Timeline", Icon::timeline, "Keyframes of the warps"});

}  // namespace
}  // namespace burin::viewer
