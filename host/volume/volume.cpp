#include <burin/error.h>
#include <fmt/core.h>
#include <oneapi/tbb/task_group.h>
#include <zlib.h>

#include <unistd.h>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "cuda/runtime/huge_pages.h"
#include "host/base/vectors.h"
#include "host/volume/statistics.h"
#include "host/volume/volume_data.h"

namespace burin {
namespace {

void allocate_voxels(VolumeData& data) {
  // Untouched pages of calloc() cost nothing, so a header that lies about the size does no harm.
  if (data.voxels.bytes() / sysconf(_SC_PAGESIZE) < static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)))
    data.memory.reset(static_cast<std::byte*>(std::calloc(data.voxels.bytes() + 2 * voxel_slack, 1)), std::free);
  if (!data.memory)
    throw Error(fmt::format("out of memory: the volume needs {} MiB; --downsample 2 needs an eighth of that",
                            data.voxels.bytes() >> 20U));
  prefer_huge_pages(data.memory.get(), data.voxels.bytes());
  data.voxels.data = data.memory.get() + voxel_slack;
}

constexpr std::size_t chunk_voxels = std::size_t{1} << 20U;

/// Loops of this fixed length are vectorised.
constexpr std::size_t vector_run = 64;

/// Reads in chunks, so that a wide type needs no second copy of the whole volume. While this thread reads a chunk,
/// another may `take` the one before, with its place in `to`. So it is that thread which waits for fresh pages.
template <class From, class To, class Take>
void read_as(const ReadVoxels& read, std::span<To> to, const Take& take) {
  std::array<std::vector<From>, 2> chunks;
  tbb::task_group taking;
  for (std::size_t turn = 0; !to.empty(); ++turn) {
    std::vector<From>& chunk = chunks.at(turn % 2);
    chunk.resize(std::min(chunk_voxels, to.size()));
    read(std::as_writable_bytes(std::span(chunk)));
    taking.wait();
    const auto job = [&take, &chunk, place = to.first(chunk.size())] { take(chunk, place); };
    to = to.subspan(chunk.size());
    if (to.empty()) return job();
    taking.run(job);
  }
}

/// Converts numbers, and widens `range` to hold those that are `usable`.
template <int Bias, class From, class To, class Usable>
void convert_chunk(const std::vector<From>& from, std::span<To> to, bool all_usable, const Usable& usable,
                   std::pair<To, To>& range) {
  auto [low, high] = range;
  std::size_t done = 0;
  for (; all_usable && done + vector_run <= to.size(); done += vector_run) {
    std::array<To, vector_run> run{};  // It cannot overlap `from`.
    for (std::size_t i = 0; i < vector_run; ++i) {
      run[i] = static_cast<To>(from[done + i] + Bias);
      low = min(low, run[i]);
      high = max(high, run[i]);
    }
    std::ranges::copy(run, &to[done]);
  }
  for (; done < to.size(); ++done) {
    to[done] = static_cast<To>(from[done] + Bias);
    if (!all_usable && !usable(to[done])) continue;
    low = std::min(low, to[done]);
    high = std::max(high, to[done]);
  }
  range = {low, high};
}

/// Allocates `data.voxels` and reads into it. Returns what was added to each voxel to make it unsigned.
template <class From>
double store(const ReadVoxels& read, std::optional<double> padding, VolumeData& data) {
  constexpr bool narrow_integer = sizeof(From) <= 2;
  using To =
      std::conditional_t<narrow_integer, std::conditional_t<sizeof(From) == 1, std::uint8_t, std::uint16_t>, float>;
  data.voxels.storage = narrow_integer ? (sizeof(From) == 1 ? Storage::uint8 : Storage::uint16) : Storage::float32;
  allocate_voxels(data);
  const std::span voxels(reinterpret_cast<To*>(data.memory.get() + voxel_slack), data.voxels.count());

  constexpr int bias = narrow_integer && std::is_signed_v<From> ? (sizeof(From) == 1 ? 128 : 32768) : 0;
  // Floats beyond this are fill values, and their differences would overflow.
  const float empty = padding ? static_cast<float>(*padding + bias) : 1e30F;
  const auto usable = [empty](To value) {
    return std::abs(static_cast<float>(value)) < 1e30F && static_cast<float>(value) != empty;
  };
  const bool all_usable = narrow_integer && !padding;
  std::pair range{std::numeric_limits<To>::max(), std::numeric_limits<To>::lowest()};
  read_as<From>(read, voxels, [&](const std::vector<From>& chunk, std::span<To> place) {
    convert_chunk<bias>(chunk, place, all_usable, usable, range);
  });
  const auto [low, high] = range;
  if (low > high) throw Error("no voxel has a finite value that is not padding");
  if (!all_usable) std::ranges::replace_if(voxels, std::not_fn(usable), data.voxels.scale < 0 ? high : low);
  data.low = low;
  data.high = high;
  return bias;
}

