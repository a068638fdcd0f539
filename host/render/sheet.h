// Several views in one picture. Each is drawn as a scene of its own, and they are then put together.
#pragma once

#include "host/render/render_state.h"

namespace burin {

struct SheetPanel {
  Scene scene;  ///< With one view, and none of the sheet's own lettering.
  Int2 corner;  ///< On the sheet, in pixels.
};

/// For a sheet whose look and columns are resolved.
[[nodiscard]] std::vector<SheetPanel> panels_of(const Scene& sheet, Pipeline& pipeline);

// These take a resolved sheet.
[[nodiscard]] Picture draw_sheet(RenderState& state, const Scene& sheet);
[[nodiscard]] Drawing sheet_strokes(RenderState& state, const Scene& sheet);

/// Copies one picture into another. What does not fit is left out.
void paste(const Picture& piece, const Int2& corner, Picture& onto);

}  // namespace burin
