// Three slices through one point, as radiologists see them: the patient's right is on the left.
#include <fmt/format.h>

#include "app/viewer/canvas.h"
#include "app/viewer/drawers/slice_sampler.h"
#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/label/page.h"
#include "host/scene/camera.h"

namespace burin::viewer {
namespace {

struct SlicePlane {
  const char* name;
  int axis;
  glm::dvec3 to_eye, up;
  const char* sides;  ///< Left, right, top and bottom.
  ImU32 color;
};

const std::array<SlicePlane, 3> slice_planes{
    {{"Axial", 2, {0, 0, -1}, {0, 1, 0}, "RLAP", IM_COL32(110, 165, 245, 255)},
     {"Coronal", 1, {0, 1, 0}, {0, 0, 1}, "RLSI", IM_COL32(130, 200, 110, 255)},
     {"Sagittal", 0, {-1, 0, 0}, {0, 0, 1}, "APSI", IM_COL32(235, 110, 100, 255)}}};

/// In grey, with the paint and the parts' outlines. The selected part is tinted too.
Picture paint_slice(const SliceSamples& samples, const Contrast& contrast, const std::string& selected) {
  const auto [width, height] = samples.size;
  Picture picture{samples.size, std::vector<std::uint8_t>(4 * samples.values.size(), 255)};
  const auto per_value = static_cast<float>(1 / (contrast[1] - contrast[0]));
  for (int i = 0; i < width * height; ++i) {
    const float grey =
        samples.values_are_labels ? 0 : saturate((samples.values[i] - static_cast<float>(contrast[0])) * per_value);
    Float3 color{grey, grey, grey};
    if (const int paint = samples.paint.empty() ? 0 : to_int(samples.paint[i]); paint != 0)
      color = color * (1 - to_float(paint >> 18) / 63) +
              vec_cast<float>(Int3{paint & 63, paint >> 6 & 63, paint >> 12 & 63}) * (1.0F / 63);
    if (const int part = samples.parts.empty() ? -1 : samples.parts[i]; part >= 0) {
      const auto differs = [&](int other) {
        return other < 0 || other >= width * height || samples.parts[other] != part;
      };
      const bool is_rim = differs(i - 1) || differs(i + 1) || differs(i - width) || differs(i + width);
      const PartInfo& info = samples.shown[part];
      const float tint = (info.name == selected ? 0.45F : 0) + (samples.values_are_labels ? 0.5F : 0);
      // The rest of a scan has so many hollows that its outline would hide the slice.
      if (info.name != rest_name || info.name == selected) color = mix(color, float3_of(info.color), is_rim ? 1 : tint);
    }
    for (int channel = 0; channel < 3; ++channel)
      picture.rgba[4 * i + channel] = static_cast<std::uint8_t>(to_int(255 * saturate(color[channel])));
  }
  return picture;
}

void lettered(const ImVec2& at, ImU32 color, const std::string& text) {
  centred_text({at.x + 1, at.y + 1}, IM_COL32_BLACK, text);
  centred_text(at, color, text);
}

class SlicesDrawer : public Drawer {
  void options(App& app) override {
    if (!app.statistics().hounsfield) {
      if (button("Whole range", "A right drag on a slice changes the contrast, and this takes that back"))
        app.tool_state.contrast.reset();
      return;
    }
    NamedValues<std::optional<Contrast>> presets{{"whole range", std::nullopt},
                                                 {"soft tissue", Contrast{-160, 240}},
                                                 {"brain", Contrast{0, 80}},
                                                 {"bone", Contrast{-450, 1050}},
                                                 {"lung", Contrast{-1350, 150}}};
    if (std::ranges::count(presets, app.tool_state.contrast, &decltype(presets)::value_type::second) == 0)
      presets.emplace_back("as dragged", app.tool_state.contrast);
    choice("Contrast", app.tool_state.contrast, presets, "A right drag on a slice changes it too.");
  }

