// What lies under a pixel. cuda/raycast/snap.h explains the method.
#pragma once

#include "host/render/pipeline.h"

namespace burin {

/// The point of a volume under a pixel position of a resolved scene, if any.
[[nodiscard]] std::optional<Vector> pick(Pipeline& pipeline, const Scene& scene, const Float2& pixel, PickRule rule,
                                         int volume);

/// What a box of pixels shows of a volume. It casts rays only if the last picture was of another scene.
[[nodiscard]] std::vector<Snapped> snap(Pipeline& pipeline, const Scene& scene, int volume, const Int2& first,
                                        const Int2& size);

}  // namespace burin
