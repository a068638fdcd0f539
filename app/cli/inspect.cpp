// The commands that report on a volume: info and probe.
#include <fmt/format.h>

#include "app/cli/commands.h"
#include "host/base/json.h"
#include "host/base/words.h"
#include "host/render/scan_cache.h"
#include "host/volume/volume_data.h"

namespace burin::cli {
namespace {

Json describe(const Probe& probe) {
  return {{"position", as_float(probe.position)},
          {"value", as_float(probe.value)},
          {"normal", as_float(probe.normal)},
          {"k1", as_float(probe.k1)},
          {"k2", as_float(probe.k2)},
          {"dir1", as_float(probe.dir1)},
          {"dir2", as_float(probe.dir2)}};
}

}  // namespace

double as_float(double number) {
  return parse_numbers(fmt::format("{}", static_cast<float>(number)), ',', 1).value()[0];
}
Vector as_float(const Vector& v) { return {as_float(v[0]), as_float(v[1]), as_float(v[2])}; }

std::vector<double> ProbePlace::coordinates() const {
  struct Form {
    const char *flag, *expected;
    std::size_t count;
  };
  Form form{};
  switch (kind) {
    case Kind::at: form = {"--at", "X,Y,Z in millimetres", 3}; break;
    case Kind::pixel: form = {"--pixel", "X,Y", 2}; break;
    case Kind::line: form = {"--line", "X,Y,Z,X,Y,Z in millimetres", 6}; break;
  }
  const auto parsed = parse_numbers(numbers, ',', form.count);
  if (!parsed) throw UsageError(fmt::format("{} {}: expected {}", form.flag, numbers, form.expected));
  return *parsed;
}

void info(const SceneFlags& flags, bool as_json) {
  const SceneVolume entry = flags.scene().volumes[0];
  const Volume volume = load_volume_as(entry.path, entry.read, tell);
  const VolumeData& data = VolumeData::of(volume);
  if (as_json) {
    fmt::print("{}", pretty_json({{"size", volume.size()},
                                  {"spacing", volume.spacing()},
                                  {"to_world", volume.to_world()},
                                  {"type", volume.type()},
                                  {"range", volume.range()},
                                  {"notes", data.notes},
                                  {"series", data.series}}));
    return;
  }
  fmt::print("size      {} voxels\n", fmt::join(volume.size(), " x "));
  fmt::print("spacing   {:g} mm\n", fmt::join(volume.spacing(), " x "));
  fmt::print("type      {}\n", volume.type());
  fmt::print("range     {:g}\n", fmt::join(volume.range(), " to "));
  fmt::print("to_world  (RAS, mm)\n");
  const bool is_tiny = std::ranges::min(volume.spacing()) < 0.01;
  for (const auto& row : volume.to_world())
    fmt::print(fmt::runtime(is_tiny ? "{:12.3e}\n" : "{:12.5f}\n"), fmt::join(row, ""));
  for (const std::string& line : data.notes) fmt::print("note      {}\n", line);
  for (const std::string& line : data.series) fmt::print("series    {}\n", line);
}

void probe(const SceneFlags& flags, const ProbeFlags& what, const BackendOptions& backend) {
  const std::vector<ProbePlace>& places = what.places;
  if (places.empty()) throw UsageError("give at least one --at X,Y,Z or --pixel X,Y");
  for (const ProbePlace& place : places) static_cast<void>(place.coordinates());
  Scene scene = flags.scene();
  if (std::ranges::count(places, ProbePlace::Kind::pixel, &ProbePlace::kind) == 0) scene = as_measured(scene);
  Renderer renderer = make_renderer(backend);
  Json results = Json::array();
  for (const ProbePlace& place : places) {
    const std::vector<double> at = place.coordinates();
    if (place.kind == ProbePlace::Kind::line) {
      std::vector<double> values;
      for (const float value :
           renderer.probe_line(scene, {at[0], at[1], at[2]}, {at[3], at[4], at[5]}, what.samples, what.volume))
        values.push_back(as_float(value));
      results.push_back({{"from", {at[0], at[1], at[2]}}, {"to", {at[3], at[4], at[5]}}, {"values", values}});
    } else if (place.kind == ProbePlace::Kind::pixel) {
      const std::optional<Probe> hit = renderer.probe_pixel(scene, at[0], at[1], what.rule, what.volume);
      results.push_back({{"hit", hit.has_value()}});
      if (hit) results.back().update(describe(*hit));
      if (hit && !hit->part.empty()) results.back()["part"] = hit->part;
    } else {
      results.push_back(describe(renderer.probe(scene, {at[0], at[1], at[2]}, what.volume)));
    }
  }
  fmt::print("{}", pretty_json(results));
}

}  // namespace burin::cli
