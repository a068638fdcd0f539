// CUDA–OpenGL interop. Every call needs the window's context, and may throw an Error.
#pragma once

#include <array>

struct cudaGraphicsResource;

namespace burin::viewer {

/// The CUDA device on which OpenGL runs. Ask before any other CUDA call.
[[nodiscard]] int gpu_of_opengl();
/// Makes it the calling thread's. This needs no context.
void use_gpu(int gpu) noexcept;

/// An OpenGL pixel buffer that kernels can write.
class SharedBuffer {
 public:
  explicit SharedBuffer(const std::array<int, 2>& size);
  SharedBuffer(const SharedBuffer&) = delete;
  SharedBuffer& operator=(const SharedBuffer&) = delete;
  ~SharedBuffer();

  /// Device memory, every pixel of which must be written before unmap(). OpenGL must wait until then.
  [[nodiscard]] int* map();
  void unmap();

  [[nodiscard]] unsigned name() const { return name_; }
  [[nodiscard]] const std::array<int, 2>& size() const { return size_; }

 private:
  std::array<int, 2> size_;
  unsigned name_ = 0;
  cudaGraphicsResource* resource_ = nullptr;
  bool mapped_ = false;
};

}  // namespace burin::viewer
