#include "host/diagnostics/compare.h"

#include "cuda/image/composite.h"
#include "cuda/runtime/launch.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"

namespace burin {
namespace {

using Numbers = std::vector<float>;

struct Check {
  const char* result;
  double tolerance;
  std::function<Numbers(Renderer&, Scene)> run;
};

Numbers picture_of(Renderer& renderer, const Scene& scene) {
  const Picture picture = renderer.draw(scene);
  Numbers contrast;
  for (std::size_t i = 0; i < picture.rgba.size(); ++i)
    contrast.push_back(to_float(picture.rgba[i] - picture.rgba[i % 4]));
  return contrast;
}

auto in_style(Style style) {
  return [style](Renderer& renderer, Scene scene) {
    scene.style = style;
    return picture_of(renderer, scene);
  };
}

auto of_stage(Intermediate which) {
  return [which](Renderer& renderer, const Scene& scene) { return renderer.intermediate(scene, which).values; };
}

/// A direction has no sign, so its angle is doubled.
Numbers doubled_directions(Renderer& renderer, const Scene& scene) {
  Numbers d = renderer.intermediate(scene, Intermediate::directions).values;
  for (std::size_t i = 0; i < d.size(); i += 2)
    std::tie(d[i], d[i + 1]) = std::pair(square(d[i]) - square(d[i + 1]), 2 * d[i] * d[i + 1]);
  return d;
}

// One line that ends a step earlier moves all its offspring, so drawings are compared by the ink that
// each part of the paper gets.
constexpr int parts = 4;

Numbers ink_in(const Picture& picture) {
  const auto [width, height] = picture.size;
  Numbers ink(std::size_t{parts} * parts);
  for (int i = 0; i < width * height; ++i) {
    ink[i / width * parts / height * parts + i % width * parts / width] +=
        to_float(picture.rgba[0] - picture.rgba[std::size_t{4} * i]);
  }
  return ink;
}

Numbers ink_in_strokes(Renderer& renderer, const Scene& scene) {
  Numbers ink(std::size_t{parts} * parts);
  const auto part = [&](float at, int axis) { return clamp(to_int(at) * parts / scene.size.at(axis), 0, parts - 1); };
  for (const StrokeLayer& layer : renderer.strokes(scene).layers) {
    for (const Stroke& stroke : layer.strokes) {
      for (const auto& [x, y, width] : stroke) ink[part(y, 1) * parts + part(x, 0)] += width;
    }
  }
  return ink;
}

/// The second frame of a film.
auto ink_in_film(Style style) {
  return [style](Renderer& renderer, Scene scene) {
    scene.style = style;
    scene.pen.wash = 0.3;
    static_cast<void>(renderer.draw(scene));
    scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 1);
    return ink_in(renderer.draw(scene, Shot::next));
  };
}

/// The ink of the last of several frames. They are far apart, so that a graph with stale parameters would show.
Numbers steady_frames(Renderer& renderer, Scene scene) {
  Picture picture;
  for (int frame = 0; frame < 4; ++frame) {
    scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 20);
    picture = renderer.draw(scene);
  }
  return ink_in(picture);
}

Numbers probes(Renderer& renderer, const Scene& scene) {
  Numbers numbers;
  for (int i = 1; i < 20; ++i) {
    const Probe probe = renderer.probe_pixel(scene, scene.size[0] * i / 20.0, scene.size[1] * 0.45).value_or(Probe{});
    for (const double x :
         {probe.position[0], probe.position[1], probe.position[2], probe.value, 100 * probe.k1, 100 * probe.k2}) {
      numbers.push_back(static_cast<float>(x));
    }
  }
  return numbers;
}

Numbers copied_pixels(Renderer& renderer, Scene scene) {
  scene.style = Style::mip;
  const ColorView color = RenderState::of(renderer).run(
      scene, [](Pipeline& pipeline, const Scene& resolved) { return pipeline.draw(resolved, resolved.size); });
  const Buffer<int> copy(device_of(renderer), static_cast<std::size_t>(color.size.x) * color.size.y);
  launch(device_of(renderer), over(color.size), CopyPixels{color, copy.data()});
  Numbers red;
  for (const int pixel : copy.download()) red.push_back(to_float(pixel & 255));
  return red;
}

