#pragma once

#include <burin/drawing.h>

namespace burin::test {

[[nodiscard]] Picture read_png(const std::filesystem::path& path);

[[nodiscard]] inline int channel(const Picture& picture, int x, int y, int index = 0) {
  return picture.rgba.at((static_cast<std::size_t>(y) * picture.size[0] + x) * 4 + index);
}

/// The peak signal-to-noise ratio of the colours, in dB, after averaging squares of `box` pixels. It is
/// 0 for pictures of different sizes, and infinite for equal ones.
[[nodiscard]] double psnr(const Picture& a, const Picture& b, int box = 1);

/// The share of the pixels that differ from the top left one.
[[nodiscard]] double covered(const Picture& picture);

}  // namespace burin::test
