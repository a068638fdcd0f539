#pragma once

#include <burin/scene.h>

#include "host/base/memo.h"
#include "host/input/readers.h"

namespace burin {

/// Reads a scene's volume. If the scene has edits or labels on it and the file is gone, the error says so.
[[nodiscard]] Volume read_scan(const SceneVolume& entry, ReadOptions options);

/// Turns the smoothing of masks off. Probes and exports give the file's values, not those of the smoothed copy.
[[nodiscard]] Scene with_unsmoothed_masks(Scene scene);

/// The voxels of one of a scene's volumes. A file is read again only when it, or the way to read it, changes.
class ScanCache {
 public:
  /// Sets the entry's voxels, and reads its landmark files.
  void load(SceneVolume& entry, const ReadOptions& options);
  /// What is drawn for a loaded entry: its voxels, or a smoothed copy of a mask.
  [[nodiscard]] Volume shown_for(const SceneVolume& entry, Style style);

 private:
  std::optional<Volume> volume_, smoothed_;
  Memo<std::tuple<fs::path, fs::file_time_type, Reading>> input_;
  Memo<std::pair<Volume, std::string>> compared_;
  Memo<std::pair<Volume, double>> smoothed_input_;
};

}  // namespace burin