template <class T, class To>
void read_typed(const std::byte* from, std::span<To> to) {
  for (To& value : to) {
    T number{};
    std::memcpy(&number, std::exchange(from, from + sizeof number), sizeof number);
    value = static_cast<To>(number);
  }
}

template <class T, class From>
void write_typed(std::span<const From> from, std::byte* to, double padding) {
  for (double value : from) {
    if constexpr (std::is_integral_v<T>) {
      value = clamp<double>(std::floor((std::isnan(value) ? padding : value) + 0.5), std::numeric_limits<T>::lowest(),
                            min<double>(static_cast<double>(std::numeric_limits<T>::max()), 9e18));
    }
    const auto number = static_cast<T>(value);
    std::memcpy(std::exchange(to, to + sizeof number), &number, sizeof number);
  }
}

struct TypeFacts {
  int bytes;
  double (*store)(const ReadVoxels&, std::optional<double>, VolumeData&);
  void (*read)(const std::byte*, std::span<float>);
  void (*read_doubles)(const std::byte*, std::span<double>);
  void (*write)(std::span<const float>, std::byte*, double);
  void (*write_doubles)(std::span<const double>, std::byte*, double);
};

template <class T>
constexpr TypeFacts facts{
    sizeof(T), store<T>, read_typed<T, float>, read_typed<T, double>, write_typed<T, float>, write_typed<T, double>};

TypeFacts facts_of(VoxelType type) {
  switch (type) {
    case VoxelType::uint8: return facts<std::uint8_t>;
    case VoxelType::int8: return facts<std::int8_t>;
    case VoxelType::uint16: return facts<std::uint16_t>;
    case VoxelType::int16: return facts<std::int16_t>;
    case VoxelType::uint32: return facts<std::uint32_t>;
    case VoxelType::int32: return facts<std::int32_t>;
    case VoxelType::uint64: return facts<std::uint64_t>;
    case VoxelType::int64: return facts<std::int64_t>;
    case VoxelType::float32: return facts<float>;
    case VoxelType::float64: return facts<double>;
  }
  throw Error("unknown voxel type");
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

/// It shares the memory, and has the geometry and the range.
std::shared_ptr<VolumeData> same_voxels(const VolumeData& data) {
  auto same = std::make_shared<VolumeData>();
  std::tie(same->voxels, same->memory, same->to_world, same->type, same->low, same->high) =
      std::tie(data.voxels, data.memory, data.to_world, data.type, data.low, data.high);
  return same;
}

void move_to_own_memory(VolumeData& data, const std::byte* voxels) {
  allocate_voxels(data);
  std::copy_n(voxels, data.voxels.bytes(), data.memory.get() + voxel_slack);
}

std::span<std::byte> bytes_under(const VolumeData& data, const VoxelFill& fill) {
  const std::size_t bytes = bytes_of(data.voxels.storage);
  return {data.memory.get() + voxel_slack + cell_index(data.voxels.size, vec_cast<int>(fill.first)) * bytes,
          fill.count * bytes};
}

void apply_fill(const VolumeData& data, const VoxelFill& fill) {
  constexpr std::array stored_types{VoxelType::uint8, VoxelType::uint16, VoxelType::float32};
  const std::span<std::byte> to = bytes_under(data, fill);
  if (to.empty()) return;
  write_number(stored_types.at(static_cast<std::size_t>(data.voxels.storage)),
               (fill.value - data.voxels.offset) / data.voxels.scale, to.data());
  const std::size_t bytes = bytes_of(data.voxels.storage);
  for (std::size_t i = bytes; i < to.size(); ++i) to[i] = to[i - bytes];
}

}  // namespace

