#include <isa-l/igzip_lib.h>
#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

#include "host/output/formats.h"

namespace burin {

namespace {

std::string big_endian(std::size_t x) {
  return {static_cast<char>(x >> 24U), static_cast<char>(x >> 16U), static_cast<char>(x >> 8U), static_cast<char>(x)};
}

std::string png_chunk(const char* type, const std::string& data) {
  const std::string named = type + data;
  return big_endian(data.size()) + named +
         big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(named.data()), named.size()));
}

/// The rows as a zlib stream, each as it is or less the one above. ISA-L does that 20 times as fast as libpng and zlib.
/// For a trial, only one in `every` bands of rows is taken.
std::string compressed_rows(const Picture& picture, bool subtracts, int every = 1) {
  constexpr int band = 8;
  const auto stream = std::make_unique<isal_zstream>();
  std::vector<std::uint8_t> tables(ISAL_DEF_LVL2_DEFAULT);
  isal_deflate_init(stream.get());
  stream->gzip_flag = IGZIP_ZLIB;
  stream->level = 2;
  stream->level_buf = tables.data();
  stream->level_buf_size = tables.size();
  const std::size_t width = std::size_t{4} * picture.size[0];
  std::vector<std::uint8_t> row(1 + width, subtracts ? PNG_FILTER_VALUE_UP : PNG_FILTER_VALUE_NONE);
  std::string bytes;
  std::vector<char> some(std::size_t{1} << 16U);
  for (int y = 0; y < picture.size[1]; ++y) {
    if (y / band % every != 0 && y + 1 < picture.size[1]) continue;
    const std::span own = std::span(picture.rgba).subspan(y * width, width);
    if (subtracts && y > 0) {
      std::transform(own.begin(), own.end(), own.data() - width, row.begin() + 1, std::minus<>());
    } else {
      std::ranges::copy(own, row.begin() + 1);
    }
    stream->next_in = row.data();
    stream->avail_in = row.size();
    stream->end_of_stream = y + 1 == picture.size[1] ? 1 : 0;
    while (stream->end_of_stream == 1 ? stream->internal_state.state != ZSTATE_END : stream->avail_in > 0) {
      stream->next_out = reinterpret_cast<std::uint8_t*>(some.data());
      stream->avail_out = some.size();
      if (isal_deflate(stream.get()) != COMP_OK) throw Error("cannot encode a PNG");
      bytes.append(some.data(), some.size() - stream->avail_out);
    }
  }
  return bytes;
}

}  // namespace

Picture decode_png(std::string_view bytes) {
  constexpr unsigned largest_side = 16384;
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  const auto refusal = [&] { return Error(std::string("it is not a valid PNG: ") + image.message); };
  if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) == 0) throw refusal();
  if (image.width > largest_side || image.height > largest_side) {
    png_image_free(&image);
    throw Error("the picture is larger than 16384 pixels on a side");
  }
  image.format = PNG_FORMAT_RGBA;
  Picture picture{{static_cast<int>(image.width), static_cast<int>(image.height)}, {}};
  picture.rgba.resize(std::size_t{4} * image.width * image.height);
  if (png_image_finish_read(&image, nullptr, picture.rgba.data(), 0, nullptr) == 0) throw refusal();
  return picture;
}

std::vector<float> ink_of(const Picture& picture) {
  bool has_alpha = false;
  for (std::size_t i = 3; i < picture.rgba.size(); i += 4) has_alpha |= picture.rgba[i] < 255;
  std::vector<float> ink(picture.rgba.size() / 4);
  for (std::size_t i = 0; i < ink.size(); ++i) {
    const std::uint8_t* pixel = &picture.rgba[4 * i];
    ink[i] =
        has_alpha ? static_cast<float>(pixel[3]) / 255 : 1 - static_cast<float>(pixel[0] + pixel[1] + pixel[2]) / 765;
  }
  return ink;
}

std::string encode_png(const Picture& picture, double width_mm) {
  const auto [width, height] = picture.size;
  if (width < 1 || height < 1 || picture.rgba.size() != std::size_t{4} * width * height)
    throw Error("cannot encode a PNG: the picture is empty, or its size does not fit its pixels");
  std::string bytes = "\x89PNG\r\n\x1A\n" + png_chunk("IHDR", big_endian(width) + big_endian(height) +
                                                                  std::string{8, PNG_COLOR_TYPE_RGB_ALPHA, 0, 0, 0});
  if (width_mm > 0) {
    const std::string per_metre = big_endian(std::lround(1000 * width / width_mm));
    bytes += png_chunk("pHYs", per_metre + per_metre + '\1');
  }
  bytes += png_chunk("sRGB", std::string(1, 0));
  // Line work is smaller as it is, and shading as differences.
  const int every = 1 + height / 256;
  const bool subtracts = compressed_rows(picture, true, every).size() <= compressed_rows(picture, false, every).size();
  return bytes + png_chunk("IDAT", compressed_rows(picture, subtracts)) + png_chunk("IEND", "");
}

}  // namespace burin
