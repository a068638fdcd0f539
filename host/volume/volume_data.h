// What a Volume holds, and the one way in which readers make one.
#pragma once

#include <burin/volume.h>

#include <functional>
#include <mutex>
#include <vector>

#include "cuda/runtime/voxel_view.h"
#include "host/base/vectors.h"
#include "host/base/words.h"

namespace burin {

struct LabelMap;
struct Statistics;

enum class VoxelType : std::uint8_t { uint8, int8, uint16, int16, uint32, int32, uint64, int64, float32, float64 };

constexpr const char* name_of(VoxelType type) {
  switch (type) {
    case VoxelType::uint8: return "uint8";
    case VoxelType::int8: return "int8";
    case VoxelType::uint16: return "uint16";
    case VoxelType::int16: return "int16";
    case VoxelType::uint32: return "uint32";
    case VoxelType::int32: return "int32";
    case VoxelType::uint64: return "uint64";
    case VoxelType::int64: return "int64";
    case VoxelType::float32: return "float32";
    case VoxelType::float64: return "float64";
  }
  return nullptr;
}

[[nodiscard]] int bytes_of(VoxelType type);
/// From and to this machine's byte order. Integers are rounded and held to their range, and NaN becomes `padding`.
void read_numbers(VoxelType type, const std::byte* from, std::span<float> to);
void write_numbers(VoxelType type, std::span<const float> from, std::byte* to, double padding);
[[nodiscard]] double read_number(VoxelType type, const std::byte* from);
void write_number(VoxelType type, double value, std::byte* to);

/// What a file says of its voxels.
struct VolumeHeader {
  Vec3<std::int64_t> size;
  VoxelType type = VoxelType::uint8;
  AffineMap to_world;
  double scale = 1, offset = 0;  ///< The value is stored · scale + offset.

  std::optional<double> padding;         ///< A stored value that means empty.
  std::optional<VoxelType> source_type;  ///< If the file's is not `type`.
  std::vector<std::string> notes;        ///< Where the geometry came from. A guess ends with the flag that mends it.
  std::vector<std::string> series;       ///< All that a DICOM folder has.
  bool segmented = false;                ///< The file says that it is a segmentation.
  /// The segments, if the voxels are only their flattened picture.
  std::shared_ptr<const LabelMap> label_map;
  /// If the grid's slices are interpolated: where the measured ones lie along z, from 0 to 1.
  std::vector<double> slice_places;
  int nifti_space = 0;  ///< The code of a NIfTI file's world space, such as 4 for MNI.

  void check_size() const;
  [[nodiscard]] double count() const { return static_cast<double>(size.x * size.y * size.z); }
  /// Throws unless the size and the matrix are those of a volume.
  void check() const;
  [[nodiscard]] std::size_t bytes() const;
};

/// Writes the next voxels, in this machine's byte order, or throws.
using ReadVoxels = std::function<void(std::span<std::byte>)>;

/// One value, within the volume's range, for some voxels along x.
struct VoxelFill {
  Vec3<std::uint16_t> first;
  std::uint16_t count = 0;
  double value = 0;
};

struct VolumeData {
  VoxelView voxels;  ///< Into `memory`.
  std::shared_ptr<std::byte> memory;
  AffineMap to_world;
  VoxelType type = VoxelType::uint8;
  double low = 0, high = 0;
  std::vector<std::string> notes, series;  ///< The header's, as are the next four.
  bool segmented = false;
  std::shared_ptr<const LabelMap> label_map;
  std::vector<double> slice_places;
  int nifti_space = 0;

  /// Voxels of 8 and 16 bits keep their size, and all others become floats. Padding, and those that are not finite,
  /// get the min value, so they are empty.
  [[nodiscard]] static Volume make(const VolumeHeader& header, const ReadVoxels& read);
  [[nodiscard]] static Volume make(const VolumeHeader& header, const void* voxels);
  /// If the volume has lent its memory, the first call gives it a copy with its own values. Any thread may call.
  [[nodiscard]] static const VolumeData& of(const Volume& volume);
  /// Never copies. For the geometry, the notes and the statistics: of `voxels`, only the size may be read.
  [[nodiscard]] static const VolumeData& without_voxels(const Volume& volume) { return *volume.data_; }

  /// A copy with these fills. Where they overlap, the last holds.
  [[nodiscard]] static Volume filled(const Volume& volume, const std::vector<VoxelFill>& fills);
  /// The same in the memory of `volume`, which keeps only what was overwritten, until of() is asked for it. No other
  /// thread may have the volume yet, and nothing may still point to its voxels.
  [[nodiscard]] static Volume filled_in_place(const Volume& volume, std::vector<VoxelFill> fills);

  /// Unchecked.
  [[nodiscard]] double value_at(const Int3& voxel) const;
  [[nodiscard]] glm::dvec3 spacing() const;
  /// A checksum of the values and the geometry.
  [[nodiscard]] const std::string& fingerprint() const;
  [[nodiscard]] const Statistics& statistics() const;
  /// The smallest spacing.
  [[nodiscard]] double voxel_mm() const;

  /// Calls `visit` with the voxels as a span of their stored type.
  template <class Visit>
  auto visit(const Visit& visit) const {  // NOLINT(modernize-use-nodiscard): it may be void
    const std::size_t count = voxels.count();
    if (voxels.storage == Storage::uint8)
      return visit(std::span(reinterpret_cast<const std::uint8_t*>(voxels.data), count));
    if (voxels.storage == Storage::uint16)
      return visit(std::span(reinterpret_cast<const std::uint16_t*>(voxels.data), count));
    return visit(std::span(reinterpret_cast<const float*>(voxels.data), count));
  }

 private:
  struct Loan;

  void take_back();

  std::shared_ptr<Loan> loan_;
  mutable std::once_flag summed_, measured_;
  mutable std::shared_ptr<const Statistics> statistics_;
  mutable std::string fingerprint_;
};

}  // namespace burin