int bytes_of(VoxelType type) { return facts_of(type).bytes; }

void read_numbers(VoxelType type, const std::byte* from, std::span<float> to) { facts_of(type).read(from, to); }

void write_numbers(VoxelType type, std::span<const float> from, std::byte* to, double padding) {
  facts_of(type).write(from, to, padding);
}

double read_number(VoxelType type, const std::byte* from) {
  double value = 0;
  facts_of(type).read_doubles(from, {&value, 1});
  return value;
}

void write_number(VoxelType type, double value, std::byte* to) { facts_of(type).write_doubles({&value, 1}, to, 0); }

void VolumeHeader::check_size() const {
  constexpr std::int64_t longest_side = 65535;
  const std::string sides = fmt::format("{}×{}×{}", size.x, size.y, size.z);
  const auto [least, most] = std::minmax({size.x, size.y, size.z});
  if (least < 1 || most > longest_side)
    throw Error(fmt::format("its size is {}; a side may be 2 to {}", sides, longest_side));
  if (least == 1) throw Error(fmt::format("it is a 2D image ({}), not a volume", sides));
}

void VolumeHeader::check() const {
  check_size();
  const glm::dvec3 spacing = column_lengths(to_world.linear);
  const auto [finest, coarsest] = std::minmax({spacing.x, spacing.y, spacing.z});
  const double squareness = abs(determinant(to_world.linear)) / (spacing.x * spacing.y * spacing.z);
  if (!std::isfinite(length(to_world.offset)) || std::isnan(squareness) || squareness < 1e-3) {
    throw Error("its voxel-to-world matrix is singular or not finite");
  }
  if (finest < 1e-8 || coarsest > 1e7 || coarsest > 1e3 * finest) {
    throw Error(fmt::format("its voxels measure {:g}×{:g}×{:g} mm, which is not plausible; --spacing sets them",
                            spacing.x, spacing.y, spacing.z));
  }
}

std::size_t VolumeHeader::bytes() const { return static_cast<std::size_t>(size.x * size.y * size.z * bytes_of(type)); }

Volume VolumeData::make(const VolumeHeader& header, const ReadVoxels& read) {
  header.check();
  auto data = std::make_shared<VolumeData>();
  data->to_world = header.to_world;
  data->type = header.source_type.value_or(header.type);
  data->notes = header.notes;
  data->series = header.series;
  data->segmented = header.segmented;
  data->label_map = header.label_map;
  data->slice_places = header.slice_places;
  data->nifti_space = header.nifti_space;
  data->voxels.size = vec_cast<int>(header.size);
  data->voxels.scale = static_cast<float>(header.scale);
  const double offset = header.offset - facts_of(header.type).store(read, header.padding, *data) * header.scale;
  data->voxels.offset = static_cast<float>(offset);
  data->low = data->low * header.scale + offset;
  data->high = data->high * header.scale + offset;
  if (data->low > data->high) std::swap(data->low, data->high);
  if (!(std::max(-data->low, data->high) <= 1e30))
    throw Error("its slope and intercept give values that are too large");
  return Volume(std::move(data));
}

Volume VolumeData::make(const VolumeHeader& header, const void* voxels) {
  const auto* next = static_cast<const std::byte*>(voxels);
  return make(header, [&](std::span<std::byte> to) {
    std::copy_n(next, to.size(), to.begin());
    next += to.size();
  });
}

/// What gives a volume its values again, after another has taken its memory.
struct VolumeData::Loan {
  std::once_flag returned;
  std::shared_ptr<std::byte> memory;
  std::vector<VoxelFill> fills;
  std::vector<std::byte> overwritten;  ///< The volume's own bytes under each fill in turn.
};

