// What benchmarks and comparisons change in a scene.
#pragma once

#include <burin/error.h>
#include <burin/stages.h>

#include "host/base/vectors.h"
#include "host/scene/camera.h"

namespace burin {

inline void turn_camera(Scene& scene) { scene.camera = orbit(scene.camera.value(), to_glm(scene.camera->up), 1); }

/// Moves the first landmark's target by 0.1 mm along each axis, forth for twenty frames and then back.
inline void move_landmark(Scene& scene, int frame) {
  for (SceneVolume& volume : scene.volumes) {
    for (Warp& warp : volume.deform) {
      if (warp.pairs.empty()) continue;
      for (double& x : warp.pairs[0].target) x += frame / 20 % 2 == 0 ? 0.1 : -0.1;
      return;
    }
  }
  throw Error("--vary deform needs a scene with a landmark warp");
}

/// Stages that leave the direction field as it is, and seed on a lattice.
inline Stages sample_stages() {
  return {[](const FlowImages& /*images*/) {},
          [](const FloatImage& darkness, const StrokeLayer& /*layer*/) {
            std::vector<std::array<float, 2>> seeds;
            for (int i = 0; i < darkness.size[0] * darkness.size[1]; i += 37)
              seeds.push_back({to_float(i % darkness.size[0]), to_float(i / darkness.size[0])});
            return seeds;
          },
          [](const FlowImages& /*images*/) {}};
}

/// Two labels on thick slices, split at x = `middle`, which fill a box around it.
inline Segmentation sample_segmentation(const glm::dvec3& middle, double radius) {
  constexpr std::array size{24, 24, 8};
  std::vector<float> labels;
  for (int i = 0; i < size[0] * size[1] * size[2]; ++i) {
    const glm::dvec3 at = (to_glm(Int3{i % 24, i / 24 % 24, i / 576 * 3 + 1}) - 11.5) / 11.0;
    labels.push_back(length(at) > 1 ? 0.0F : (at.x < 0 ? 1.0F : 2.0F));
  }
  const double side = radius / 11;
  return {.voxels = Volume(size, labels,
                           to_matrix(AffineMap{diagonal_matrix({side, side, 3 * side}),
                                               middle - glm::dvec3{11.5, 11.5, 10.5} * side}))};
}

/// Recipes with each kind of step, and a lasso. The scan must have material from 100 up at `a` and at `b`.
inline void add_sample_recipes(SceneVolume& volume, const Vector& a, const Vector& b, double radius) {
  const Lasso lasso{{{0, 0, radius}, {9 * radius, 0, radius}, {0, 0, 9 * radius}}, {}, Vector{0, 1, 0}};
  const std::vector<PartRegion> away{
      {.tag = 1}, {.box = std::array{Vector{}, Vector{radius, radius, radius}}}, {.lasso = lasso}};
  volume.iso.reset();
  volume.edits = {{.type = EditType::lasso, .lasso = lasso, .action = LassoAction::tag}};
  volume.parts = {
      {.name = "a", .recipe = {.range = {{100, 1e9}}, .seeds = {{{a}, radius}}}},
      {.name = "b",
       .recipe = {
           .range = {{100, 1e9}}, .without = away, .close = radius / 2, .fill = true, .seeds = {{{b}, radius}}}}};
}

/// Edits of each kind, a selection volume and a window, within a few `radius` of a point of the surface.
inline void add_sample_edits(SceneVolume& volume, const glm::dvec3& at, double radius) {
  const auto near = [&](double x, double y, double z) { return to_vector(at + glm::dvec3{x, y, z} * radius); };
  const auto stroke = [&](EditType type, const Vector& point, double size) {
    return Edit{.type = type, .path = {point}, .radius = size * radius, .hardness = type == EditType::erase ? 1 : 0.5};
  };
  volume.edits = {stroke(EditType::paint, near(0, 0, 0), 1.5),     stroke(EditType::tag, near(0, 0.4, -1.3), 0.6),
                  {.type = EditType::crop, .depth = radius / 2},   stroke(EditType::erase, near(-1, -0.3, -0.3), 0.6),
                  stroke(EditType::add, near(1, -0.3, -0.3), 0.7), stroke(EditType::smooth, near(1, 0, 0), 0.7)};
  volume.selections = {
      {near(-0.5, -0.5, -0.5), near(0.5, 0.5, 0.5), 2, {stroke(EditType::remove, near(0, 0, 0), 0.3)}, {}}};
  volume.cutaways = {{.at = near(0, -1.3, 0.4), .width = 1.5 * radius, .height = radius, .depth = radius / 2}};
}

/// Named parts about a point, with a cut and with context that fades.
inline void add_sample_plate(Scene& scene, const Vector& at, double radius) {
  scene.volumes[0].segmentation = sample_segmentation(to_glm(at), radius);
  scene.cuts = {{.type = CutType::wedge, .point = at}};
  scene.focus = {{"1"}, 0.3};
  scene.lettering.name_parts = true;
}

}  // namespace burin
