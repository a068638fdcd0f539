#pragma once

#include <burin/scene.h>

#include "cuda/runtime/device.h"
#include "host/base/memo.h"

namespace burin {

/// Whether a scan is smoothed unless a scene says otherwise.
[[nodiscard]] bool needs_smoothing(const Volume& scan);

/// What is drawn in place of a scan: it has no noise, terraces or clutter. Each step is redone only if its input
/// changes.
class ShownScan {
 public:
  /// The entry must have its voxels. Its `clean` is set, if that is on by default. `is_private` says that the voxels
  /// have just been read and nobody else has them, so that they may be cleaned in place.
  [[nodiscard]] Volume update(Device& device, SceneVolume& entry, Style style, bool is_private, const Notify& notify);

 private:
  [[nodiscard]] Volume mended(Device& device, const SceneVolume& entry, Style style, double iso, const Notify& notify);
  [[nodiscard]] Volume smoothed(Device& device, const Volume& scan, const SceneVolume& entry, Style style, double iso,
                                const Notify& notify);

  std::optional<Volume> emptied_, mended_, smoothed_, cleaned_;
  std::optional<Volume> told_mended_, told_thick_, told_clean_;  ///< Each notice comes once for a scan.
  Memo<Volume> emptied_input_;
  Memo<std::tuple<Volume, bool, double>> mended_input_, smoothed_input_;
  Memo<std::pair<Volume, double>> cleaned_input_;
};

}  // namespace burin
