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

/// Copies the first plane of a view to host memory, with no padding between the rows. `Item` is the
/// pixel's type, or a byte.
template <class T, class Item>
void download(Device& device, const ImageView<T>& image, std::vector<Item>& to) {
  const std::size_t row_bytes = image.size.x * sizeof(T);
  to.resize(row_bytes * image.size.y / sizeof(Item));
  device.download_rows(to.data(), image.data, row_bytes, image.stride * sizeof(T), image.size.y);
}

template <class T>
std::vector<T> download(Device& device, const ImageView<T>& image) {
  std::vector<T> pixels;
  download(device, image, pixels);
  return pixels;
}

}  // namespace burin
