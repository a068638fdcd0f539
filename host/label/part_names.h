// Which parts of a picture are to be named, and as what.
#pragma once

#include "host/label/page.h"
#include "host/parts/device_scene.h"

namespace burin {

struct PartName {
  PartSource source;
  std::string name;   ///< The part's own.
  PartLabel label;    ///< Its text is set.
  bool is_asked_for;  ///< It has a label of its own, and is not only one of all parts.
  /// Where it is drawn: the layers, each with the part's index there.
  std::vector<std::pair<int, int>> places;
};

/// In the order of the scene's volumes and their parts.
[[nodiscard]] std::vector<PartName> names_to_letter(const Scene& scene, const DeviceScene& content,
                                                    const std::vector<PlannedLayer>& layers);

/// The scene's title, caption, legend and bars.
[[nodiscard]] Page page_of(const Scene& scene, const DeviceScene& content, Typesetter& typesetter);

}  // namespace burin
