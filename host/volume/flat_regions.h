#pragma once

#include <burin/volume.h>

namespace burin {

/// Whether its values are whole numbers that each fill a region, and jump at its border. Unlike is_label_map(), it asks
/// for no background, and lets the regions be small: such values must not be blended, even if they are not drawn as
/// parts.
[[nodiscard]] bool has_flat_regions(const Volume& volume);

}  // namespace burin
