#pragma once

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// The layout of an image of this size, with no memory yet.
template <class T>
ImageView<T> image_layout(const Int2& size) {
  // An odd number of cache lines in a row keeps a column's pixels out of each other's cache sets.
  const int stride = (divide_up(size.x, packet_padding.x) | 1) * packet_padding.x;
  const std::int64_t rows = std::int64_t{divide_up(size.y, packet_padding.y)} * packet_padding.y;
  return {nullptr, size, stride, rows * stride + packet_padding.x};
}

/// Owns the planes of an image in a device's memory.
template <class T>
class Image {
 public:
  explicit Image(Device& device) : buffer_(device) {}

  /// The contents are undefined afterwards.
  ImageView<T> resize(const Int2& size, int planes = 1) {
    view_ = image_layout<T>(size);
    buffer_.resize(static_cast<std::size_t>(view_.plane_stride * planes));
    view_.data = buffer_.data();
    return view_;
  }

  void fill_bytes(int byte) { buffer_.fill_bytes(byte); }
  [[nodiscard]] const ImageView<T>& view() const { return view_; }

 private:
  Buffer<T> buffer_;
  ImageView<T> view_;
};

/// The first plane of a view, in host memory, with no padding between the rows.
template <class T>
std::vector<T> download(Device& device, const ImageView<T>& image) {
  const auto width = static_cast<std::size_t>(image.size.x);
  const auto height = static_cast<std::size_t>(image.size.y);
  std::vector<T> pixels(height * image.stride);
  device.download(pixels.data(), image.data, pixels.size() * sizeof(T));
  for (std::size_t y = 1; y < height; ++y) std::memmove(&pixels[y * width], &pixels[y * image.stride], width * sizeof(T));
  pixels.resize(width * height);
  return pixels;
}

}  // namespace burin