  void draw(App& app) override {
    if (std::exchange(scan_, app.volume().voxels) != app.volume().voxels) {
      app.tool_state.contrast = app.statistics().hounsfield ? std::optional(Contrast{-160, 240}) : std::nullopt;
      for (View& view : views_) view.samples.forget();
    }
    std::optional<Vector>& crosshair = app.tool_state.crosshair;
    const Box extent = app.extent();
    crosshair = to_vector(glm::clamp(crosshair ? to_glm(*crosshair) : extent.middle(), extent.low, extent.high));
    const ImVec2 size{max(column_width(3), 1.0F), max(std::floor(ImGui::GetContentRegionAvail().y), 1.0F)};
    for (int index = 0; index < 3; ++index) {
      if (index > 0) ImGui::SameLine();
      ImGui::BeginChild(slice_planes.at(index).name, size, false,
                        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
      draw_view(app, index, size);
      ImGui::EndChild();
    }
  }

  struct View {
    Derived<std::tuple<SceneVolume, Camera, std::array<int, 2>>, SliceSamples> samples;
    std::tuple<int, Contrast, std::string> painted;
    Texture texture;
  };

  /// The whole volume just fits.
  static Camera camera_for(App& app, const SlicePlane& plane, const ImVec2& size) {
    const Box extent = app.extent();
    glm::dvec3 target = extent.middle();
    target[plane.axis] = app.tool_state.crosshair.value().at(plane.axis);
    const double across = dot(extent.sides(), glm::abs(cross(plane.up, plane.to_eye)));
    return {to_vector(target + plane.to_eye * length(extent.sides())), to_vector(target), to_vector(plane.up), 30,
            1.02 * max(dot(extent.sides(), plane.up), across * size.y / size.x)};
  }

  void draw_view(App& app, int index, const ImVec2& size) {
    const SlicePlane& plane = slice_planes.at(index);
    View& view = views_.at(index);
    const Camera camera = camera_for(app, plane, size);
    const ImVec2 low = ImGui::GetCursorScreenPos();
    Canvas canvas(app, index + 1, camera);
    if (const int part = view.samples.value.part_at(canvas.mouse()); part >= 0)
      canvas.part_on_slice = view.samples.value.shown[part].name;
    log_control(plane.name);
    // While the scene changes, the picture and the slice under the mouse come first.
    if (canvas.is_focused() || !app.in_gesture() || app.frames.complete()) {
      view.samples.follow(
          app.worker, {app.volume(), camera, canvas.shown_pixels()},
          [sampler = sampler_, scene = app.scene(), volume = app.active(), camera, pixels = canvas.shown_pixels()](
              Renderer& renderer) { return sampler->sample(renderer, scene, volume, camera, pixels); });
    }
    if (const std::tuple input(view.samples.revision, app.contrast(), app.selected.part);
        std::exchange(view.painted, input) != input)
      view.texture.upload(paint_slice(view.samples.value, app.contrast(), app.selected.part));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImVec2 high{low.x + size.x, low.y + size.y};
    list.AddRectFilled(low, high, IM_COL32_BLACK);
    if (view.texture.size()[0] > 0) list.AddImage(view.texture.id(size.x), low, high);
    draw_marks(app, canvas, plane, low, high);
    run_tools(app, canvas);
    use_mouse(app, canvas, plane, view.samples.value);
  }

  static void draw_marks(App& app, const Canvas& canvas, const SlicePlane& plane, const ImVec2& low,
                         const ImVec2& high) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImVec2 at = canvas.to_screen(app.tool_state.crosshair.value()).value_or(low);
    for (const SlicePlane& other : slice_planes) {
      if (other.axis == plane.axis || !app.shows_handles) continue;
      const ImU32 faint = other.color & 0x90FFFFFFU;
      const bool is_level = plane.up[other.axis] != 0;
      list.AddLine(is_level ? ImVec2{low.x, at.y} : ImVec2{at.x, low.y},
                   is_level ? ImVec2{at.x - em(0.5F), at.y} : ImVec2{at.x, at.y - em(0.5F)}, faint);
      list.AddLine(is_level ? ImVec2{at.x + em(0.5F), at.y} : ImVec2{at.x, at.y + em(0.5F)},
                   is_level ? ImVec2{high.x, at.y} : ImVec2{at.x, high.y}, faint);
    }
    const ImVec2 middle{(low.x + high.x) / 2, (low.y + high.y) / 2};
    const std::array<ImVec2, 4> places{{{low.x + em(0.6F), middle.y},
                                        {high.x - em(0.6F), middle.y},
                                        {middle.x, low.y + em(0.6F)},
                                        {middle.x, high.y - em(0.6F)}}};
    for (std::size_t side = 0; side < places.size(); ++side)
      lettered(places.at(side), IM_COL32(255, 225, 130, 255), std::string(1, plane.sides[side]));
    const std::string position = fmt::format("{:.1f} mm", app.tool_state.crosshair->at(plane.axis));
    // In a narrow view, a caption stands a line further in than the side's letter.
    const auto caption = [&](const std::string& text, ImU32 color, float y, float inward) {
      const float half = ImGui::CalcTextSize(text.c_str()).x / 2;
      const bool meets_letter = low.x + em(1.1F) + 2 * half > middle.x;
      const ImVec2 centre{low.x + em(0.3F) + half, y + (meets_letter ? inward : 0)};
      lettered(centre, color, text);
      log_control(fmt::format("{} caption", plane.name), {centre.x - half, centre.y - em(0.5F)},
                  {centre.x + half, centre.y + em(0.5F)});
    };
    caption(plane.name, plane.color, places[2].y, em(1));
    caption(position, IM_COL32(220, 220, 215, 255), places[3].y, -em(1));
    for (const ImVec2& place : {places[2], places[3]})
      log_control(fmt::format("{} side", plane.name), {place.x - em(0.4F), place.y - em(0.4F)},
                  {place.x + em(0.4F), place.y + em(0.4F)});
    log_control(fmt::format("{}: {}", plane.name, position), low, high);
  }

