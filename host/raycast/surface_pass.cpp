#include "host/raycast/surface_pass.h"

#include <algorithm>

#include "cuda/raycast/fade.h"
#include "cuda/raycast/occlusion.h"
#include "cuda/raycast/shade.h"
#include "host/image/smoothing.h"

namespace burin {
namespace {

/// The values that a body's cut faces show as darkest and as lightest.
Float2 shown_values(const Frame& frame, const PlannedBody& body) {
  const Section& section = frame.scene.section;
  if (body.segment >= 0 || !shows_values(section.face)) return {};
  const auto [dark, light] =
      section.range.value_or(section_range(frame.content.volume(body.volume).statistics(), body.iso));
  return {static_cast<float>(dark), static_cast<float>(light)};
}

/// The size of the steps that voxels leave in a body's surface. A drawing must not show those of the coarser axes.
float grain_of(const Frame& frame, const PlannedBody& body) {
  if (body.segment >= 0 || !has_strokes(frame.scene.style)) return frame.content.voxel_mm(body);
  Vector spacing = frame.content.volume_of(body).shown().spacing();
  std::ranges::sort(spacing);
  return static_cast<float>(spacing[1]);
}

}  // namespace

void SurfacePass::update(const Frame& frame, const PlannedLayer& layer, const SurfacePass* opaque) {
  const Scene& scene = frame.scene;
  if (opaque != nullptr && opaque->layer().bodies.empty()) opaque = nullptr;
  Input input{layer,
              {opaque != nullptr ? opaque->casts_ : 0, frame.content.catalog_revision()},
              scene.camera.value(),
              scene.size,
              frame.camera.middle,
              scene.light,
              scene.step,
              scene.skip,
              scene.adaptive,
              !has_strokes(scene.style),
              scene.section,
              scene.focus.fade};
  for (const PlannedBody& body : layer.bodies) input.revisions.push_back(frame.content.volume_of(body).revision());
  input_.update(input, [&] {
    ++casts_;
    has_shadow_ = false;
    layer_ = layer;
    occluder_ = opaque != nullptr ? opaque->images().depth : PlanarImage{};
    voxel_mm_ = layer.bodies.empty() ? 1 : 1e30F;
    for (const PlannedBody& body : layer.bodies) voxel_mm_ = min(voxel_mm_, grain_of(frame, body));
    planes_.resize(frame.size, layer.bodies.size() > 1 ? 7 : 6);
    const PlanarImage normals = raw_normals_.resize(frame.size, 4);
    const GBuffer raw{images().depth, normals, normals.plane(3), images().body};
    caster_.cast(frame, layer.bodies, raw, slab_depths(frame), occluder_);
    const PlanarImage selected = sample_material(frame, raw);
    fade_context(frame, raw);
    // With the B-spline's own blur, this takes the normal at a scale of about 0.9 voxels.
    const float voxel_pixels = voxel_mm_ / frame.pixel_mm;
    smooth<4>(frame.device, {frame.camera, raw.depth, raw.body}, raw.normal, images().normal,
              min(0.68F * voxel_pixels, (has_strokes(scene.style) ? 16.0F : 12.0F) * frame.unit), selected);
    occlude(frame);
  });
}

Float2 SurfacePass::slab_depths(const Frame& frame) {
  if (layer_.slabs == 1) return {0, no_depth};
  const PlannedBody& body = layer_.bodies.at(0);
  const DeviceVolume& volume = frame.content.volume_of(body);
  hull_input_.update({body.iso, volume.revision()}, [&] { hull_ = volume.hull_points(values_from(body.iso)); });
  const Float2 all = frame.depth_range(hull_);
  const auto boundary = [&](int i) { return mix(all.x, max(all.y, 0.0F), to_float(i) / to_float(layer_.slabs)); };
  return {layer_.slab == 0 ? 0 : boundary(layer_.slab), boundary(layer_.slab + 1)};
}

PlanarImage SurfacePass::sample_material(const Frame& frame, const GBuffer& raw) {
  std::vector<PartLook> looks;
  const auto add_looks = [&](const std::vector<int>& indices) {
    const int first = indices.empty() ? -1 : static_cast<int>(looks.size());
    for (const int index : indices) {
      PartLook& look = looks.emplace_back();
      if (index < 0) continue;
      const PlannedPart& part = layer_.parts[index];
      look.id = index | (part.pass < 0 ? PartId::pass_mask : part.pass << PartId::pass_shift) |
                (part.outlined ? PartId::outlined : 0) | (part.context ? PartId::context : 0) |
                (part.along ? PartId::along : 0);
      look.color = part.color ? pack_color(float3_of(*part.color)) : 0;
    }
    return first;
  };
  std::vector<BodyLooks> tables;
  has_material_ = layer_.bodies.size() > 1;
  for (const PlannedBody& body : layer_.bodies) {
    const WarpedField& field = frame.content.volume_of(body).warped();
    const auto regions = [&](bool spreads) {
      const bool needed = !body.regions.empty() && (spreads || field.has_cuts || field.reshaped);
      return needed ? frame.content.regions(body.volume, spreads) : LabelGrid{};
    };
    tables.push_back({add_looks({body.part}), add_looks(body.tags), add_looks(body.regions), regions(true),
                      regions(false), shown_values(frame, body)});
    const PlannedPart& part = layer_.parts[body.part];
    has_material_ |= field.edits != nullptr || field.has_cuts || !body.regions.empty() || part.color || part.context;
    // Without an ID image every pixel is the first part's, and any pass's.
    has_material_ |= body.part != 0 || (shows_values(frame.scene.section.face) && has_strokes(frame.scene.style));
  }
  has_values_ = shows_values(frame.scene.section.face);
  if (!has_material_) return {};
  looks_.upload(looks);
  body_looks_.upload(tables);
  const PlanarImage selected = material_.resize(frame.size, 7).plane(4);
  launch(frame.device, over(frame.size),
         SampleMaterial{bodies(), body_looks_.data(), looks_.data(), !has_strokes(frame.scene.style), frame.camera, raw,
                        paint(), selected, selected.plane(1), ids_.resize(frame.size)});
  return selected;
}

void SurfacePass::fade_context(const Frame& frame, const GBuffer& raw) {
  fades_ = has_material_ && frame.scene.focus.fade > 0 && std::ranges::any_of(layer_.parts, &PlannedPart::context);
  if (!fades_) return;
  std::vector<Field> scans;
  scans.reserve(layer_.bodies.size());
  for (const PlannedBody& body : layer_.bodies) scans.push_back(frame.content.volume(body.volume).field());
  scans_.upload(scans);
  extent_.fill_bytes(0);
  launch(frame.device, over(frame.size), FindExtent{images().depth, extent_.data()});
  launch(frame.device, over(frame.size),
         FadeContext{bodies(), scans_.data(), frame.camera, raw, ids(), extent_.data(),
                     static_cast<float>(frame.scene.focus.fade), presence()});
}

void SurfacePass::sample_cells(const Frame& frame, int side) {
  const PlanarImage planes = cell_planes_.resize({divide_up(frame.size.x, side), divide_up(frame.size.y, side)}, 8);
  Projection camera = frame.camera;
  const float sampled = to_float(side / 2) + 0.5F;
  camera.middle = (camera.middle - Float2{sampled, sampled}) * (1 / to_float(side)) + Float2{0.5F, 0.5F};
  camera.pixel_at_eye *= to_float(side);
  camera.pixel_per_depth *= to_float(side);
  cells_ = {side,
            camera,
            {planes, planes.plane(1), planes.plane(4), images().body.data != nullptr ? planes.plane(6) : PlanarImage{}},
            planes.plane(5)};
  launch(frame.device, over(planes.size), SampleCells{images(), cells_});
}

void SurfacePass::occlude(const Frame& frame) {
  const float radius = min(0.11F * static_cast<float>(frame.volume.diagonal()) / frame.pixel_mm, 180 * frame.unit);
  const float sigma = 0.035F * radius;
  sample_cells(frame, max(to_int(min(sigma, 5 * frame.unit) / 1.6F), 1));
  const float per_pixel = 1 / to_float(cells_.side);
  const Float2 to_light{frame.light.x, frame.light.y};
  const PlanarImage raw = cell_planes_.view().plane(7);
  HorizonOcclusion kernel{cells_.camera, cells_.surface, {}, {}, raw, to_int((2 + radius) * per_pixel) + 2};
  for (int direction = 0; direction < HorizonOcclusion::directions; ++direction) {
    const auto heading = [&](float twist) {
      const float angle = 2 * pi * (to_float(direction) + twist) / HorizonOcclusion::directions;
      return Float2{std::cos(angle), std::sin(angle)};
    };
    kernel.weight[direction] = (1 + 0.7F * dot(heading(0), to_light)) / HorizonOcclusion::directions;
    // Neighbouring directions look at different distances, so that no edge casts a sharp echo.
    const float stagger = std::fmod(0.618F * to_float(direction), 1.0F);
    for (int step = 0; step < HorizonOcclusion::steps; ++step) {
      const float out = (to_float(step) + 0.25F + 0.75F * stagger) / HorizonOcclusion::steps;
      const Float2 offset = heading(std::fmod(0.382F * to_float(step), 1.0F) - 0.5F) *
                            max((2 + radius * out * (0.2F + 0.8F * out)) * per_pixel, 1.0F);
      kernel.taps[direction][step] = {{to_int(std::round(offset.x)), to_int(std::round(offset.y))},
                                      1 - 0.7F * out * out};
    }
  }
  launch(frame.device, over(cells_.visibility.size), kernel);
  smooth<1>(frame.device, {cells_.camera, cells_.surface.depth, cells_.surface.body}, raw, cells_.visibility,
            sigma * per_pixel);
  launch(frame.device, over(frame.size), UpsampleVisibility{frame.camera, images().depth, cells_, visibility()});
}

PlanarImage SurfacePass::shadow(const Frame& frame) const {
  if (layer_.bodies.empty()) return {};
  if (!has_shadow_) shadows_.run(frame, caster_, layer_.bodies, cells_, voxel_mm_);
  has_shadow_ = true;
  return shadows_.shadow();
}

PlanarImage SurfacePass::curvature_colors(const Frame& frame) const {
  launch(frame.device, over(frame.size),
         ColorByCurvature{bodies_with_coarse(frame), frame.camera, images(), albedo_.resize(frame.size, 3)});
  return albedo_.view();
}

void SurfacePass::shade(const Frame& frame, const ColorView& color) const {
  const bool by_curvature = frame.scene.style == Style::curvature;
  // Parts are coloured all over, which would hide the curvature.
  const bool named = std::ranges::any_of(
      layer_.bodies, [&](const PlannedBody& body) { return layer_.parts[body.part].color || !body.regions.empty(); });
  launch(frame.device, over(frame.size),
         ShadeSurface{images(), visibility(), by_curvature ? curvature_colors(frame) : PlanarImage{},
                      by_curvature && named ? PlanarImage{} : paint(), values(), presence(), ids(), frame.scene.shading,
                      frame.light, static_cast<float>(layer_.opacity), frame.background, color});
}

}  // namespace burin
