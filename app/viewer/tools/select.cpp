#include <cstring>

#include "app/viewer/canvas.h"
#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/render/picking.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

void centre_on(App& app, const Float2& pixel) {
  app.pick(pixel, app.active(), [&app](const Vector& hit) {
    Camera& camera = app.scene().camera.value();
    const glm::dvec3 forward = view_axes(camera)[2];
    camera.eye = to_vector(to_glm(hit) - forward * dot(to_glm(hit) - to_glm(camera.eye), forward));
    camera.target = hit;
  });
}

/// Selects the part under a pixel. Where there is none it selects the volume, and beside the figure the Look.
void select_at(App& app, const Float2& pixel) {
  app.post([&app, pixel, scene = app.scene()](Renderer& renderer) {
    const auto find = [&](Pipeline& pipeline, const Scene& resolved) {
      std::optional<std::pair<int, Picked>> nearest;
      const auto distance = [&](const Picked& hit) {
        return dot(to_glm(hit.position), view_axes(resolved.camera.value())[2]);
      };
      for (int volume = 0; volume < std::ssize(resolved.volumes); ++volume) {
        const std::optional<Picked> hit = pick(pipeline, resolved, pixel, PickRule::visible, volume);
        if (hit && (!nearest || distance(*hit) < distance(nearest->second))) nearest = {volume, *hit};
      }
      return nearest;
    };
    return [&app, found = RenderState::of(renderer).run(scene, find)] {
      if (!found) return app.select({});
      const auto& [volume, hit] = *found;
      app.chosen_volume = volume;
      if (app.scene().explode == 0)
        app.undeform(app.scene(), hit.position, [&app](const Vector& source) { app.tool_state.crosshair = source; });
      const std::vector<Tag>& tags = app.volume().tags;
      const auto tag = std::ranges::find(tags, hit.part, &Tag::name);
      if (std::ranges::count(app.parts(), hit.part, &PartInfo::name) > 0) return app.select({"Parts", 0, hit.part});
      if (!hit.part.empty() && tag != tags.end()) return app.select({"Tags", static_cast<int>(tag - tags.begin())});
      app.select({"Volumes", volume});
    };
  });
}

/// The rim of the pixels that show a part, on a clear ground.
Picture outline_of_part(const DepthImage& image, const std::string& name) {
  const auto [width, height] = image.size;
  Picture rim{image.size, std::vector<std::uint8_t>(std::size_t{4} * width * height)};
  std::vector<char> is_part(image.part_names.size() + 1);
  for (std::size_t i = 0; i < image.part_names.size(); ++i) is_part[i + 1] = image.part_names[i] == name ? 1 : 0;
  const auto shows = [&](int pixel) { return is_part[image.parts[pixel] + 1] != 0; };
  const ImU32 color = ImGui::GetColorU32({1, 0.55F, 0.05F, 1});
  for (int pixel = width; pixel + width < std::ssize(image.parts); ++pixel) {
    if (!shows(pixel) || (shows(pixel - 1) && shows(pixel + 1) && shows(pixel - width) && shows(pixel + width)))
      continue;
    for (const int near : {0, -1, 1, -width, width}) std::memcpy(&rim.rgba[std::size_t{4} * (pixel + near)], &color, 4);
  }
  return rim;
}

class SelectTool : public Tool {
  void options(App& app) override {
    if (has_parts(app.volume())) {
      const bool named = app.scene().lettering.name_parts;
      if (toggle("Name all parts", named, "A name on each part that shows")) name_all_parts(app, !named);
    } else {
      if (button("Add a segmentation…", "A label map of this scan, whose labels become parts")) add_segmentation(app);
      if (button("Find a part", "Click a structure on a slice with the Wand")) {
        app.tool = "Wand";
        app.settings.drawer = "Slices";
      }
    }
    if (app.escaped()) app.selected = {};
  }

  void show(App& app, const Canvas& canvas, bool /*live*/) override {
    if (!app.shows_handles || app.selected.part.empty() || !app.cursor.fits() || !app.frames.complete()) return;
    if (const std::pair input(app.cursor.revision(), app.selected.part); std::exchange(outlined_, input) != input)
      outline_.upload(outline_of_part(app.cursor.image(), app.selected.part));
    const auto [width, height] = outline_.size();
    ImGui::GetWindowDrawList()->AddImage(outline_.id(to_float(width) * canvas.zoom()), canvas.to_screen(Float2{}),
                                         canvas.to_screen(Float2{to_float(width), to_float(height)}));
  }

  void use(App& app, const Canvas& canvas) override {
    if (!canvas.tapped()) return;
    ImGui::GetIO().MouseClickedLastCount[0] == 2 ? centre_on(app, canvas.mouse()) : select_at(app, canvas.mouse());
  }

  std::pair<int, std::string> outlined_;
  Texture outline_;
};

const Register<Tool, SelectTool> select_tool(
    {0, "Select", Icon::select, 'O',
     "Click to select. Drag to turn the view, or to move a name or a handle. The wheel zooms.", Orbits::always});

}  // namespace
}  // namespace burin::viewer
