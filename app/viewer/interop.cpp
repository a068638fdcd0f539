#include "app/viewer/interop.h"

#include <burin/error.h>
#include <epoxy/gl.h>

#ifdef BURIN_WITH_CUDA
#include <cuda_gl_interop.h>

#include "cuda/runtime/cuda_check.h"

namespace burin::viewer {

int gpu_of_opengl() {
  unsigned count = 0;
  int gpu = 0;
  check_cuda(cudaGLGetDevices(&count, &gpu, 1, cudaGLDeviceListAll), "asking which GPU OpenGL is on");
  if (count == 0) throw Error("OpenGL is not on a CUDA GPU");
  return gpu;
}

void use_gpu(int gpu) noexcept { cudaSetDevice(gpu); }  // A failure shows in the next checked call.

SharedBuffer::SharedBuffer(const std::array<int, 2>& size) : size_(size) {
  glGenBuffers(1, &name_);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, name_);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, GLsizeiptr{4} * size[0] * size[1], nullptr, GL_STREAM_DRAW);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  const cudaError_t status = cudaGraphicsGLRegisterBuffer(&resource_, name_, cudaGraphicsRegisterFlagsWriteDiscard);
  if (status != cudaSuccess) glDeleteBuffers(1, &name_);
  check_cuda(status, "sharing a buffer with OpenGL");
}

SharedBuffer::~SharedBuffer() {
  if (mapped_) cudaGraphicsUnmapResources(1, &resource_, nullptr);
  cudaGraphicsUnregisterResource(resource_);
  glDeleteBuffers(1, &name_);
}

int* SharedBuffer::map() {
  check_cuda(cudaGraphicsMapResources(1, &resource_, nullptr), "mapping OpenGL's buffer");
  mapped_ = true;
  // Mapping orders OpenGL's work before that of its own stream alone, and the renderer has another.
  check_cuda(cudaStreamSynchronize(nullptr), "waiting for OpenGL");
  void* pixels = nullptr;
  std::size_t bytes = 0;
  check_cuda(cudaGraphicsResourceGetMappedPointer(&pixels, &bytes, resource_), "mapping OpenGL's buffer");
  return static_cast<int*>(pixels);
}

void SharedBuffer::unmap() {
  check_cuda(cudaGraphicsUnmapResources(1, &resource_, nullptr), "giving the buffer back to OpenGL");
  mapped_ = false;
}

}  // namespace burin::viewer

#else

namespace burin::viewer {

int gpu_of_opengl() { throw Error("this build has no CUDA back end"); }
void use_gpu(int /*gpu*/) noexcept {}
SharedBuffer::SharedBuffer(const std::array<int, 2>& size) : size_(size) { static_cast<void>(gpu_of_opengl()); }
SharedBuffer::~SharedBuffer() { glDeleteBuffers(1, &name_); }
int* SharedBuffer::map() { return nullptr; }
void SharedBuffer::unmap() {}

}  // namespace burin::viewer

#endif
