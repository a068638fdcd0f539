#pragma once

#include <burin/backend.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace burin {

struct VolumeData;

/// A point or a direction in world space: right-handed RAS, in millimetres.
using Vector = std::array<double, 3>;

/// Rows of the matrix that takes (i, j, k, 1) to the centre of that voxel in world space.
using Matrix = std::array<std::array<double, 4>, 4>;

inline constexpr Matrix identity{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

/// A grid of voxels that never changes. Copies share the voxels, and only such copies are equal.
class Volume {
 public:
  using Size = std::array<int, 3>;

  /// Copies voxels that lie i fastest. Throws if their number does not match the size, or if the matrix
  /// has no inverse.
  Volume(const Size& size, std::span<const std::uint8_t> voxels, const Matrix& to_world = identity);
  Volume(const Size& size, std::span<const std::int16_t> voxels, const Matrix& to_world = identity);
  Volume(const Size& size, std::span<const std::uint16_t> voxels, const Matrix& to_world = identity);
  Volume(const Size& size, std::span<const float> voxels, const Matrix& to_world = identity);

  [[nodiscard]] Size size() const;
  [[nodiscard]] Vector spacing() const;
  [[nodiscard]] Matrix to_world() const;
  /// The voxels' type in their source, such as "int16".
  [[nodiscard]] std::string type() const;
  /// The min and the max value. Values are in the file's physical units.
  [[nodiscard]] std::array<double, 2> range() const;
  /// Throws for a voxel outside the grid.
  [[nodiscard]] double value(int i, int j, int k) const;

  bool operator==(const Volume&) const = default;

 private:
  friend VolumeData;
  explicit Volume(std::shared_ptr<const VolumeData> data) : data_(std::move(data)) {}

  std::shared_ptr<const VolumeData> data_;
};

/// What to take from a file, and what it does not say. docs/volumes.md explains each.
struct Reading {
  std::optional<int> frame;  ///< From 0.
  std::string series;        ///< Of a DICOM folder: its number as `burin info` lists it, or its UID.
  std::optional<Vector> spacing;
  std::string flip;  ///< Any of the letters x, y and z: the voxel axes to mirror.
  int downsample = 1;
  // For a raw file:
  std::optional<Volume::Size> size;
  std::string type;
  bool big_endian = false;
  int header_bytes = 0;
  /// It is placed and scaled as the first release did, faults included. open_scene() sets it for a scene of that
  /// release.
  bool uncorrected = false;
  bool operator==(const Reading&) const = default;
};

/// Reads a volume file or a folder of slices, or makes the phantom that a path "phantom:NAME" names.
[[nodiscard]] Volume load_volume(const std::filesystem::path& path, const Notify& notify = {});
[[nodiscard]] Volume load_volume_as(const std::filesystem::path& path, const Reading& reading,
                                    const Notify& notify = {});

}  // namespace burin
