// The points of the scan that lie under a canvas's pixels.
#include "app/viewer/canvas.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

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

std::optional<Spot> spot_in_picture(App& app, const Float2& pixel) {
  const Scene& scene = app.scene();
  const std::optional<Snap> snap = app.cursor.at(pixel);
  std::optional<Spot> on_surface = snap ? std::optional(Spot{*snap}) : std::nullopt;
  if (!scene.slice) return on_surface;
  const glm::dvec3 normal = normalize(to_glm(scene.slice->normal));
  const auto height = [&](const glm::dvec3& point) { return dot(point - to_glm(scene.slice->point), normal); };
  const VolumeData& data = app.scan();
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

}  // namespace

std::optional<Snap> Canvas::snap(const Float2& pixel) const {
  if (!is_slice()) return app_->cursor.at(pixel);
  const Float3 point = camera_.world_point(pixel, slice_depth_);
  const Field field = field_of(app_->scan(), app_->scan().voxels);
  if (!(field.margin(field.to_voxel(point)) >= -0.5F)) return std::nullopt;
  return Snap{to_vector(point), to_vector(point), field.value(point), part_on_slice};
}

std::optional<Spot> Canvas::spot(const Float2& pixel) const {
  if (!is_slice()) return spot_in_picture(*app_, pixel);
  const std::optional<Snap> found = snap(pixel);
  return found ? std::optional(Spot{*found, true}) : std::nullopt;
}

bool Canvas::hides(const Vector& world, double slack) const {
  return is_slice() ? abs(depth_of(world) - slice_depth_) > slack : app_->cursor.hides(world, slack);
}

void Canvas::draw_cursor(double radius) const {
  if (!is_slice()) return app_->cursor.draw(*this, radius);
  if (const std::optional<Snap> under = hovered_ || holds() ? snap(mouse()) : std::nullopt)
    mark_circle(ImGui::GetMousePos(), radius > 0 ? on_screen(radius, under->position) : em(0.4F));
}

}  // namespace burin::viewer
