#include "host/render/framing.h"

#include <algorithm>

#include "host/label/part_names.h"
#include "host/render/sheet.h"
#include "host/render/subject.h"
#include "host/scene/print.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

double rounded(double value, int places) {
  return std::round(value * std::pow(10, places)) / std::pow(10, places) + 0.0;
}

/// Numbers that a user may retype are kept short.
Camera shortened(Camera camera, const DeviceScene& content) {
  const int places = max(3 - static_cast<int>(std::floor(std::log10(content.volume().diagonal()))), 0);
  for (double& x : camera.eye) x = rounded(x, places);
  for (double& x : camera.target) x = rounded(x, places);
  for (double& x : camera.up) x = rounded(x, 6);
  if (camera.height) camera.height = rounded(*camera.height, places);
  return camera;
}

/// Moves a camera across its view, so that what was in the picture's middle is in that of a box.
Camera centred_in(Camera camera, const PixelBox& box, const std::array<int, 2>& size) {
  const Float2 off = Float2{to_float(size[0]), to_float(size[1])} * 0.5F - box.middle();
  const glm::dvec3 shift = view_axes(camera) * glm::dvec3{off.x, off.y, 0} * pixel_at_target(camera, size);
  camera.eye = to_vector(to_glm(camera.eye) + shift);
  camera.target = to_vector(to_glm(camera.target) + shift);
  return camera;
}

/// The points fill `share` of a box of the picture.
Camera fit_to_box(const Camera& camera, std::span<const glm::dvec3> hull, const PixelBox& box, double share,
                  const std::array<int, 2>& size) {
  const double part = share * box.size().y / size[1];
  Camera narrow = camera;
  if (part != 1) narrow.fov = 2 * std::atan(part * std::tan(radians(camera.fov) / 2)) / radians(1);
  Camera fitted = fit_camera(narrow, {max(to_int(box.size().x), 1), max(to_int(box.size().y), 1)}, hull);
  fitted.fov = camera.fov;
  if (fitted.height) *fitted.height /= part;
  return centred_in(fitted, box, size);
}

PixelBox free_box(Scene scene, Pipeline& pipeline) {
  scene.camera.reset();
  return page_of(scene, pipeline.content(), pipeline.labels().typesetter()).free;
}

/// How much of its space a drawing fills, and the lettering's size over the usual one.
struct Fullness {
  double share = 1, text = 1;
  auto operator<=>(const Fullness&) const = default;
};

/// Gives the scenes of a picture: one, or a sheet's panels.
using Framer = std::function<std::vector<Scene>(const Fullness&)>;

/// The first of a few framings whose leaders all find room nearby; or else the one that does best.
Fullness make_room(const Framer& framed, Pipeline& pipeline) {
  constexpr double short_detour = 3;  // In ems.
  constexpr std::array<Fullness, 7> tries{
      {{0.97, 1}, {0.88, 1}, {0.86, 0.86}, {0.77, 0.86}, {0.84, 0.68}, {0.72, 0.68}, {0.6, 0.68}}};
  std::pair<double, Fullness> best{1e9, {}};
  for (const Fullness& fullness : tries) {
    double missing = 0;
    double detour = 0;
    for (Scene& view : framed(fullness)) {
      // A little larger than it will be, since the rehearsal sees a coarser picture.
      view.lettering.size = 1.04 * lettering_points(view);
      const Arrangement tried = pipeline.rehearse(view);
      missing +=
          static_cast<double>(std::ranges::count(tried.troubles, LabelTrouble::Kind::no_room, &LabelTrouble::kind));
      detour = max(detour, static_cast<double>(tried.detour));
    }
    if (missing == 0 && detour < short_detour) return fullness;
    best = std::min(best, {2 * missing + detour + 14 * (1 - fullness.share) + 4 * (1 - fullness.text), fullness});
  }
  return best.second;
}

/// Of a scene that gives none.
double scaled_points(const Scene& scene, double factor) {
  return max(std::round(2 * factor * lettering_points(scene)) / 2, 1.0);
}

bool needs_legend(const Scene& scene) { return scene.lettering.numbers && scene.lettering.legend.empty(); }

/// In the parts' own order.
std::vector<std::string> legend_of(const std::vector<Scene>& views, Pipeline& pipeline) {
  std::vector<std::string> seen;
  for (const Scene& view : views) std::ranges::move(pipeline.rehearse(view).names_in_view, std::back_inserter(seen));
  std::vector<std::string> legend;
  const Scene& scene = views.at(0);
  for (const PartName& part :
       names_to_letter(scene, pipeline.content(), plan_picture(scene, pipeline.content().parts()).layers)) {
    if (std::ranges::count(seen, part.name) > 0 && std::ranges::count(legend, part.name) == 0)
      legend.push_back(part.name);
  }
  return legend;
}

/// Gives each view an orthographic camera. The largest drawing fills `share` of its panel. Returns a pixel's side.
double fit_panels(Scene& scene, const std::vector<bool>& given, std::span<const glm::dvec3> hull, double share,
                  Pipeline& pipeline) {
  const std::vector<SheetPanel> panels = panels_of(scene, pipeline);
  std::vector<PixelBox> boxes;
  std::vector<Camera> cameras;
  double pixel_mm = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const Scene& view = panels[i].scene;
    Camera camera = camera_from(parse_view(scene.sheet.views[i].view));
    camera.height = 1;
    PixelBox& box = boxes.emplace_back(free_box(view, pipeline));
    cameras.push_back(fit_camera(camera, {max(to_int(box.size().x), 1), max(to_int(box.size().y), 1)}, hull));
    if (!given[i]) pixel_mm = max(pixel_mm, *cameras.back().height / max(box.size().y, 1.0F) / share);
  }
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const std::array<int, 2>& size = panels[i].scene.size;
    cameras[i].height = pixel_mm * size[1];
    if (!given[i]) scene.sheet.views[i].camera = shortened(centred_in(cameras[i], boxes[i], size), pipeline.content());
  }
  return pixel_mm;
}

}  // namespace

