#include <fmt/format.h>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/keys.h"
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

  void operator()(std::string_view name, bool& value) const {
    if (name == "forward") checkbox("Forward", value, "It takes sources to targets, and is inverted numerically.");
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
        throw Error(
            fmt::format("{} has {} points, and the warp has {} pins", path.string(), points.size(), warp.pairs.size()));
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
    if (button(fmt::format("Load {}…", name).c_str(), "From 3D Slicer's .mrk.json, .fcsv or .csv", column_width(2))) {
      choose_file(app, {fmt::format("Load {}", name),
                        {},
                        {".mrk.json", ".fcsv", ".csv", ".tsv"},
                        FileRequest::Use::open,
                        on_warp(app, index, load)});
    }
    ImGui::SameLine();
    if (button(fmt::format("Save {}…", name).c_str(), "As 3D Slicer's .mrk.json or .fcsv", column_width(2))) {
      choose_file(app, {fmt::format("Save {}", name),
                        fmt::format("{}.mrk.json", name),
                        {".mrk.json", ".fcsv"},
                        FileRequest::Use::save,
                        on_warp(app, index, save)});
    }
  }
}

void landmark_table(const Warp& warp, const std::vector<double>& residuals) {
  if (warp.pairs.empty()) return note("Place pins with the Pin tool, or load them.");
  const float rows = to_float(min(static_cast<int>(warp.pairs.size()), 6) + 1);
  if (!ImGui::BeginTable("pairs", 3, ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollY, {0, rows * em(1.35F)})) return;
  for (const char* column : {"Pin", "Moves", "Misses by"}) ImGui::TableSetupColumn(column);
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
  if (!toggle("Animate these", !warp.tracks.empty(), "Then move the Timeline and a control: each change is a keyframe.",
              -FLT_MIN))
    return;
  if (!pose.center) pose.center = controls.middle;
  if (std::exchange(pose.tracks, {}).empty()) return set_keyframe(warp, pose, time);
  warp = pose;
}

class WarpsPanel : public ListPanel<Warp> {
 public:
  WarpsPanel() : ListPanel("Warps") {}

 private:
  std::vector<Warp>& list(App& app) override { return app.volume().deform; }
  std::string default_title(const Warp& warp, int /*number*/) override {
    if (has_landmarks(warp.type)) return fmt::format("{} ({})", term_of(warp.type).word, warp.pairs.size());
    return warp.path.empty() ? term_of(warp.type).word : warp.path.filename().string();
  }

  static WarpReport report(App& app) {
    const std::vector<WarpReport>& all = app.frames.found.warps;
    return app.active() < std::ssize(all) ? all[app.active()] : WarpReport{};
  }

  std::string warning(App& app, const Item& item) override {
    if (const std::vector<std::string> all = report(app).warnings;
        item.index < std::ssize(all) && !all[item.index].empty())
      return "I" + in_viewer_words(all[item.index]).substr(1);
    const std::optional<Vector> fold = item.index + 1 == std::ssize(list(app)) ? report(app).fold : std::nullopt;
    return fold ? fmt::format("The warps turn the volume inside out near {:.0f} mm", fmt::join(*fold, ", ")) : "";
  }

  void draw_page(App& app) override {
    note("A warp bends the volume. Each acts on the result of those above it.");
    const std::vector<WarpType> types = enumerators<WarpType>();
    Words words{"choose…"};
    for (const WarpType type : types) words.emplace_back(term_of(type).word);
    if (int chosen = 0; list(app).size() < max_warps && combo("Add", chosen, words, "") && chosen > 0)
      add_warp(app, types.at(chosen - 1));
  }

  void draw_item(App& app, const Item& item) override {
    Warp& warp = list(app).at(item.index);
    const WarpReport found = report(app);
    if (shears(app, item.index)) mend_shear_button(app, item.index);
    note(term_of(warp.type).help);
    WarpControls controls{0.6 * length(app.extent().sides()), to_vector(app.extent().middle())};
    pose_controls(controls, warp, app.scene().time);
    amount_slider("Amount", warp.keyframes, app.scene().time);
    if (warp.forward) fact("Inversion", fmt::format("within {:.3f} mm", found.inversion_residual));
    if (!has_landmarks(warp.type)) return;
    landmark_table(warp,
                   item.index < std::ssize(found.residuals) ? found.residuals[item.index] : std::vector<double>{});
    landmark_files(app, item.index);
  }
};

const Register<Panel, WarpsPanel> warps_panel({50, "Warps", Icon::warp, "Bend, cut open or register the volume"});

}  // namespace

bool shears(App& app, int warp) {
  const std::vector<WarpReport>& all = app.frames.found.warps;
  if (app.active() >= std::ssize(all) || warp >= std::ssize(all[app.active()].warnings)) return false;
  const Warp& own = app.volume().deform.at(warp);
  return own.type != WarpType::pins && own.pairs.size() <= max_pins &&
         all[app.active()].warnings[warp].ends_with("use the type pins");
}

void mend_shear_button(App& app, int warp) {
  if (toggle("Move only what is near", true,
             "These pins shear the whole volume. With this, each moves only what is within its radius"))
    set_pins_local(app, app.volume().deform.at(warp), true);
}

void set_pins_local(App& app, Warp& warp, bool local) {
  warp.type = local ? WarpType::pins : WarpType::tps;
  warp.forward = false;
  warp.radius = local ? app.tool_state.pin_radius : Warp().radius;
}

void add_warp(App& app, WarpType type) {
  const auto add = [&app, type](const fs::path& path) {
    Warp& warp = app.volume().deform.emplace_back(Warp{.type = type, .path = path});
    if (type == WarpType::pins) warp.radius = app.tool_state.pin_radius;
    app.select({"Warps", static_cast<int>(app.volume().deform.size()) - 1});
  };
  if (has_landmarks(type)) app.tool = "Pin";
  if (type != WarpType::field) return add({});
  Words endings = volume_endings();
  endings.insert(endings.end(), {".tfm", ".txt", ".mat"});
  choose_file(app, {"Open a displacement field or a transform", {}, endings, FileRequest::Use::open, add});
}

void amount_slider(const char* name, std::vector<std::array<double, 2>>& keyframes, double time) {
  double amount = keyframes.empty() ? 1 : curve_at(keyframes, time)[1];
  if (slider(name, amount, {0, 2, "× %.2f"},
             "How much of it there is at the Timeline's present time. Moving it sets a keyframe; a right click deletes "
             "them all.")) {
    // Without a start, the first keyframe would hold for all time.
    if (keyframes.empty() && time >= 0.05) keyframes.push_back({0, 1});
    std::erase_if(keyframes, [&](const auto& key) { return abs(key[0] - time) < 0.05; });
    keyframes.push_back({time, amount});
    std::ranges::sort(keyframes);
  }
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) keyframes.clear();
}

}  // namespace burin::viewer
