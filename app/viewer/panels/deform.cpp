#include <fmt/format.h>

#include "app/viewer/app.h"
#include "app/viewer/theme.h"
#include "app/viewer/widgets.h"
#include "host/scene/timeline.h"
#include "host/scene/transfer.h"

namespace burin::viewer {
namespace {

/// A control for each key that the warp's type has, from the scene's own table of keys.
struct WarpControls {
  double extent;  ///< Of the volume, in millimetres.
  Vector middle;

  static std::string title(std::string_view key) {
    std::string name(key);
    name[0] = static_cast<char>(std::toupper(name[0]));
    return name;
  }

  void operator()(std::string_view name, double& value, Range range) const {
    const Scale scale = name == "angle"           ? Scale{max(range.low, -360.0), min(range.high, 360.0), "%.0f°"}
                        : name == "magnification" ? Scale{range.low, 6, "× %.2f"}
                        : name == "period"
                            ? Scale{0, 10, "%.1f s"}
                            : Scale{clamp(extent / 100, range.low, range.low <= 0 ? 0 : extent), extent, "%.1f mm"};
    slider(title(name).c_str(), value, scale,
           name == "period" ? "Of the pulse. At 0 it holds still." : "Ctrl+click to type a value.");
  }

  void operator()(std::string_view name, Vector& value, Range /*any*/) const {
    const Vector before = value;
    vector(title(name).c_str(), value, name == "offset" ? "%.0f mm" : "%.2f",
           "Right, anterior and superior. Drag a number.");
    if (name != "offset" && value == Vector{}) value = before;
  }

  void operator()(const char* /*center*/, std::optional<Vector>& value, Range /*any*/) const {
    optional_key(value, {middle}, [](Vector& shown) {
      return vector("Centre", shown, "%.0f mm", "Right, anterior and superior. Drag a number.");
    });
  }

  void operator()(const char* /*grid*/, std::optional<int>& value, Range /*any*/) const {
    slider("Grid", value, {48}, {4, 128, value ? "%d nodes" : "automatic"},
           "Control nodes along the longest side. Right-click for automatic.");
  }

  void operator()(const char* /*forward*/, bool& value) const {
    checkbox("Forward", value, "It takes sources to targets, and is inverted numerically.");
  }

