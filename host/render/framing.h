// Chooses cameras that show all of a scene, and leave room for its lettering.
#pragma once

#include "host/render/pipeline.h"

namespace burin {

/// It has the direction of the scene's view. A scale bar holds only in an orthographic one.
[[nodiscard]] Camera first_camera(const Scene& scene);

/// Gives a scene this camera, moved but not turned, or else that of its view; and its legend. All else about the scene
/// must be resolved.
[[nodiscard]] Scene frame_view(Scene scene, std::optional<Camera> given, Pipeline& pipeline);

/// The same for each view of a sheet, at one scale. It resolves the look too, for the size of a panel.
[[nodiscard]] Scene frame_sheet(Scene scene, Pipeline& pipeline);

/// If a scene has numbers and no legend, it gets one of the parts that its camera sees.
[[nodiscard]] Scene number_parts(Scene scene, Pipeline& pipeline);

/// The scene's camera, moved so that all of a turn about its up fits.
[[nodiscard]] Camera fit_to_turn(const Scene& scene, Pipeline& pipeline);

}  // namespace burin
