#include "tests/support/pictures.h"

#include <cmath>
#include <cstring>

#include "host/output/formats.h"

namespace burin::test {

Picture read_png(const std::filesystem::path& path) { return decode_png(read_file(path)); }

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
