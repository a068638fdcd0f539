#include <burin/error.h>
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "host/base/vectors.h"
#include "host/volume/volume_data.h"

namespace burin {
namespace {

constexpr std::size_t chunk_voxels = std::size_t{1} << 20U;

/// Reads in chunks, so that a wide type needs no second copy of the whole volume.
template <class From, class To, class Convert>
void read_as(const ReadVoxels& read, std::span<To> to, const Convert& convert) {
  std::vector<From> chunk(std::min(chunk_voxels, to.size()));
  for (; !to.empty(); to = to.subspan(chunk.size())) {
    chunk.resize(std::min(chunk.size(), to.size()));
    read(std::as_writable_bytes(std::span(chunk)));
    std::ranges::transform(chunk, to.begin(), convert);
  }
}

/// Allocates `data.voxels` and reads into it. Returns what was added to each voxel to make it unsigned.
template <class From>
double store(const ReadVoxels& read, VolumeData& data) {
  constexpr bool narrow_integer = sizeof(From) <= 2;
  using To =
      std::conditional_t<narrow_integer, std::conditional_t<sizeof(From) == 1, std::uint8_t, std::uint16_t>, float>;
  data.voxels.storage = narrow_integer ? (sizeof(From) == 1 ? Storage::uint8 : Storage::uint16) : Storage::float32;
  // Untouched pages of calloc() cost nothing, so a header that lies about the size does no harm.
  data.memory.reset(static_cast<std::byte*>(std::calloc(data.voxels.bytes() + 2 * voxel_slack, 1)), std::free);
  if (!data.memory) throw Error(fmt::format("out of memory: the volume needs {} MiB", data.voxels.bytes() >> 20U));
  data.voxels.data = data.memory.get() + voxel_slack;
  const std::span voxels(reinterpret_cast<To*>(data.memory.get() + voxel_slack), data.voxels.count());

  constexpr int bias = narrow_integer && std::is_signed_v<From> ? (sizeof(From) == 1 ? 128 : 32768) : 0;
  read_as<From>(read, voxels, [](From value) { return static_cast<To>(value + bias); });

  // Floats beyond this are fill values, and their differences would overflow.
  const auto usable = [](To value) { return std::abs(static_cast<float>(value)) < 1e30F; };
  To low = std::numeric_limits<To>::max();
  To high = std::numeric_limits<To>::lowest();
  for (const To value : voxels) {
    if (!narrow_integer && !usable(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) throw Error("no voxel has a finite value");
  if constexpr (!narrow_integer)
    std::ranges::replace_if(voxels, std::not_fn(usable), data.voxels.scale < 0 ? high : low);
  data.low = low;
  data.high = high;
  return bias;
}

struct TypeFacts {
  const char* name;
  int bytes;
  double (*store)(const ReadVoxels&, VolumeData&);
};

template <class T>
constexpr TypeFacts facts(const char* name) {
  return {name, sizeof(T), store<T>};
}

const TypeFacts& facts_of(VoxelType type) {
  static constexpr std::array all{facts<std::uint8_t>("uint8"),   facts<std::int8_t>("int8"),
                                  facts<std::uint16_t>("uint16"), facts<std::int16_t>("int16"),
                                  facts<std::uint32_t>("uint32"), facts<std::int32_t>("int32"),
                                  facts<std::uint64_t>("uint64"), facts<std::int64_t>("int64"),
                                  facts<float>("float32"),        facts<double>("float64")};
  return all.at(static_cast<std::size_t>(type));
}

template <class T>
Volume copy_of(const Volume::Size& size, std::span<const T> voxels, VoxelType type, const Matrix& m) {
  const VolumeHeader header{{size[0], size[1], size[2]}, type, affine_of(m)};
  header.check();
  if (header.bytes() != voxels.size_bytes()) {
    throw Error(fmt::format("a volume of {}×{}×{} needs {} voxels, not {}", size[0], size[1], size[2],
                            header.bytes() / sizeof(T), voxels.size()));
  }
  return VolumeData::make(header, voxels.data());
}

}  // namespace

int bytes_of(VoxelType type) { return facts_of(type).bytes; }

void VolumeHeader::check() const {
  constexpr std::int64_t longest_side = 65535;
  const std::string sides = fmt::format("{}×{}×{}", size.x, size.y, size.z);
  const auto [least, most] = std::minmax({size.x, size.y, size.z});
  if (least < 1 || most > longest_side)
    throw Error(fmt::format("its size is {}; a side may be 2 to {}", sides, longest_side));
  if (least == 1) throw Error(fmt::format("it is a 2D image ({}), not a volume", sides));

  const Double3 spacing = column_lengths(to_world.linear);
  const auto [finest, coarsest] = std::minmax({spacing.x, spacing.y, spacing.z});
  const double squareness = abs(determinant(to_world.linear)) / (spacing.x * spacing.y * spacing.z);
  if (!std::isfinite(length(to_world.offset)) || std::isnan(squareness) || squareness < 1e-3) {
    throw Error("its voxel-to-world matrix is singular or not finite");
  }
  if (finest < 1e-7 || coarsest > 1e7 || coarsest > 1e3 * finest) {
    throw Error(
        fmt::format("its voxels measure {:g}×{:g}×{:g} mm, which is not plausible", spacing.x, spacing.y, spacing.z));
  }
}

std::size_t VolumeHeader::bytes() const { return static_cast<std::size_t>(size.x * size.y * size.z * bytes_of(type)); }

Volume VolumeData::make(const VolumeHeader& header, const ReadVoxels& read) {
  header.check();
  auto data = std::make_shared<VolumeData>();
  data->to_world = header.to_world;
  data->type = header.type;
  data->voxels.size = vec_cast<int>(header.size);
  data->voxels.scale = static_cast<float>(header.scale);
  const double offset = header.offset - facts_of(header.type).store(read, *data) * header.scale;
  data->voxels.offset = static_cast<float>(offset);
  data->low = data->low * header.scale + offset;
  data->high = data->high * header.scale + offset;
  if (data->low > data->high) std::swap(data->low, data->high);
  if (std::max(-data->low, data->high) > 1e30) throw Error("its slope and intercept give values that are too large");
  return Volume(std::move(data));
}

Volume VolumeData::make(const VolumeHeader& header, const void* voxels) {
  const auto* next = static_cast<const std::byte*>(voxels);
  return make(header, [&](std::span<std::byte> to) {
    std::copy_n(next, to.size(), to.begin());
    next += to.size();
  });
}

Double3 VolumeData::spacing() const { return column_lengths(to_world.linear); }
const std::string& VolumeData::fingerprint() const {
  std::call_once(summed_, [this] {
    std::string facts = fmt::format("{} {} {} {:.6g} {:.6g}", voxels.size.x, voxels.size.y, voxels.size.z, low, high);
    for (const Double3& row : {to_world.linear.x, to_world.linear.y, to_world.linear.z, to_world.offset}) {
      for (const double number : to_vector(row))
        facts += fmt::format(" {}", std::round(1e4 * number / voxel_mm()) + 0.0);
    }
    const auto sum = [](const void* bytes, std::size_t count) {
      return crc32_z(0, static_cast<const Bytef*>(bytes), count);
    };
    fingerprint_ = fmt::format("{:08x}-{:08x}", sum(voxels.data, voxels.bytes()), sum(facts.data(), facts.size()));
  });
  return fingerprint_;
}

double VolumeData::voxel_mm() const { return std::ranges::min(to_vector(spacing())); }

Volume::Volume(const Size& size, std::span<const std::uint8_t> voxels, const Matrix& to_world)
    : Volume(copy_of(size, voxels, VoxelType::uint8, to_world)) {}
Volume::Volume(const Size& size, std::span<const std::int16_t> voxels, const Matrix& to_world)
    : Volume(copy_of(size, voxels, VoxelType::int16, to_world)) {}
Volume::Volume(const Size& size, std::span<const std::uint16_t> voxels, const Matrix& to_world)
    : Volume(copy_of(size, voxels, VoxelType::uint16, to_world)) {}
Volume::Volume(const Size& size, std::span<const float> voxels, const Matrix& to_world)
    : Volume(copy_of(size, voxels, VoxelType::float32, to_world)) {}

Volume::Size Volume::size() const { return {data_->voxels.size.x, data_->voxels.size.y, data_->voxels.size.z}; }
Vector Volume::spacing() const { return to_vector(data_->spacing()); }
std::string Volume::type() const { return facts_of(data_->type).name; }
std::array<double, 2> Volume::range() const { return {data_->low, data_->high}; }

Matrix Volume::to_world() const {
  const auto& [m, offset] = data_->to_world;
  const auto row = [](const Double3& v, double last) {
    return std::array{v.x + 0.0, v.y + 0.0, v.z + 0.0, last + 0.0};
  };  // No -0.
  return {row(m.x, offset.x), row(m.y, offset.y), row(m.z, offset.z), identity[3]};
}

double Volume::value(int i, int j, int k) const {
  const VoxelView& view = data_->voxels;
  if (std::min({i, j, k}) < 0 || i >= view.size.x || j >= view.size.y || k >= view.size.z) {
    throw Error(fmt::format("voxel ({}, {}, {}) is outside the volume", i, j, k));
  }
  const auto index = static_cast<std::size_t>(cell_index(view.size, {i, j, k}));
  return data_->visit([&](auto voxels) { return static_cast<double>(voxels[index]); }) * view.scale + view.offset;
}

}  // namespace burin
