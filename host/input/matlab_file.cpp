#include "host/input/matlab_file.h"

#include <zlib.h>

#include "host/input/binary_fields.h"
#include "host/input/text_header.h"
#include "host/volume/volume_data.h"

namespace burin {
namespace {

std::string_view piece_of(std::string_view bytes, std::size_t start, double count) {
  if (static_cast<double>(start) + count > static_cast<double>(bytes.size()))
    throw Error("the MATLAB file is cut short");
  return bytes.substr(start, static_cast<std::size_t>(count));
}

std::vector<double> decode_numbers(const BinaryFields& fields, VoxelType type) {
  std::vector<double> numbers;
  for (std::size_t at = 0; at + bytes_of(type) <= fields.bytes.size(); at += bytes_of(type)) {
    std::string own(fields.bytes.substr(at, bytes_of(type)));
    if (fields.order != std::endian::native) std::ranges::reverse(own);
    numbers.push_back(read_number(type, reinterpret_cast<const std::byte*>(own.data())));
  }
  return numbers;
}

std::vector<MatlabMatrix> parse_level_4(std::string_view bytes) {
  using enum VoxelType;
  constexpr std::array types{float64, float32, int32, int16, uint16, uint8};
  std::vector<MatlabMatrix> matrices;
  while (!bytes.empty()) {
    BinaryFields fields{bytes};
    if (fields.at<std::uint32_t>(0) > 52) fields.order = std::endian::big;
    const auto word = [&](std::size_t index) { return fields.at<std::uint32_t>(4 * index); };
    if (word(0) > 1052 || word(0) % 1000 / 10 >= types.size() || word(3) > 1) throw Error("it is not a MATLAB file");
    const VoxelType type = types.at(word(0) % 1000 / 10);
    const std::string_view name = piece_of(bytes, 20, word(4));
    const std::string_view data =
        piece_of(bytes, 20 + name.size(), 1.0 * word(1) * word(2) * (1 + word(3)) * bytes_of(type));
    if (word(0) % 10 == 0 && word(3) == 0)
      matrices.push_back({trimmed(name), decode_numbers({data, fields.order}, type)});
    bytes.remove_prefix(20 + name.size() + data.size());
  }
  return matrices;
}

struct MatlabElement {
  static constexpr std::uint32_t matrix = 14, compressed = 15;
  std::uint32_t type;
  std::string_view data;
};

/// `rest` moves past it.
MatlabElement take_element(BinaryFields& rest) {
  const auto first = rest.at<std::uint32_t>(0);
  const bool is_small = first > 0xFFFF;
  const MatlabElement element{first & 0xFFFFU, is_small ? piece_of(rest.bytes, 4, min(first >> 16U, 4U))
                                                        : piece_of(rest.bytes, 8, rest.at<std::uint32_t>(4))};
  const std::size_t padded =
      element.type == MatlabElement::compressed ? element.data.size() : (element.data.size() + 7) / 8 * 8;
  rest.bytes.remove_prefix(min(8 + (is_small ? 0 : padded), rest.bytes.size()));
  return element;
}

void add_level_5_matrix(BinaryFields rest, std::vector<MatlabMatrix>& matrices) {
  using enum VoxelType;
  constexpr std::array<std::optional<VoxelType>, 14> types{std::nullopt, int8,         uint8,   int16,        uint16,
                                                           int32,        uint32,       float32, std::nullopt, float64,
                                                           std::nullopt, std::nullopt, int64,   uint64};
  constexpr std::uint32_t first_numeric_class = 6, last_numeric_class = 15;
  const std::uint32_t kind = BinaryFields{take_element(rest).data, rest.order}.at<std::uint32_t>(0) & 0xFFU;
  if (kind < first_numeric_class || kind > last_numeric_class) return;
  take_element(rest);  // Its sizes.
  const std::string name = trimmed(take_element(rest).data);
  const MatlabElement numbers = take_element(rest);
  if (numbers.type < types.size() && types.at(numbers.type))
    matrices.push_back({name, decode_numbers({numbers.data, rest.order}, *types.at(numbers.type))});
}

std::vector<MatlabMatrix> parse_level_5(std::string_view bytes) {
  constexpr std::size_t largest_variable = std::size_t{1} << 20U;
  if (bytes.starts_with("MATLAB 7.3")) throw Error("it is a MATLAB file of version 7.3; save it with -v7");
  const std::endian order = piece_of(bytes, 126, 2) == "IM" ? std::endian::little : std::endian::big;
  std::vector<MatlabMatrix> matrices;
  for (BinaryFields rest{bytes.substr(128), order}; !rest.bytes.empty();) {
    MatlabElement element = take_element(rest);
    std::string unpacked;
    if (element.type == MatlabElement::compressed) {
      uLongf size = min(largest_variable, 1032 * element.data.size());
      unpacked.resize(size);
      if (uncompress(reinterpret_cast<Bytef*>(unpacked.data()), &size,
                     reinterpret_cast<const Bytef*>(element.data.data()), element.data.size()) != Z_OK)
        continue;
      BinaryFields inner{std::string_view(unpacked).substr(0, size), order};
      element = take_element(inner);
    }
    if (element.type == MatlabElement::matrix && !element.data.empty())
      add_level_5_matrix({element.data, order}, matrices);
  }
  return matrices;
}

}  // namespace

std::vector<MatlabMatrix> parse_matlab(std::string_view bytes) {
  return bytes.starts_with("MATLAB") ? parse_level_5(bytes) : parse_level_4(bytes);
}

}  // namespace burin
