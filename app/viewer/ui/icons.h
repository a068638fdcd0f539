// Letters of the font Material Icons.
#pragma once

#include <cstdint>
#include <string>

namespace burin::viewer {

enum class Icon : std::uint16_t {
  add = 0xE145,
  brush = 0xE3AE,
  close = 0xE5CD,
  collapsed = 0xE5CC,
  computer = 0xE30A,
  cut = 0xE14E,
  cutaway = 0xE3C2,
  detail = 0xE162,
  expanded = 0xE5CF,
  export_file = 0xE2C4,
  file = 0xE24D,
  fit = 0xEA10,
  folder = 0xE2C7,
  hidden = 0xE8F5,
  home = 0xE88A,
  label = 0xE262,
  lasso = 0xE155,
  lettering = 0xE264,
  light = 0xE430,
  look = 0xE40A,
  measure = 0xE41C,
  name = 0xF05B,
  open = 0xE2C8,
  options = 0xE429,
  paper = 0xE873,
  parts = 0xE574,
  pause = 0xE034,
  pin = 0xF10D,
  pipeline = 0xE97A,
  play = 0xE037,
  probe = 0xE6E1,
  profiler = 0xE9E4,
  recent = 0xE889,
  redo = 0xE15A,
  remove = 0xE872,
  rename = 0xE3C9,
  sample = 0xEA4B,
  seeds = 0xE3EA,
  select = 0xE569,
  slices = 0xE8EC,
  solo = 0xE3B4,
  surfaces = 0xE53B,
  tag = 0xE892,
  timeline = 0xE02C,
  undo = 0xE166,
  up = 0xE5D8,
  visible = 0xE8F4,
  volume = 0xE9FE,
  wand = 0xE663,
  warning = 0xE002,
  warp = 0xE176,
};

/// In UTF-8.
[[nodiscard]] inline std::string text_of(Icon icon) {
  const auto code = static_cast<unsigned>(icon);
  return {static_cast<char>(0xE0U | code >> 12U), static_cast<char>(0x80U | (code >> 6U & 63U)),
          static_cast<char>(0x80U | (code & 63U))};
}

[[nodiscard]] inline std::string with_icon(Icon icon, const std::string& text) { return text_of(icon) + " " + text; }

}  // namespace burin::viewer
