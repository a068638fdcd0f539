#include <fmt/core.h>

#include <algorithm>

#include "app/plate_flags.h"
#include "app/scene_flags.h"
#include "host/scene/check.h"
#include "host/scene/keys.h"
#include "host/scene/override.h"

namespace burin {

std::array<int, 2> parse_size(const std::string& text) {
  const auto sides = parse_numbers(lower_case(text), 'x', 2);
  const auto is_side = [](double side) {
    return side >= 1 && side <= largest_picture && side == static_cast<int>(side);
  };
  if (!sides || !is_side(sides->at(0)) || !is_side(sides->at(1))) {
    throw Error(fmt::format("expected WIDTHxHEIGHT, such as 1600x1200, with each side from 1 to {}", largest_picture));
  }
  return {static_cast<int>(sides->at(0)), static_cast<int>(sides->at(1))};
}

Scene SceneFlags::scene() const {
  if (input.empty()) throw UsageError("INPUT is empty; name a volume or a scene");
  Scene scene = open_scene(input);
  const auto apply = [&](const char* flag, const std::optional<std::string>& value, const auto& change) {
    if (!value) return;
    try {
      change(*value);
      check_scene(scene);
    } catch (const Error& error) {
      throw UsageError(fmt::format("{} {}: {}", flag, *value, error.what()));
    }
  };
  const auto labels = [&]() -> Segmentation& {
    std::optional<Segmentation>& own = scene.volumes[0].segmentation;
    return own ? *own : own.emplace();
  };
  apply("--segmentation", segmentation, [&](const std::string& text) { labels().path = text; });
  apply("--names", names, [&](const std::string& text) { labels().names = text; });
  for (const auto& [name, value] : plate) {
    const auto flag = std::ranges::find(plate_flags(), name, &PlateFlag::name);
    if (flag == plate_flags().end()) throw UsageError("unknown flag " + name);
    apply(flag->name, value, [&](const std::string& text) { flag->apply(scene, text); });
  }
  for (const std::string& assignment : assignments) {
    apply(assignment.starts_with("print.") || assignment.starts_with("volumes.0.read.") ? "the key" : "--set",
          assignment, [&](const std::string& text) { scene = override_key(scene, text); });
  }
  apply("--show", show, [&](const std::string& text) {
    scene.volumes[0].parts.insert(scene.volumes[0].parts.end(), {{.match = {"*"}, .visible = false},
                                                                 {.match = parse_patterns(text), .visible = true}});
  });
  apply("--hide", hide, [&](const std::string& text) {
    scene.volumes[0].parts.push_back({.match = parse_patterns(text), .visible = false});
  });
  apply("--style", style, [&](const std::string& text) { scene.style = parse_enum<Style>("style", text); });
  apply("--size", size, [&](const std::string& text) { scene.size = parse_size(text); });
  apply("--iso", iso, [&](const std::string& text) {
    const auto number = parse_numbers(text, ',', 1);
    if (!number && std::ranges::count(names_of<Tissue>(), text) == 0) throw Error("expected a number, skin or bone");
    scene.volumes[0].iso = number ? std::optional(number->at(0)) : std::nullopt;
    scene.volumes[0].tissue = number ? std::nullopt : std::optional(parse_enum<Tissue>("tissue", text));
  });
  apply("--view", view, [&](const std::string& text) {
    scene.view = text;
    scene.camera.reset();
  });
  return preset ? apply_preset(scene, *preset) : scene;
}

}  // namespace burin