Camera first_camera(const Scene& scene) {
  Camera camera = camera_from(parse_view(scene.view));
  if (scene.lettering.scale_bar) camera.height = 1;
  return camera;
}

Scene number_parts(Scene scene, Pipeline& pipeline) {
  if (needs_legend(scene)) scene.lettering.legend = legend_of({scene}, pipeline);
  return scene;
}

Scene frame_view(Scene scene, std::optional<Camera> given, Pipeline& pipeline) {
  const std::vector<glm::dvec3> hull = visible_hull(scene, pipeline.content());
  // A cut or a window is made for the view from which it was set up.
  if (!given && scene.view.empty() && scene.cuts.empty()) scene.view = choose_view(scene, pipeline.content(), hull);
  const Camera camera = given.value_or(first_camera(scene));
  const Scene asked = scene;
  const auto framed = [&](const Fullness& fullness) {
    if (!asked.lettering.size)
      scene.lettering.size = fullness.text == 1 ? std::nullopt : std::optional(scaled_points(asked, fullness.text));
    scene.camera =
        shortened(fit_to_box(camera, hull, free_box(scene, pipeline), fullness.share, scene.size), pipeline.content());
    return std::vector{scene};
  };
  if (needs_legend(scene)) scene.lettering.legend = legend_of(framed({}), pipeline);
  return framed(has_leaders(scene, pipeline.content()) ? make_room(framed, pipeline) : Fullness{})[0];
}

Scene frame_sheet(Scene scene, Pipeline& pipeline) {
  const int count = static_cast<int>(scene.sheet.views.size());
  const std::vector<glm::dvec3> hull = visible_hull(scene, pipeline.content());
  std::vector<bool> given;
  given.reserve(count);
  for (const SheetView& view : scene.sheet.views) given.push_back(view.camera.has_value());
  const Scene asked = scene;
  const auto set_size = [&](double factor) {
    scene.lettering.size = asked.lettering.size.value_or(scaled_points(asked, factor * (count > 3 ? 0.85 : 1)));
  };
  scene = resolve_look(scene);

  const auto choose_columns = [&] {
    std::pair<double, int> best{1e300, scene.sheet.columns.value_or(1)};
    for (int columns = count; !asked.sheet.columns && columns >= 1; --columns) {
      scene.sheet.columns = columns;
      if (const double pixel_mm = fit_panels(scene, given, hull, 1, pipeline); pixel_mm < 0.98 * best.first)
        best = {pixel_mm, columns};
    }
    scene.sheet.columns = best.second;
  };
  const auto framed = [&](const Fullness& fullness) {
    set_size(fullness.text);
    choose_columns();
    fit_panels(scene, given, hull, fullness.share, pipeline);
    std::vector<Scene> views;
    for (SheetPanel& own : panels_of(scene, pipeline)) views.push_back(std::move(own.scene));
    return views;
  };
  if (needs_legend(scene)) scene.lettering.legend = legend_of(framed({}), pipeline);
  const bool is_free = std::ranges::count(given, false) > 0;
  const std::vector<Scene> views =
      framed(is_free && has_leaders(scene, pipeline.content()) ? make_room(framed, pipeline) : Fullness{0.95});

  // The line work suits a panel, as the lettering suits the sheet.
  Scene panel = asked;
  panel.size = views[0].size;
  panel = resolve_look(panel);
  std::tie(scene.hatch, scene.contour) = std::pair(panel.hatch, panel.contour);
  if (!scene.camera) scene.camera = shortened(fit_camera(first_camera(scene), scene.size, hull), pipeline.content());
  return scene;
}

Camera fit_to_turn(const Scene& scene, Pipeline& pipeline) {
  const Camera& camera = scene.camera.value();
  const glm::dvec3 up = normalize(to_glm(camera.up));
  const std::vector<glm::dvec3> hull = visible_hull(scene, pipeline.content());
  const glm::dvec3 centre =
      to_glm(fit_camera({camera.eye, camera.target, camera.up, camera.fov, 1}, scene.size, hull).target);
  const PixelBox box = free_box(scene, pipeline);
  const double share = has_leaders(scene, pipeline.content()) ? 0.72 : 0.96;
  const double tangent = std::tan(radians(camera.fov) / 2);
  const double rise = share * box.size().y / scene.size[1] * tangent;
  const glm::dmat3 axes = view_axes(camera);
  double distance = 0;
  for (int degrees = 0; degrees < 360; degrees += 10) {
    const glm::dmat3 turned = rotation(up, radians(degrees)) * axes;
    for (const glm::dvec3& point : hull) {
      const glm::dvec3 seen = (point - centre) * turned;
      distance = max(distance,
                     max(abs(seen.x) * box.size().y / box.size().x, abs(seen.y)) / rise - (camera.height ? 0 : seen.z));
    }
  }
  Camera fitted{to_vector(centre - axes[2] * distance), to_vector(centre), camera.up, camera.fov};
  if (camera.height) fitted.height = 2 * distance * tangent;
  return centred_in(fitted, box, scene.size);
}

}  // namespace burin
