#include "host/surface/measure.h"

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "host/base/files.h"
#include "host/base/json.h"
#include "host/render/render_state.h"

namespace burin::cli {
namespace {

Json measurement_json(const Measurement& measured) {
  return {{"length", measured.length},
          {"points", measured.points},
          {"segments", measured.lengths},
          {"angles", measured.angles}};
}

Vector point_of(Renderer& renderer, const Scene& scene, const ProbePlace& place, int volume) {
  const std::vector<double> at = place.coordinates();
  if (place.kind == ProbePlace::Kind::at) return {at[0], at[1], at[2]};
  const std::optional<Probe> hit = renderer.probe_pixel(scene, at[0], at[1], PickRule::visible, volume);
  if (!hit) throw Error(fmt::format("--pixel {}: no surface is seen there", place.numbers));
  return hit->position;
}

}  // namespace

void measure(const SceneFlags& flags, const MeasureFlags& what, const BackendOptions& backend) {
  for (const ProbePlace& place : what.places) static_cast<void>(place.coordinates());
  if (!what.csv_file.empty() && extension_of(what.csv_file) != ".csv")
    throw UsageError("-o " + what.csv_file + ": the name must end in .csv");
  if (!what.csv_file.empty()) Outputs::check(what.csv_file);
  const Scene scene = flags.scene();
  const bool has_stored =
      std::ranges::any_of(scene.volumes, [](const SceneVolume& volume) { return !volume.measures.empty(); });
  if (what.places.size() < 2 && !(what.places.empty() && has_stored)) {
    throw UsageError("give at least two points, each as --at X,Y,Z or --pixel X,Y; or a scene that has measures");
  }
  Renderer renderer = make_renderer(backend);
  std::vector<NamedMeasurement> all;
  Json json = Json::array();
  if (what.places.empty()) {
    all = stored_measures(renderer, scene, what.volume);
    for (const auto& [name, measured, problem] : all) {
      json.emplace_back(Json{{"name", name}})
          .update(problem.empty() ? measurement_json(measured) : Json{{"error", problem}});
      if (!problem.empty()) tell(flags.input + ": " + problem);
    }
    const auto was_taken = [](const NamedMeasurement& own) { return own.problem.empty(); };
    if (!all.empty() && std::ranges::none_of(all, was_taken)) throw Error(flags.input + ": no measure could be taken");
  } else {
    std::vector<Vector> points(what.places.size());
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = point_of(renderer, scene, what.places[i], what.volume);
    all.push_back({"", renderer.measure(scene, points, what.path, what.volume)});
    json = measurement_json(all[0].measured);
  }
  if (!what.csv_file.empty()) write_file(what.csv_file, measurements_csv(all));
  fmt::print("{}", pretty_json(json));
}

}  // namespace burin::cli
