// Windows bitmaps with no compression, as micro-CT scanners write them.
#include "host/input/binary_fields.h"
#include "host/input/slice_image.h"

namespace burin {

SliceImage read_bmp_slice(const fs::path& path) {
  const std::string bytes = read_file(path);
  const BinaryFields fields{bytes};
  const std::size_t header_end = 14 + std::size_t{fields.at<std::uint32_t>(14)};
  const std::size_t bits = fields.at<std::uint16_t>(28);
  constexpr std::uint32_t bit_fields = 3;
  const bool is_plain = fields.at<std::uint32_t>(30) == 0 || (fields.at<std::uint32_t>(30) == bit_fields && bits == 32);
  if (header_end < 54 || !is_plain || (bits != 1 && bits != 4 && bits != 8 && bits != 24 && bits != 32))
    throw Error("only a BMP with no compression and 1, 4, 8, 24 or 32 bits can be read; save it as PNG or TIFF");
  const std::int64_t rows = fields.at<int>(22);  // From the bottom, unless it is negative.
  VolumeHeader{{fields.at<int>(18), std::abs(rows), 2}}.check_size();
  SliceImage image{fields.at<int>(18), static_cast<int>(std::abs(rows)), VoxelType::uint8, bits > 8};
  const std::size_t stride = (image.width * bits + 31) / 32 * 4;
  const std::size_t first = fields.at<std::uint32_t>(10);
  if (first + stride * image.height > bytes.size()) throw Error("the file is cut short: it is too small for its size");

  const auto colour_at = [&](std::size_t at) {
    return std::array{fields.at<std::uint8_t>(at + 2), fields.at<std::uint8_t>(at + 1), fields.at<std::uint8_t>(at)};
  };
  Palette& palette = image.palette;
  for (std::size_t at = header_end; bits <= 8 && at + 4 <= first && palette.size() < std::size_t{1} << bits; at += 4)
    palette.push_back(colour_at(at));
  for (int y = 0; y < image.height; ++y) {
    const std::size_t row = first + stride * (rows < 0 ? y : image.height - 1 - y);
    for (std::size_t bit = 0; bit < image.width * bits; bit += bits) {
      if (bits > 8) {
        const auto [red, green, blue] = colour_at(row + bit / 8);
        image.values.push_back(luminance(red, green, blue));
      } else {
        image.values.push_back(static_cast<float>(fields.at<std::uint8_t>(row + bit / 8) >> (8 - bits - bit % 8) % 8 &
                                                  ((1U << bits) - 1)));
      }
    }
  }
  return image;
}

}  // namespace burin
