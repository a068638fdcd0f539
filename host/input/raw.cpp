// Voxels with no header. Their size and type come from flags, or from a name such as engine_256x256x128_uint8.raw.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <limits>

#include "host/input/data_files.h"
#include "host/input/readers.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

std::vector<std::string> words_of_name(const fs::path& path) {
  std::vector<std::string> words(1);
  for (const char letter : lower_case(path.filename())) {
    if (std::string_view("_-. ").find(letter) == std::string_view::npos) {
      words.back().push_back(letter);
    } else {
      words.emplace_back();
    }
  }
  return words;
}

std::optional<Volume::Size> size_in_name(const fs::path& path) {
  for (const std::string& word : words_of_name(path)) {
    const auto sides = parse_numbers(word.substr(min(word.find_first_of("0123456789"), word.size())), 'x', 3);
    const auto side = [&](int axis) { return static_cast<int>(clamp(sides->at(axis), 0.0, 1e9)); };
    if (sides) return Volume::Size{side(0), side(1), side(2)};
  }
  return std::nullopt;
}

std::string type_in_name(const fs::path& path) {
  for (const std::string& word : words_of_name(path)) {
    if (std::ranges::count(names_of<VoxelType>(), word) > 0) return word;
    if (word == "uchar" || word == "8bit") return "uint8";
    if (word == "ushort") return "uint16";
    if (word == "float") return "float32";
  }
  return "";
}

}  // namespace

bool names_a_raw_size(const fs::path& path) { return size_in_name(path).has_value(); }

VoxelStream open_raw(const fs::path& path, const ReadOptions& options) {
  const Reading& reading = options.reading;
  const std::optional<Volume::Size> size = reading.size ? reading.size : size_in_name(path);
  const std::string type = reading.type.empty() ? type_in_name(path) : reading.type;
  if (!size || type.empty())
    throw Error(
        "a raw file needs its size and type: in its name, as in head_256x256x128_uint8.raw, or as --raw-size and "
        "--raw-type");
  if (reading.header_bytes < 0) throw Error("read.header_bytes: it must be 0 or more");
  VolumeHeader header{{size->at(0), size->at(1), size->at(2)}, parse_enum<VoxelType>("voxel type", type)};
  header.check_size();
  header.notes = {no_orientation};
  if (!reading.spacing) header.notes.emplace_back(no_spacing);
  if (bytes_of(header.type) > 1 && !reading.big_endian)
    header.notes.emplace_back("its bytes are taken as little-endian; --big-endian changes that");
  static_cast<void>(options.choose_frame(1));

  const std::uint64_t needed = header.bytes() + reading.header_bytes;
  std::uint64_t length = ByteStream(path, Coding::raw).at_most();
  const Coding coding = length == needed ? Coding::raw : coding_of(path);
  if (coding != Coding::raw) {
    // A gzip file ends with its length's low word, which nearly always spares the count.
    std::array<std::uint8_t, 4> tail{};
    static_cast<void>(ByteStream(path, Coding::raw, length - min<std::uint64_t>(length, 4))
                          .read(std::as_writable_bytes(std::span(tail))));
    const bool agrees = (tail[0] | tail[1] << 8U | tail[2] << 16U | std::uint32_t{tail[3]} << 24U) ==
                        static_cast<std::uint32_t>(needed);
    length = agrees ? needed : ByteStream(path, coding).skip(std::numeric_limits<std::uint64_t>::max());
  }
  if (length != needed)
    throw Error(
        fmt::format("it has {} bytes, but {} voxels of {} need {}", length, fmt::join(*size, "x"), type, needed));
  const DataFiles data{.files = {path},
                       .byte_skip = reading.header_bytes,
                       .coding = coding,
                       .swapped = reading.big_endian != (std::endian::native == std::endian::big)};
  return {header, read_data(data, header.type, header.count())};
}

}  // namespace burin
