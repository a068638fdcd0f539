// One function for each source of volumes. Their errors and notices leave the file's name to the caller.
#pragma once

#include "host/base/words.h"
#include "host/volume/volume_data.h"

namespace burin {

/// Asks a reader for one component of a field of vectors.
struct VectorComponent {
  int axis = 0;
  double sign_to_ras = 1;  ///< The reader sets this.
};

struct ReadOptions {
  Notify notify = [](const std::string& /*line*/) {};
  /// Is told the share that is done, from 0 to 1. It may throw to abandon the reading.
  std::function<void(double)> progress = [](double /*done*/) {};
  VectorComponent* component = nullptr;
  Reading reading;
};

inline constexpr std::string_view phantom_prefix = "phantom:";

[[nodiscard]] inline bool is_phantom(const std::filesystem::path& path) {
  return path.string().starts_with(phantom_prefix);
}

/// The file names that read_volume() knows, in lower case.
[[nodiscard]] const Words& volume_endings();
[[nodiscard]] Words phantom_names();

/// Picks the reader, and puts the file's name in its errors and notices.
[[nodiscard]] Volume read_volume(const std::filesystem::path& path, const ReadOptions& options);

[[nodiscard]] Volume read_nifti(const std::filesystem::path& path, const ReadOptions& options);
[[nodiscard]] Volume read_nrrd(const std::filesystem::path& path, const ReadOptions& options);
[[nodiscard]] Volume make_phantom(std::string_view name);

}  // namespace burin
