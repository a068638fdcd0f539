#include "tests/support/pictures.h"

#include <png.h>

#include <cmath>
#include <cstring>

namespace burin::test {

Picture read_png(const std::filesystem::path& path) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_file(&image, path.c_str()) == 0)
    throw std::runtime_error(path.string() + ": " + image.message);
  image.format = PNG_FORMAT_RGBA;
  Picture picture{{static_cast<int>(image.width), static_cast<int>(image.height)}, {}};
  picture.rgba.resize(std::size_t{4} * image.width * image.height);
  if (png_image_finish_read(&image, nullptr, picture.rgba.data(), 0, nullptr) == 0)
    throw std::runtime_error(image.message);
  return picture;
}

double psnr(const Picture& a, const Picture& b, int box) {
  if (a.size != b.size) return 0;
  double squares = 0;
  int count = 0;
  for (int y = 0; y + box <= a.size[1]; y += box) {
    for (int x = 0; x + box <= a.size[0]; x += box) {
      for (int c = 0; c < 3; ++c, ++count) {
        int sum = 0;
        for (int i = 0; i < box * box; ++i)
          sum += channel(a, x + i % box, y + i / box, c) - channel(b, x + i % box, y + i / box, c);
        squares += std::pow(sum / (255.0 * box * box), 2);
      }
    }
  }
  return -10 * std::log10(squares / count);
}

double covered(const Picture& picture) {
  int count = 0;
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4)
    count += std::memcmp(&picture.rgba[i], picture.rgba.data(), 4) != 0 ? 1 : 0;
  return static_cast<double>(count) / (picture.size[0] * picture.size[1]);
}

}  // namespace burin::test
