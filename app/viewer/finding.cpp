#include "app/viewer/finding.h"

#include <fmt/core.h>

#include "app/viewer/marks.h"
#include "app/viewer/widgets.h"
#include "host/parts/anatomy_colors.h"
#include "host/scene/patterns.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// Whether, from a point, all of eight ways within a plane meet a value above `level`.
bool is_enclosed(const Field& field, const glm::dvec3& point, const glm::dvec3& normal, double level) {
  const glm::dvec3 first = normalize(cross(normal, abs(normal.z) < 0.9 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0)));
  for (int way = 0; way < 8; ++way) {
    const Float3 step = vec_cast<float>(rotation(normal, radians(45 * way)) * first) * field.voxel_mm;
    for (Float3 at = vec_cast<float>(point); field.value(at) <= level; at = at + step) {
      if (field.margin(field.to_voxel(at)) < 0) return false;
    }
  }
  return true;
}

}  // namespace

Part* made_part(App& app, const std::string& name) {
  for (Part& part : app.volume().parts) {
    if (!part.name.empty() && (part.name == name || (part.recipe.split == true && matches(part.name + " *", name))))
      return &part;
  }
  return nullptr;
}

Part& add_part(App& app, Recipe recipe, bool on_slice) {
  SceneVolume& volume = app.volume();
  if (!has_parts(volume) && has_surface(app.scene().style) && volume.surfaces.empty() && !volume.peaks &&
      volume.slabs == 1) {
    volume.parts.push_back(
        {.color = {{0.93, 0.91, 0.86}}, .name = rest_name, .recipe = {.range = range_of_surface(app)}});
    volume.iso.reset();
  }
  int number = 1;
  while (made_part(app, fmt::format("part {}", number)) != nullptr) ++number;
  app.tool_state.chosen_part = fmt::format("part {}", number);
  const auto made = std::ranges::count_if(
      volume.parts, [](const Part& part) { return !part.name.empty() && part.name != rest_name; });
  return volume.parts.emplace_back(Part{.color = pale_color(static_cast<int>(made)),
                                        .opacity = on_slice ? std::optional(1.0) : std::nullopt,
                                        .name = app.tool_state.chosen_part,
                                        .recipe = std::move(recipe)});
}

void draw_chosen_part(App& app, const char* hint) {
  if (chosen_part(app) == nullptr) return;
  const ImVec2 corner = ImGui::GetWindowPos();
  mark_text({corner.x + em(0.8F), corner.y + em(2.2F)}, app.tool_state.chosen_part + "  ·  " + hint);
}

std::array<double, 2> range_of_surface(App& app) {
  if (const Part* rest = made_part(app, rest_name); rest != nullptr && rest->recipe.range) return *rest->recipe.range;
  const double low = surface_value(app.volume(), app.scene().style, app.statistics());
  return {low, max(low, app.volume().voxels.value().range()[1])};
}

std::optional<Spot> spot_at(App& app, const Float2& pixel) {
  const Scene& scene = app.scene();
  const std::optional<Snap> snap = app.cursor.at(pixel);
  std::optional<Spot> on_surface = snap ? std::optional(Spot{*snap}) : std::nullopt;
  if (!scene.slice) return on_surface;
  const glm::dvec3 normal = normalize(to_glm(scene.slice->normal));
  const auto height = [&](const glm::dvec3& point) { return dot(point - to_glm(scene.slice->point), normal); };
  const VolumeData& data = VolumeData::of(app.volume().voxels.value());
  if (snap && abs(height(to_glm(snap->position))) < 0.1 * data.voxel_mm()) return Spot{*snap, true};

  // A hollow has no cut face, and a ray goes on to its far wall. Only a slice that shows its values is a face there.
  const Ray<float> ray = project(scene.camera.value(), scene.size).ray(pixel);
  const double slope = dot(to_glm(ray.direction), normal);
  const bool shown = scene.slice->show && !has_strokes(scene.style) && app.volume().deform.empty();
  if (!shown || slope > -1e-3 || height(to_glm(ray.origin)) <= 0 || (snap && height(to_glm(snap->position)) > 0))
    return on_surface;
  const glm::dvec3 point = to_glm(ray.origin) - to_glm(ray.direction) * (height(to_glm(ray.origin)) / slope);
  const Field field = field_of(data, data.voxels);
  if (field.margin(field.to_voxel(vec_cast<float>(point))) < 0) return on_surface;
  // Air is clear on a slice, so there the surface behind is meant, unless the air is a hollow.
  const double clear = mix(app.statistics().low, app.statistics().high, 0.04);
  if (snap && !is_enclosed(field, point, normal, clear)) return on_surface;
  return Spot{{to_vector(point), to_vector(point), field.value(vec_cast<float>(point)), ""}, true};
}

}  // namespace burin::viewer
