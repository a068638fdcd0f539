#include "app/view_flags.h"

#include <algorithm>

#include "host/scene/names.h"

namespace burin {

std::vector<std::string> ViewFlags::pack() const {
  std::vector<std::string> packed{"input=" + scene.input,
                                  "screenshot=" + screenshot,
                                  "panel=" + panel,
                                  "window=" + window,
                                  std::string("backend=") + name_of(backend.backend),
                                  "threads=" + std::to_string(backend.threads),
                                  std::string("simd=") + name_of(backend.simd),
                                  "percent=" + std::to_string(static_cast<int>(100 * ui_scale))};
  if (no_interop) packed.emplace_back("no-interop=");
  if (scene.style) packed.push_back("style=" + *scene.style);
  if (scene.iso) packed.push_back("iso=" + *scene.iso);
  if (scene.size) packed.push_back("size=" + *scene.size);
  if (scene.view) packed.push_back("view=" + *scene.view);
  if (scene.preset) packed.push_back("preset=" + *scene.preset);
  if (scene.segmentation) packed.push_back("segmentation=" + *scene.segmentation);
  if (scene.names) packed.push_back("names=" + *scene.names);
  if (scene.show) packed.push_back("show=" + *scene.show);
  if (scene.hide) packed.push_back("hide=" + *scene.hide);
  for (const std::string& assignment : scene.assignments) packed.push_back("set=" + assignment);
  for (const auto& [flag, value] : scene.plate)
    packed.push_back(std::string("plate=").append(flag).append("=").append(value));
  return packed;
}

ViewFlags ViewFlags::unpack(std::span<char*> arguments) {
  ViewFlags flags;
  const std::vector<std::pair<std::string_view, std::function<void(const std::string&)>>> setters{
      {"input=", [&](const auto& value) { flags.scene.input = value; }},
      {"screenshot=", [&](const auto& value) { flags.screenshot = value; }},
      {"panel=", [&](const auto& value) { flags.panel = value; }},
      {"window=", [&](const auto& value) { flags.window = value; }},
      {"backend=", [&](const auto& value) { flags.backend.backend = parse_enum<Backend>("backend", value); }},
      {"threads=", [&](const auto& value) { flags.backend.threads = std::stoi(value); }},
      {"simd=", [&](const auto& value) { flags.backend.simd = parse_enum<Simd>("simd", value); }},
      {"percent=", [&](const auto& value) { flags.ui_scale = std::stoi(value) / 100.0; }},
      {"no-interop=", [&](const auto& /*value*/) { flags.no_interop = true; }},
      {"style=", [&](const auto& value) { flags.scene.style = value; }},
      {"iso=", [&](const auto& value) { flags.scene.iso = value; }},
      {"size=", [&](const auto& value) { flags.scene.size = value; }},
      {"view=", [&](const auto& value) { flags.scene.view = value; }},
      {"preset=", [&](const auto& value) { flags.scene.preset = value; }},
      {"segmentation=", [&](const auto& value) { flags.scene.segmentation = value; }},
      {"names=", [&](const auto& value) { flags.scene.names = value; }},
      {"show=", [&](const auto& value) { flags.scene.show = value; }},
      {"hide=", [&](const auto& value) { flags.scene.hide = value; }},
      {"plate=",
       [&](const auto& value) {
         flags.scene.plate.emplace_back(value.substr(0, value.find('=')), value.substr(value.find('=') + 1));
       }},
      {"set=", [&](const auto& value) { flags.scene.assignments.push_back(value); }}};
  for (const std::string_view argument : arguments) {
    const auto setter =
        std::ranges::find_if(setters, [&](const auto& entry) { return argument.starts_with(entry.first); });
    if (setter == setters.end()) throw UsageError("start the viewer with: burin view [INPUT]");
    setter->second(std::string(argument.substr(setter->first.size())));
  }
  return flags;
}

}  // namespace burin
