#include <fmt/format.h>

#include "app/cli/commands.h"
#include "host/base/files.h"
#include "host/base/json.h"
#include "host/base/text.h"

namespace burin::cli {
namespace {

std::string hex_color(const Color& color) {
  const auto byte = [&](int channel) { return std::lround(255 * color.at(channel)); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(0), byte(1), byte(2));
}

Json parts_json(const std::vector<PartInfo>& parts) {
  Json list = Json::array();
  for (const PartInfo& part : parts) {
    list.push_back({{"name", part.name},
                    {"value", part.value},
                    {"color", as_float(part.color)},
                    {"visible", part.visible},
                    {"volume", as_float(part.volume)},
                    {"center", as_float(part.center)},
                    {"opacity", part.opacity},
                    {"mean", part.mean ? Json(as_float(*part.mean)) : Json()}});
  }
  return list;
}

/// `--names` can read it back.
std::string parts_csv(const std::vector<PartInfo>& parts) {
  std::string csv = "value,name,color,visible,opacity,volume_mm3,mean,x_mm,y_mm,z_mm\n";
  for (const PartInfo& part : parts) {
    csv += fmt::format("{},{},{},{},{},{},{},{}\n", part.value, csv_text(part.name), hex_color(part.color),
                       part.visible, part.opacity, as_float(part.volume),
                       part.mean ? fmt::to_string(as_float(*part.mean)) : "", fmt::join(as_float(part.center), ","));
  }
  return csv;
}

std::string parts_table(const std::vector<PartInfo>& parts) {
  if (parts.empty()) return "";
  std::string table = fmt::format("{:>10}  {:7}  {:>11}  {:>10}  {:^20}  {:7}  {}\n", "value", "colour", "volume (ml)",
                                  "mean", "centre (RAS, mm)", "opacity", "name");
  for (const PartInfo& part : parts) {
    table +=
        fmt::format("{:10}  {}  {:11.3f}  {:>10}  {:6.0f}  {:>7}  {}\n", part.value, hex_color(part.color),
                    part.volume / 1000, part.mean ? fmt::format("{:.5g}", *part.mean) : "", fmt::join(part.center, " "),
                    part.visible ? fmt::format("{:g}", part.opacity) : "hidden", part.name);
  }
  return table;
}

}  // namespace

void parts(const SceneFlags& flags, const PartsFlags& what, const BackendOptions& backend) {
  if (!what.csv_file.empty() && extension_of(what.csv_file) != ".csv")
    throw UsageError("-o " + what.csv_file + ": the name must end in .csv");
  if (!what.csv_file.empty()) Outputs::check(what.csv_file);
  const Scene scene = flags.scene();
  const std::vector<PartInfo> all = make_renderer(backend).parts(scene, what.volume);
  if (all.empty()) tell(flags.input + ": it has no parts; give it a --segmentation, or a scene that finds some");
  if (!all.empty() && !scene.volumes[what.volume].edits.empty())
    tell("these figures are from before the edits; to take voxels out of a part, give its recipe a `without`");
  if (!what.csv_file.empty()) write_file(what.csv_file, parts_csv(all));
  std::fputs((what.json ? pretty_json(parts_json(all)) : (what.csv ? parts_csv(all) : parts_table(all))).c_str(),
             stdout);
}

}  // namespace burin::cli
