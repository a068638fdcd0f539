#pragma once

#include <burin/error.h>

#include "host/parts/catalog.h"
#include "host/scene/color_map.h"

namespace burin {

struct DataColors {
  ColorScale scale;
  std::vector<Color> colors;  ///< For each of a catalog's entries. Grey if it has no number.
};

/// Reads the table. `notify` hears of rows that match no part, and of guesses. Errors name the file.
[[nodiscard]] DataColors color_by_data(const PartData& data, const PartCatalog& catalog, const Notify& notify);

}  // namespace burin
