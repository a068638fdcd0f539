#pragma once

#include "host/hatch/illustration.h"

namespace burin {

/// The last drawing as vectors. If it has parts, tags or paint, each part becomes a group: its flat colour as a
/// filled outline, and its pieces of the strokes. Groups are ordered from far to near.
[[nodiscard]] Drawing read_drawing(Illustration& drawn, const Scene& scene);

}  // namespace burin