Warp spline(std::optional<int> grid = {}) {
  return {.pairs = {{{}, {}}, {{36, 0, 0}, {34, 3, 2}}, {{0, 26, 0}, {0, 26, 0}}}, .grid = grid};
}

auto deformed(Style style, int volumes = 1) {
  return [style, volumes](Renderer& renderer, Scene scene) {
    scene.style = style;
    scene.volumes.resize(volumes, scene.volumes[0]);
    scene.volumes[0].deform = {spline(12),
                               {.type = WarpType::twist},
                               {.type = WarpType::pins, .radius = 12, .pairs = {{{8, 0, 0}, {8, 1, 3}}}}};
    scene.slice = Slice{{30, 0, 0}, {1, 1, 0}};
    Numbers numbers = picture_of(renderer, scene);
    const Numbers line = renderer.probe_line(scene, {-9, 0, 0}, {40, 0, 0}, 50);
    numbers.insert(numbers.end(), line.begin(), line.end());
    return numbers;
  };
}

/// So close that rays share the spline through a lattice.
Numbers warped_close_up(Renderer& renderer, Scene scene) {
  scene.style = Style::volume;
  scene.volumes[0].deform = {spline()};
  scene.camera = Camera{.eye = {90, 120, 60}, .target = {34, 0, 0}, .fov = 10};
  return picture_of(renderer, scene);
}

auto edited(Style style) {
  return [style](Renderer& renderer, Scene scene) {
    scene.style = style;
    static_cast<void>(renderer.draw(scene));
    add_sample_edits(scene.volumes[0], {36, 5, 5}, 4);
    static_cast<void>(renderer.draw(scene));
    scene.volumes[0].edits.push_back({.path = {{0, 26, 2}}, .radius = 2});
    Numbers numbers = has_strokes(style) ? ink_in(renderer.draw(scene)) : picture_of(renderer, scene);
    for (const float value : renderer.depth(scene).values) numbers.push_back(value / 100);
    return numbers;
  };
}

auto with_parts(Style style, SegmentationMode mode, Coloring coloring = Coloring::fill) {
  return [=](Renderer& renderer, Scene scene) {
    scene.style = style;
    scene.coloring = coloring;
    scene.volumes[0].segmentation = sample_segmentation({30, 0, 0}, 12);
    scene.volumes[0].segmentation->as = mode;
    scene.volumes[0].parts = {{.match = {"1"}, .opacity = 0.5}};
    return has_strokes(style) ? ink_in(renderer.draw(scene)) : picture_of(renderer, scene);
  };
}

Numbers found_parts(Renderer& renderer, Scene scene) {
  scene.style = Style::surface;
  add_sample_recipes(scene.volumes[0], {36, 0, 0}, {0, 26, 0}, 3);
  Numbers numbers = picture_of(renderer, scene);
  for (const PartInfo& part : renderer.parts(scene))
    numbers.push_back(static_cast<float>(part.volume * part.mean.value()));
  return numbers;
}

/// A scene would need millions of voxels for that.
Numbers walk_coarse_to_fine(Renderer& renderer, const Scene& /*scene*/) {
  Device& device = device_of(renderer);
  constexpr Int3 size{20, 14, 12};
  std::vector<float> values(cell_count(size));
  for (int i = 0; i < std::ssize(values); ++i) values[i] = dot(cell_at(size, i), Int3{3, 1, 1}) < 40 ? 0 : 1;
  const Volume volume({size.x, size.y, size.z}, values);
  const DeviceVolume scan(device, volume, volume);
  const VoxelMask domain = VoxelMask(device, size).complement();
  VoxelMask allowed(device, size, 2);
  VoxelMask seeds(device, size, 3);
  for (const std::uint16_t part : {0, 1}) {
    const VoxelMask seed(device, HostMask(VoxelBox::of(size), {{static_cast<std::uint16_t>(1 + 15 * part), 6, 6, 3}}));
    allowed.combine(SetOp::unite, domain.view(), part);
    for (const int plane : {int{part}, 2}) seeds.combine(SetOp::unite, seed.view(), plane);
  }
  const RandomWalker::Problem problem{{"a", "b"}, allowed.view(), seeds.view(), domain.view(), values.size(), {}, 1000};
  const Runs first = RandomWalker(device, scan.field(), {1, 1, 1}).solve(problem).assigned.download().runs();
  return {static_cast<float>(count_voxels(first))};
}

