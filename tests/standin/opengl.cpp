// Interop. While CUDA has a buffer mapped, it is mapped in OpenGL too, which then refuses to use it.
#include <epoxy/gl.h>
// The loader must come first.
#include <cuda_gl_interop.h>

#include <cstring>

#include "tests/standin/gpu.h"

using namespace burin::standin;

struct cudaGraphicsResource {
  GLuint buffer;
  GLint bytes;
  void* on_device = nullptr;
  void* in_opengl = nullptr;
};

namespace {

bool has_context() { return glGetString(GL_VERSION) != nullptr; }

GLint size_of(GLuint buffer) {
  GLint bytes = 0;
  if (glIsBuffer(buffer) == GL_FALSE) return 0;
  glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
  glGetBufferParameteriv(GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE, &bytes);
  return bytes;
}

}  // namespace

cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned /*room*/, cudaGLDeviceList /*which*/) {
  return call(__func__, [&] {
    *count = 1;
    devices[0] = 0;
    return has_context() ? cudaSuccess : cudaErrorInvalidGraphicsContext;
  });
}

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource, GLuint buffer, unsigned /*flags*/) {
  return call(__func__, [&] {
    if (!has_context()) return cudaErrorInvalidGraphicsContext;
    if (size_of(buffer) == 0) return cudaErrorInvalidValue;
    *resource = new cudaGraphicsResource{buffer, size_of(buffer)};
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource* resource) {
  return call(__func__, [&] {
    if (resource == nullptr) return cudaErrorInvalidResourceHandle;
    if (resource->on_device != nullptr) return cudaErrorAlreadyMapped;
    if (!has_context() || size_of(resource->buffer) != resource->bytes)
      fault("a buffer was changed or deleted while registered");
    delete resource;
    --counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsMapResources(int /*count*/, cudaGraphicsResource** resources, cudaStream_t /*stream*/) {
  return call(__func__, [&] {
    cudaGraphicsResource* resource = resources[0];
    if (!has_context()) return cudaErrorInvalidGraphicsContext;
    if (resource == nullptr || size_of(resource->buffer) != resource->bytes) return cudaErrorInvalidResourceHandle;
    if (resource->on_device != nullptr) return cudaErrorAlreadyMapped;
    resource->on_device = allocate(resource->bytes);  // At a new address each time, and with its contents discarded.
    if (resource->on_device == nullptr) return cudaErrorMemoryAllocation;
    resource->in_opengl = glMapBuffer(GL_COPY_WRITE_BUFFER, GL_WRITE_ONLY);
    return cudaSuccess;
  });
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** memory, std::size_t* bytes, cudaGraphicsResource* resource) {
  return call(__func__, [&] {
    if (resource == nullptr) return cudaErrorInvalidResourceHandle;
    *memory = resource->on_device;
    *bytes = resource->bytes;
    return resource->on_device == nullptr ? cudaErrorNotMapped : cudaSuccess;
  });
}

/// Only the work of the given stream is waited for.
cudaError_t cudaGraphicsUnmapResources(int /*count*/, cudaGraphicsResource** resources, cudaStream_t stream) {
  return call(__func__, [&] {
    cudaGraphicsResource* resource = resources[0];
    if (!has_context()) return cudaErrorInvalidGraphicsContext;
    if (resource == nullptr || resource->on_device == nullptr) return cudaErrorNotMapped;
    enqueue(stream, [resource] { std::memcpy(resource->in_opengl, resource->on_device, resource->bytes); });
    finish(stream);
    glBindBuffer(GL_COPY_WRITE_BUFFER, resource->buffer);
    glUnmapBuffer(GL_COPY_WRITE_BUFFER);
    release(resource->on_device);
    resource->on_device = nullptr;
    return cudaSuccess;
  });
}
