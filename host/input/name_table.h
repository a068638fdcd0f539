// Tables that give labels their names and colours.
#pragma once

#include <burin/style.h>

#include <map>
#include <optional>
#include <span>
#include <string>

#include "host/base/files.h"

namespace burin {

struct LabelName {
  std::string name;  ///< It may be empty.
  std::optional<Color> color;
};

using NameTable = std::map<std::int64_t, LabelName>;

/// Takes the tables of 3D Slicer, FreeSurfer, ITK-SNAP, MRIcron and BIDS, and spreadsheets' CSV, whatever the file is
/// called, in any encoding that decode_text() does. An error gives the line.
[[nodiscard]] NameTable parse_name_table(std::string_view bytes);
/// Errors leave the file's name to the caller.
[[nodiscard]] NameTable read_name_table(const fs::path& path);

/// A person may well pick a few pure colours.
inline constexpr std::size_t shortest_palette = 6;

/// Whether there are `least` colours or more, and two thirds of them have only channels that are off, half or full.
[[nodiscard]] bool is_machine_palette(std::span<const Color> colors, std::size_t least = shortest_palette);
void drop_machine_palette(NameTable& table, std::size_t least = shortest_palette);

/// One line of valid UTF-8, without control characters or the spaces around it.
[[nodiscard]] std::string clean_name(std::string_view bytes);
/// Such as "12", "-3" or "12.0".
[[nodiscard]] std::optional<std::int64_t> whole_number_of(std::string_view word);

}  // namespace burin
