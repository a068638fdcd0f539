// 3D Slicer's landmark files.
#include <burin/warp.h>
#include <fmt/format.h>

#include <algorithm>

#include "host/base/files.h"
#include "host/base/json.h"
#include "host/base/text.h"
#include "host/base/words.h"

namespace burin {
namespace {

bool is_csv(const fs::path& path) {
  return choose("ending", extension_of(path), {".json", ".fcsv", ".csv", ".tsv"}) > 0;
}

bool is_table(const fs::path& path) { return extension_of(path) == ".csv" || extension_of(path) == ".tsv"; }

Vector mirrored(const Vector& v) { return {0.0 - v[0], 0.0 - v[1], v[2]}; }

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

bool names_lps(const std::string& system) {
  const std::string name = lower_case(trimmed(system));
  if (name == "lps" || name == "1") return true;
  if (name == "ras" || name == "0") return false;
  throw Error(fmt::format(R"(its coordinate system is "{}"; only LPS and RAS can be placed)", system));
}

/// The fields of the row at `at`, which moves past it.
std::vector<std::string> read_row(std::string_view text, std::size_t& at, char separator) {
  std::vector<std::string> fields(1);
  for (bool quoted = false; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '\n' && !quoted) break;
    if (letter == '"' && quoted && text.substr(at + 1, 1) == "\"") {
      fields.back() += text[at++];
    } else if (letter == '"' && (quoted || fields.back().empty())) {
      quoted = !quoted;
    } else if (letter == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  ++at;
  return fields;
}

/// A table of control points names its columns l, p and s, or r, a and s. If this row does, it sets `columns`, and
/// gives those three letters.
std::optional<std::string> table_heading(const std::vector<std::string>& row, std::vector<std::string>& columns) {
  std::vector<std::string> names(row.size());
  std::ranges::transform(row, names.begin(), [](const std::string& name) { return lower_case(trimmed(name)); });
  for (std::string letters : {"lps", "ras"}) {
    if (!std::ranges::all_of(letters,
                             [&](char letter) { return std::ranges::count(names, std::string(1, letter)) == 1; }))
      continue;
    columns = names;
    return letters;
  }
  return std::nullopt;
}

/// A table, unlike an .fcsv file, must name its columns.
std::vector<NamedPoint> read_csv(const std::string& text, bool needs_heading) {
  // Spreadsheets in some countries save with semicolons, and then with decimal commas. Excel's first line may say so.
  const bool names_separator = text.size() > 4 && lower_case(text.substr(0, 4)) == "sep=";
  const char separator =
      names_separator ? text[4]
                      : std::ranges::max({',', ';', '\t'}, {}, [&](char c) { return std::ranges::count(text, c); });
  std::string axes = "xyz";
  std::size_t first_title = 0;  // The line of the first row above the headings.
  std::vector<std::string> columns{"id", "x", "y", "z", "ow", "ox", "oy", "oz", "vis", "sel", "lock", "label"};
  if (needs_heading) columns.clear();
  bool lps = false;  // Files that do not say are from before Slicer turned to LPS.
  std::vector<NamedPoint> points;
  for (std::size_t at = 0, line = 1; at < text.size(); ++line) {
    std::vector<std::string> row = read_row(text, at, separator);
    const std::string start = lower_case(trimmed(row[0]));
    if (line == 1 && names_separator) continue;
    if (start.starts_with('#')) {
      const std::string value = row[0].substr(row[0].find('=') + 1);
      if (start.find("coordinatesystem") != std::string::npos) lps = names_lps(value);
      if (start.find("columns") == std::string::npos) continue;
      row[0] = value;
      axes = "xyz";
      columns.clear();
      for (const std::string& name : row) columns.push_back(lower_case(trimmed(name)));
    } else if (const std::optional<std::string> letters = points.empty() ? table_heading(row, columns) : std::nullopt) {
      axes = *letters;
      lps = axes == "lps";
    } else if (std::ranges::any_of(row, [](const std::string& cell) { return !trimmed(cell).empty(); })) {
      if (columns.empty()) {
        first_title = first_title > 0 ? first_title : line;
        continue;
      }
      const auto cell = [&](const std::string& name) {
        const auto index = static_cast<std::size_t>(std::ranges::find(columns, name) - columns.begin());
        return index < std::min(columns.size(), row.size()) ? row[index] : "";
      };
      const auto number = [&](std::size_t axis) {
        const std::string name = axes.substr(axis, 1);
        std::string digits = trimmed(cell(name));
        std::ranges::replace(digits, ',', '.');
        const auto value = parse_numbers(digits, ',', 1);
        if (!value) throw Error(fmt::format(R"(line {}: expected a number for {}, found "{}")", line, name, digits));
        return value->at(0);
      };
      if (trimmed(cell("defined")) == "0")
        throw Error(fmt::format(R"(line {}: its point "{}" has not been placed)", line, cell("label")));
      points.push_back({{number(0), number(1), number(2)}, cell("label")});
    }
  }
  if (columns.empty() && first_title > 0)
    throw Error(fmt::format(
        "line {}: expected the headings l, p and s, or r, a and s, which tell the coordinates' system", first_title));
  for (NamedPoint& point : points) point.position = lps ? mirrored(point.position) : point.position;
  return points;
}

std::vector<NamedPoint> read_markups(const Json& json) {
  std::vector<NamedPoint> points;
  for (const Json& markup : json.at("markups")) {
    const bool lps = names_lps(markup.value("coordinateSystem", "LPS"));
    const Json units = markup.value("coordinateUnits", Json("mm"));
    const double mm =
        choose("unit", (units.is_array() ? units.at(0) : units).get<std::string>(), {"mm", "um"}) == 0 ? 1 : 1e-3;
    for (const Json& point : markup.value("controlPoints", Json::array())) {
      const std::string label = point.value("label", "");
      if (point.value("positionStatus", "defined") != "defined")
        throw Error(fmt::format(R"(its point {} "{}" has not been placed)", points.size() + 1, label));
      const Json numbers = point.value("position", Json());
      if (!numbers.is_array() || numbers.size() != 3 || !std::ranges::all_of(numbers, &Json::is_number))
        throw Error(
            fmt::format(R"(its point {} "{}": expected a position of three numbers)", points.size() + 1, label));
      auto position = numbers.get<Vector>();
      for (double& x : position) x *= mm;
      points.push_back({lps ? mirrored(position) : position, label});
    }
  }
  return points;
}

}  // namespace

std::vector<NamedPoint> load_points(const fs::path& path) {
  return about(path.string(), [&] {
    try {
      return is_csv(path) ? read_csv(decode_text(read_file(path)), is_table(path))
                          : read_markups(parse_json(read_file(path)));
    } catch (const Json::exception& error) {
      const std::string cause = error.what();
      throw Error("it is not a file of Slicer's markups: " + cause.substr(cause.find("] ") + 2));
    }
  });
}

void save_points(const std::vector<NamedPoint>& points, const fs::path& path) {
  std::string csv =
      "# Markups fiducial file version = 4.11\n# CoordinateSystem = LPS\n# columns = "
      "id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID\n";
  const char separator = extension_of(path) == ".tsv" ? '\t' : ',';
  std::string table = fmt::format("label{0}l{0}p{0}s\n", separator);
  Json list = Json::array();
  for (const NamedPoint& point : points) {
    const std::string id = std::to_string(list.size() + 1);
    csv +=
        fmt::format("{},{},0,0,0,1,1,1,0,{},,\n", id, fmt::join(mirrored(point.position), ","), csv_cell(point.label));
    table += fmt::format("{}{}{}\n", csv_cell(point.label), separator,
                         fmt::join(mirrored(point.position), std::string(1, separator)));
    list.push_back(
        {{"id", id}, {"label", point.label}, {"position", mirrored(point.position)}, {"positionStatus", "defined"}});
  }
  // Slicer recognises the file by this name of its schema.
  const char* schema =
      "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/"
      "markups-schema-v1.0.0.json#";
  const Json markup{
      {"type", "Fiducial"}, {"coordinateSystem", "LPS"}, {"coordinateUnits", "mm"}, {"controlPoints", list}};
  write_file(path, about(path.string(), [&] {
               if (is_table(path)) return table;
               return is_csv(path) ? csv : pretty_json({{"@schema", schema}, {"markups", Json::array({markup})}});
             }));
}

}  // namespace burin
