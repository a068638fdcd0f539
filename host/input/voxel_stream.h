// Voxels on their way from a file into memory. Each step holds a few slices at most.
#pragma once

#include "host/volume/volume_data.h"

namespace burin {

/// Asks a reader for one component of a field of vectors.
struct VectorComponent {
  int axis = 0;
  // The reader sets the rest.
  double sign_to_ras = 1;
  enum class Kind : std::uint8_t { displacement, unmarked, fsl, position } kind = Kind::displacement;
};

struct ReadOptions {
  Notify notify = [](const std::string& /*line*/) {};
  /// Is told the fraction that is done, from 0 to 1. It may throw to abandon the reading. Without it, a slow
  /// reading gives a notice every few seconds.
  std::function<void(double)> progress;
  VectorComponent* component = nullptr;
  Reading reading;

  /// Which of so many frames to read. It tells of the others, and throws if there is no such frame.
  [[nodiscard]] std::int64_t choose_frame(std::int64_t frames) const;
  /// For what a file has and an earlier release passed over: whether to do so still, for a scene that it saved. That is
  /// told.
  [[nodiscard]] bool keeps_uncorrected(const std::string& what) const;
  /// In millimetres, if it is known.
  [[nodiscard]] std::optional<double> unit_length(const std::string& unit) const;
};

struct VoxelStream {
  VolumeHeader header;
  ReadVoxels read;
};

/// The stream's next values.
void read_floats(const VoxelStream& stream, std::vector<float>& values);

/// How several numbers make one value.
enum class Fold : std::uint8_t { luminance, magnitude };

[[nodiscard]] inline float luminance(float red, float green, float blue) {
  return green + 0.2126F * (red - green) + 0.0722F * (blue - green);
}

/// For data in which `count` runs of `run` bytes take turns: keeps those with this index.
[[nodiscard]] ReadVoxels keep_runs(ReadVoxels read, std::size_t run, std::size_t count, std::size_t index);

/// For data in which `count` channels take turns, in runs of `run` numbers. It gives a notice.
void fold_channels(VoxelStream& stream, std::size_t run, std::size_t count, Fold fold, const Notify& notify);

/// A stream of the header's type. `next` fills a slice, with NaN for padding.
[[nodiscard]] VoxelStream stream_of_slices(const VolumeHeader& header, std::function<void(std::vector<float>&)> next);

/// Hands out, in any portions, the slices that `next` makes in the stream's own type.
[[nodiscard]] ReadVoxels read_by_slices(std::function<void(std::vector<std::byte>&)> next);

/// Applies the spacing and the flips.
void mend_geometry(VolumeHeader& header, const Reading& reading);

/// Applies the options' spacing, flips and downsampling, and reads it all.
[[nodiscard]] Volume assemble(VoxelStream stream, const ReadOptions& options);

}  // namespace burin