  static void use_mouse(App& app, const Canvas& canvas, const SlicePlane& plane, const SliceSamples& samples) {
    Vector& crosshair = app.tool_state.crosshair.value();
    const int part = samples.part_at(canvas.mouse());
    const bool has_tool = app.current_tool().info.works_on_slices;
    if (canvas.holds(ImGuiMouseButton_Middle) || (canvas.holds() && !has_tool))
      crosshair = to_vector(canvas.mouse_beside(to_glm(crosshair)));
    if (canvas.tapped() && app.tool == "Select" && part >= 0) app.select({"Parts", part, samples.shown[part].name});
    if (const auto moved = canvas.drag(ImGuiMouseButton_Right)) {
      const auto [black, white] = app.contrast();
      const double width =
          max((white - black) * std::exp(moved->x / em(12)), 1e-3 * (app.statistics().high - app.statistics().low));
      const double level = (black + white) / 2 + width * moved->y / em(16);
      app.tool_state.contrast = Contrast{level - width / 2, level + width / 2};
    }
    if (!canvas.hovered()) return;
    // A step is one voxel, along the grid's axis that is nearest the normal.
    const glm::dvec3 per_mm = glm::abs(inverse(app.scan().to_world.linear) * plane.to_eye);
    crosshair.at(plane.axis) += ImGui::GetIO().MouseWheel / std::ranges::max(to_vector(per_mm));
    if (const std::optional<Snap> under = canvas.snap(canvas.mouse())) {
      app.readout = app.describe(under->position, under->value, part < 0 ? "" : samples.shown[part].name) +
                    "  ·  Wheel: the next slice. Right drag: contrast";
    }
  }

  std::shared_ptr<SliceSampler> sampler_ = std::make_shared<SliceSampler>();  ///< Only the worker uses it.
  std::array<View, 3> views_;
  std::optional<Volume> scan_;
};

const Register<Drawer, SlicesDrawer> slices_drawer({10, "Slices", Icon::slices,
                                                    "The inside of the scan, in three linked planes"});

}  // namespace
}  // namespace burin::viewer