const VolumeData& VolumeData::of(const Volume& volume) {
  const VolumeData& data = *volume.data_;
  // No VolumeData is made const, and its values stay the same.
  if (data.loan_) std::call_once(data.loan_->returned, [&] { const_cast<VolumeData&>(data).take_back(); });
  return data;
}

void VolumeData::take_back() {
  move_to_own_memory(*this, loan_->memory.get() + voxel_slack);
  loan_->memory.reset();
  const std::vector<std::byte> overwritten = std::move(loan_->overwritten);
  const std::byte* next = overwritten.data();
  for (const VoxelFill& fill : std::exchange(loan_->fills, {})) {
    const std::span<std::byte> to = bytes_under(*this, fill);
    std::copy_n(std::exchange(next, next + to.size()), to.size(), to.begin());
  }
}

Volume VolumeData::filled(const Volume& volume, const std::vector<VoxelFill>& fills) {
  const VolumeData& data = of(volume);
  std::shared_ptr<VolumeData> copy = same_voxels(data);
  copy->memory.reset();
  move_to_own_memory(*copy, data.voxels.data);
  for (const VoxelFill& fill : fills) apply_fill(*copy, fill);
  return Volume(std::move(copy));
}

Volume VolumeData::filled_in_place(const Volume& volume, std::vector<VoxelFill> fills) {
  auto& data = const_cast<VolumeData&>(of(volume));
  std::size_t bytes = 0;
  for (const VoxelFill& fill : fills) bytes += bytes_under(data, fill).size();
  if (data.loan_ || bytes + fills.size() * sizeof(VoxelFill) > data.voxels.bytes() / 2) return filled(volume, fills);
  static_cast<void>(data.statistics());  // without_voxels() promises them.

  // All that can fail comes before the first voxel changes.
  std::shared_ptr<VolumeData> taker = same_voxels(data);
  auto loan = std::make_shared<Loan>();
  loan->overwritten.reserve(bytes);
  for (const VoxelFill& fill : fills) {
    const std::span<std::byte> own = bytes_under(data, fill);
    loan->overwritten.insert(loan->overwritten.end(), own.begin(), own.end());
  }
  loan->fills = std::move(fills);
  loan->fills.shrink_to_fit();
  for (const VoxelFill& fill : loan->fills) apply_fill(*taker, fill);
  loan->memory = std::move(data.memory);
  data.voxels.data = nullptr;
  data.loan_ = std::move(loan);
  return Volume(std::move(taker));
}

double VolumeData::value_at(const Int3& voxel) const {
  const auto index = static_cast<std::size_t>(cell_index(voxels.size, voxel));
  return visit([&](auto stored) { return static_cast<double>(stored[index]); }) * voxels.scale + voxels.offset;
}

glm::dvec3 VolumeData::spacing() const { return column_lengths(to_world.linear); }

const std::string& VolumeData::fingerprint() const {
  std::call_once(summed_, [this] {
    std::string facts = fmt::format("{} {} {} {:.6g} {:.6g}", voxels.size.x, voxels.size.y, voxels.size.z, low, high);
    const glm::dmat3 rows = glm::transpose(to_world.linear);
    for (const glm::dvec3& row : {rows[0], rows[1], rows[2], to_world.offset}) {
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

const Statistics& VolumeData::statistics() const {
  std::call_once(measured_, [this] { statistics_ = std::make_shared<Statistics>(compute_statistics(*this)); });
  return *statistics_;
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
std::string Volume::type() const { return name_of(data_->type); }
std::array<double, 2> Volume::range() const { return {data_->low, data_->high}; }

Matrix Volume::to_world() const { return to_matrix(data_->to_world); }

double Volume::value(int i, int j, int k) const {
  const VoxelView& view = VolumeData::of(*this).voxels;
  if (std::min({i, j, k}) < 0 || i >= view.size.x || j >= view.size.y || k >= view.size.z) {
    throw Error(fmt::format("voxel ({}, {}, {}) is outside the volume", i, j, k));
  }
  return data_->value_at({i, j, k});
}

}  // namespace burin
