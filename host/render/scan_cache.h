#pragma once

#include <burin/scene.h>

#include "host/base/memo.h"
#include "host/input/readers.h"
#include "host/parts/device_scene.h"
#include "host/prepare/shown_scan.h"

namespace burin {

/// Reads a scene's volume. If the scene has edits or labels on it and the file is gone, the error says so.
[[nodiscard]] Volume read_scan(const SceneVolume& entry, ReadOptions options);

/// Turns smoothing and cleaning off. That spares their work, for a call that needs only the file's values.
[[nodiscard]] Scene as_measured(Scene scene);

/// The voxels and the segmentation of one of a scene's volumes. A file is read again only when it, or the way to
/// read it, changes.
class ScanCache {
 public:
  /// Sets the entry's voxels, and the isovalue of its tissue, and reads its landmark files. A label map becomes its own
  /// segmentation.
  [[nodiscard]] LoadedVolume load(Device& device, SceneVolume& entry, Style style, const ReadOptions& options);

 private:
  using FileState = std::pair<fs::path, fs::file_time_type>;

  [[nodiscard]] static FileState state_of(const fs::path& file);
  /// Returns whether it has just read them.
  [[nodiscard]] bool load_voxels(SceneVolume& entry, const ReadOptions& options);
  [[nodiscard]] bool stands_for_parts(const SceneVolume& entry, Style style);
  void load_catalog(const SceneVolume& entry, ReadOptions options);

  std::optional<Volume> volume_;
  std::shared_ptr<const PartCatalog> catalog_;
  bool is_label_map_ = false;
  Memo<std::pair<FileState, Reading>> input_;
  Memo<Volume> classified_;
  Memo<std::tuple<Volume, std::optional<Volume>, FileState, FileState>> catalog_input_;
  Memo<std::pair<Volume, std::string>> compared_;
  ShownScan shown_;
};

}  // namespace burin