Numbers thick_slices(Renderer& renderer, Scene scene) {
  constexpr Int3 size{24, 24, 8};
  const AffineMap to_world{diagonal_matrix({2, 2, 6}), {-8, -16, -20}};
  std::vector<float> ball(cell_count(size));
  for (int i = 0; i < std::ssize(ball); ++i)
    ball[i] =
        static_cast<float>(clamp(17 - length(to_world(to_glm(cell_at(size, i))) - glm::dvec3{15, 7, 0}), -2.0, 2.0));
  scene.style = Style::surface;
  scene.volumes[0] = {.voxels = Volume({size.x, size.y, size.z}, ball, to_matrix(to_world)), .iso = 0};
  return picture_of(renderer, scene);
}

/// Two stored values, one apart. A GPU that rounds its filtered reads to those would draw steps.
Numbers narrow_16_bits(Renderer& renderer, Scene scene) {
  constexpr Int3 size{14, 14, 14};
  std::vector<std::uint16_t> mask(cell_count(size));
  for (int i = 0; i < std::ssize(mask); ++i) mask[i] = length(to_glm(cell_at(size, i)) - 6.5) < 5 ? 1001 : 1000;
  scene.style = Style::volume;
  scene.volumes[0] = {
      .voxels = Volume({size.x, size.y, size.z}, mask, to_matrix({diagonal_matrix({4, 4, 4}), {-10, -18, -26}}))};
  scene.volumes[0].transfer = {{{1000, 0}, {1001, 0.3}}, {{1000, 1, 0, 0}, {1001, 0, 0, 1}}};
  scene.volumes[0].smooth = false;
  return picture_of(renderer, scene);
}

/// Each ray kernel has another form for a volume that is edited only here and there.
Numbers dabbed(Renderer& renderer, Scene scene) {
  scene.volumes[0].edits = {{.type = EditType::erase, .path = {{36, 5, 3}}, .radius = 4}};
  Numbers numbers;
  for (const Style style : {Style::surface, Style::volume, Style::mip}) {
    scene.style = style;
    std::ranges::copy(picture_of(renderer, scene), std::back_inserter(numbers));
  }
  return numbers;
}

Numbers labelled(Renderer& renderer, Scene scene) {
  scene.style = Style::surface;
  scene.volumes[0].labels = {{.text = "Ab", .at = {33, 6, 1}, .height = 5}};
  scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {1, 0, 0}}};
  return picture_of(renderer, scene);
}

Numbers plate(Renderer& renderer, Scene scene) {
  scene.style = Style::surface;
  add_sample_plate(scene, {30, 0, 0}, 12);
  return picture_of(renderer, scene);
}

Numbers over_the_surface(Renderer& renderer, const Scene& scene) {
  Numbers numbers{static_cast<float>(renderer.measure(scene, {{36, 7, 0}, {36, 0, 7}}, PathKind::surface, 0).length)};
  const std::vector<ParticleTrail> trails =
      renderer.trace_particles(scene, {{{15, 4, 0}, {0, 0, 1}}}, {.steps = 20, .steering = Steering::most_curved});
  for (const Vector& point : trails.at(0).points) numbers.insert(numbers.end(), point.begin(), point.end());
  return numbers;
}

Numbers with_other_stages(Renderer& renderer, const Scene& scene) {
  renderer.replace_stages(sample_stages());
  Numbers ink = ink_in(renderer.draw(scene));
  renderer.replace_stages({});
  return ink;
}