  /// The rest have controls of their own, or none.
  template <class T>
  void operator()(const char* /*name*/, T& /*value*/, Range /*any*/ = {}) const
    requires(!std::is_same_v<T, double> && !std::is_same_v<T, Vector> && !std::is_same_v<T, bool>)
  {}
  template <class T>
  void required(const char* /*name*/, T& /*value*/) const {}
};

/// Runs `change` on a warp, if it is still there when a dialog closes.
template <class Change>
auto on_warp(App& app, std::size_t index, const Change& change) {
  return [&app, index, change](const fs::path& path) {
    try {
      if (index < app.volume().deform.size()) change(app.volume().deform[index], path);
    } catch (const Error& error) {
      app.fail(error.what());
    }
  };
}

void landmark_files(App& app, std::size_t index) {
  for (const auto& [name, end] : {std::pair("sources", &Landmark::source), {"targets", &Landmark::target}}) {
    const auto load = [end](Warp& warp, const fs::path& path) {
      const std::vector<NamedPoint> points = load_points(path);
      if (!warp.pairs.empty() && warp.pairs.size() != points.size()) {
        throw Error(fmt::format("{} has {} points, and the warp has {} pairs", path.string(), points.size(),
                                warp.pairs.size()));
      }
      for (std::size_t i = 0; i < points.size(); ++i) {
        if (i == warp.pairs.size()) warp.pairs.push_back({points[i].position, points[i].position, points[i].label});
        warp.pairs[i].*end = points[i].position;
      }
    };
    const auto save = [end](const Warp& warp, const fs::path& path) {
      std::vector<NamedPoint> points(warp.pairs.size());
      std::ranges::transform(warp.pairs, points.begin(),
                             [&](const Landmark& pair) { return NamedPoint{pair.*end, pair.label}; });
      save_points(points, path);
    };
    if (button(fmt::format("Load {}…", name).c_str(), "From 3D Slicer's .mrk.json or .fcsv", column_width(2))) {
      app.dialogs.choose_file(
          {fmt::format("Load {}", name), {}, {".mrk.json", ".fcsv"}, false, on_warp(app, index, load)});
    }
    ImGui::SameLine();
    if (button(fmt::format("Save {}…", name).c_str(), "As 3D Slicer's .mrk.json or .fcsv", column_width(2))) {
      app.dialogs.choose_file({fmt::format("Save {}", name),
                               fmt::format("{}.mrk.json", name),
                               {".mrk.json", ".fcsv"},
                               true,
                               on_warp(app, index, save)});
    }
  }
}

void landmark_table(const Warp& warp, const std::vector<double>& residuals) {
  if (warp.pairs.empty()) return note("Place landmarks with the Landmarks tool, or load them.");
  const float rows = to_float(min(static_cast<int>(warp.pairs.size()), 6) + 1);
  if (!ImGui::BeginTable("pairs", 3, ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollY, {0, rows * em(1.35F)})) return;
  for (const char* column : {"Pair", "Moves", "Residual"}) ImGui::TableSetupColumn(column);
  ImGui::TableHeadersRow();
  for (std::size_t i = 0; i < warp.pairs.size(); ++i) {
    const Landmark& pair = warp.pairs[i];
    for (const std::string& cell : {fmt::format("{} {}", i + 1, pair.label),
                                    fmt::format("{:.1f} mm", length(to_glm(pair.target) - to_glm(pair.source))),
                                    i < residuals.size() ? fmt::format("{:.3f} mm", residuals[i]) : ""}) {
      ImGui::TableNextColumn();
      ImGui::TextUnformatted(cell.c_str());
    }
  }
  ImGui::EndTable();
}

/// Once a warp has tracks, its controls show the present moment, and moving one sets a keyframe.
void pose_controls(WarpControls& controls, Warp& warp, double time) {
  Warp pose = posed(warp, time);
  keys(controls, pose);
  if (warp.tracks.empty()) warp = pose;
  if (!is_analytic(warp.type)) return;
  if (!warp.tracks.empty() && pose != posed(warp, time)) set_keyframe(warp, pose, time);
  label("");
  if (!toggle("Animate these", !warp.tracks.empty(), "Then move the time and a control: each change is a keyframe.",
              -FLT_MIN))
    return;
  if (!pose.center) pose.center = controls.middle;
  if (std::exchange(pose.tracks, {}).empty()) return set_keyframe(warp, pose, time);
  warp = pose;
}

/// Moving the amount sets a keyframe at the present time.
void keyframe_controls(Warp& warp, double time) {
  double amount = warp.keyframes.empty() ? 1 : curve_at(warp.keyframes, time)[1];
  const std::string format = fmt::format("× %.2f ({} keyframes)", warp.keyframes.size());
  if (slider("Amount", amount, {0, 2, format.c_str()},
             "How much of the warp there is now. Moving it sets a keyframe; a right click removes them all.")) {
    std::erase_if(warp.keyframes, [&](const auto& key) { return abs(key[0] - time) < 0.05; });
    warp.keyframes.push_back({time, amount});
    std::ranges::sort(warp.keyframes);
  }
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) warp.keyframes.clear();
}

class DeformPanel : public Panel {
  void draw(App& app) override {
    refresh_report(app);
    heading("Warps");
    add_warp(app);
    time_controls(app);
    if (report_.fold)
      ImGui::TextColored(warning_color, "%s",
                         fmt::format("It folds near {:.0f} mm.", fmt::join(*report_.fold, ", ")).c_str());
    if (report_.inversion_residual > 0) fact("Inversion", fmt::format("within {:.3f} mm", report_.inversion_residual));

    const VolumeData& data = VolumeData::of(app.volume().voxels.value());
    const glm::dvec3 last = to_glm(data.voxels.size - Int3{1, 1, 1});
    WarpControls controls{0.6 * length(data.to_world.linear * last), to_vector(data.to_world(last * 0.5))};
    std::vector<Warp>& warps = app.volume().deform;
    for (std::size_t i = 0; i < warps.size(); ++i) {
      ImGui::PushID(static_cast<int>(i));
      heading(fmt::format("{} {} {}", i + 1, name_of(warps[i].type), warps[i].path.filename().string()).c_str());
      pose_controls(controls, warps[i], app.scene().time);
      if (has_landmarks(warps[i].type)) {
        landmark_table(warps[i], i < report_.residuals.size() ? report_.residuals[i] : std::vector<double>{});
        landmark_files(app, i);
      }
      keyframe_controls(warps[i], app.scene().time);
      if (button("Remove", "Takes this warp away", -FLT_MIN))
        warps.erase(warps.begin() + static_cast<std::ptrdiff_t>(i));
      ImGui::PopID();
    }
  }

  static void add_warp(App& app) {
    Words choices = names_of<WarpType>();
    choices.insert(choices.begin(), "choose…");
    int chosen = 0;
    if (!combo("Add", chosen, choices, "It acts on the result of the warps above it.") || chosen == 0 ||
        app.volume().deform.size() == max_warps)
      return;
    const auto type = parse_enum<WarpType>("warp", choices.at(chosen));
    if (has_landmarks(type)) app.tools.choose("Landmarks");
    if (type != WarpType::field) return app.volume().deform.push_back({.type = type});
    app.dialogs.choose_file({"Open a displacement field", {}, volume_endings(), false, [&app](const fs::path& path) {
                               app.volume().deform.push_back({.type = WarpType::field, .path = path});
                             }});
  }

  void time_controls(App& app) {
    Scene& scene = app.scene();
    const double duration = duration_of(scene);
    slider("Time", scene.time, {0, max(duration, 4.0), "%.2f s"}, "For the keyframes and the pulse.");
    label("");
    if (toggle("Play", playing_, "Runs through the keyframes, again and again", -FLT_MIN)) playing_ = !playing_;
    playing_ = playing_ && duration > 0;
    if (!playing_) return;
    scene.time = std::fmod(scene.time + min(ImGui::GetIO().DeltaTime, 0.25F), duration);
    app.prolong_gesture();
    app.window.wake_in(1.0 / 30);
  }

  void refresh_report(App& app) {
    if (asked_ == app.volume().deform || app.in_gesture() || app.worker.busy()) return;
    asked_ = app.volume().deform;
    const auto job = [this, scene = app.scene(), index = app.active()](Renderer& renderer) {
      return [this, report = renderer.warp_report(scene, index)] { report_ = report; };
    };
    app.worker.post(job, [this](const std::string& /*shown in the status line*/) { report_ = {}; });
  }

  std::vector<Warp> asked_;
  WarpReport report_;
  bool playing_ = false;
};

const Register<Panel, DeformPanel> deform_panel({40, "Deform", "Bend, cut open or register the volume"});

}  // namespace
}  // namespace burin::viewer
