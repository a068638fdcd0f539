#include <png.h>
#include <zlib.h>

#include <cmath>

#include "host/output/formats.h"

namespace burin {

namespace {

/// The chunk that gives the pixels to a metre, which libpng's simple interface cannot write.
std::string resolution_chunk(double per_metre) {
  const auto word = [](std::uint32_t x) {
    return std::string{static_cast<char>(x >> 24U), static_cast<char>(x >> 16U), static_cast<char>(x >> 8U),
                       static_cast<char>(x)};
  };
  const std::string count = word(static_cast<std::uint32_t>(std::lround(per_metre)));
  const std::string chunk = "pHYs" + count + count + '\1';
  return word(9) + chunk + word(crc32(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size()));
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
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = picture.size[0];
  image.height = picture.size[1];
  image.format = PNG_FORMAT_RGBA;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.rgba.data(), 0, nullptr) == 0) {
    throw Error(std::string("cannot encode a PNG: ") + image.message);
  }
  bytes.resize(size);
  constexpr std::size_t after_header = 33;
  if (width_mm > 0) bytes.insert(after_header, resolution_chunk(1000 * picture.size[0] / width_mm));
  return bytes;
}

}  // namespace burin