std::vector<Check> all_checks() {
  return {{"depth", 1e-3, of_stage(Intermediate::depth)},
          {"normals", 5e-3, of_stage(Intermediate::normal)},
          {"tone", 5e-3, of_stage(Intermediate::tone)},
          {"surface picture", 5e-3, in_style(Style::surface)},
          {"curvature picture", 5e-3, in_style(Style::curvature)},
          {"volume picture", 5e-3, in_style(Style::volume)},
          {"mip picture", 5e-3, in_style(Style::mip)},
          {"copied pixels", 5e-3, copied_pixels},
          {"warped surface", 2e-2, deformed(Style::surface)},
          {"warped volume", 2e-2, deformed(Style::volume)},
          {"warped mip", 2e-2, deformed(Style::mip)},
          {"warped close-up", 2e-2, warped_close_up},
          {"two volumes", 2e-2, deformed(Style::volume, 2)},
          {"probes", 1e-3, probes},
          {"directions", 2e-2, doubled_directions},
          {"ink in strokes", 4e-2, ink_in_strokes},
          {"ink in picture", 4e-2, [](Renderer& renderer, const Scene& scene) { return ink_in(renderer.draw(scene)); }},
          {"pencil film", 4e-2, ink_in_film(Style::pencil)},
          {"stipple film", 4e-2, ink_in_film(Style::stipple)},
          {"replaced stages", 4e-2, with_other_stages},
          {"edited surface", 2e-2, edited(Style::surface)},
          {"edited volume", 2e-2, edited(Style::volume)},
          {"one dab", 2e-2, dabbed},
          {"narrow 16 bits", 2e-2, narrow_16_bits},
          {"edited ink", 4e-2, edited(Style::ink)},
          {"parts in ink", 4e-2, with_parts(Style::ink, SegmentationMode::surfaces)},
          {"parts in a volume", 2e-2, with_parts(Style::volume, SegmentationMode::surfaces)},
          {"regions", 2e-2, with_parts(Style::surface, SegmentationMode::regions)},
          {"coloured lines", 4e-2, with_parts(Style::ink, SegmentationMode::regions, Coloring::lines)},
          {"found parts", 2e-2, found_parts},
          {"coarse to fine", 1e-2, walk_coarse_to_fine},
          {"thick slices", 2e-2, thick_slices},
          {"labels", 2e-2, labelled},
          {"plate", 2e-2, plate},
          {"paths", 1e-3, over_the_surface}};
}

double difference(const Numbers& tested, const Numbers& reference) {
  if (tested.size() != reference.size()) return 1;
  double apart = 0;
  double size = 0;
  for (std::size_t i = 0; i < tested.size(); ++i) {
    apart += abs(tested[i] - reference[i]);
    size += abs(reference[i]);
  }
  return apart / size;  // Not a number, and so no agreement, if the reference drew nothing.
}

}  // namespace

std::vector<Comparison> compare_backends(const BackendOptions& tested, const BackendOptions& reference) {
  Renderer first(tested);
  Renderer second(reference);
  Scene scene{.volumes = {{.voxels = load_volume("phantom:marker"), .iso = 100}}, .size = {203, 157}};
  scene.camera = second.resolve(scene).camera;

  device_of(first).set_profiling(true);
  std::set<std::string> seen;
  std::vector<Comparison> comparisons;
  for (const Check& check : all_checks()) {
    Comparison row{check.result, {}, difference(check.run(first, scene), check.run(second, scene)), check.tolerance};
    for (const LaunchTime& launch : device_of(first).take_launch_times()) {
      row.all_kernels.insert(launch.name);
      if (seen.insert(launch.name).second) row.kernels.emplace_back(launch.name);
    }
    comparisons.push_back(row);
  }
  device_of(first).set_profiling(false);  // A GPU replays no graph while its kernels are timed.
  comparisons.push_back(
      {"replayed frames", {}, difference(steady_frames(first, scene), steady_frames(second, scene)), 4e-2});
  return comparisons;
}

}  // namespace burin
