// 3D arrays and texture objects, after the appendix on texture fetching in the CUDA programming guide.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>
#include <vector>

#include "tests/standin/gpu.h"
#include "tests/standin/ptx/syntax.h"

using namespace burin::standin;

struct cudaArray {
  std::array<int, 3> size;
  std::size_t bytes_each;
  std::vector<std::byte> texels;
};

namespace {

struct Texture {
  const cudaArray* array;
  cudaTextureDesc description;
};

/// A handle is its index plus one.
std::vector<std::optional<Texture>> textures;

float texel(const Texture& texture, const std::array<int, 3>& at) {
  const cudaArray& array = *texture.array;
  std::size_t index = 0;
  for (int axis = 2; axis >= 0; --axis) {
    // With coordinates that are not normalised, wrap and mirror act as clamp.
    const int inside = std::clamp(at[axis], 0, array.size[axis] - 1);
    if (inside != at[axis] && texture.description.addressMode[axis] == cudaAddressModeBorder) return 0;
    index = index * array.size[axis] + inside;
  }
  const std::byte* stored = &array.texels[index * array.bytes_each];
  const bool normalised = texture.description.readMode == cudaReadModeNormalizedFloat;
  if (array.bytes_each == 1) return static_cast<float>(*stored) / (normalised ? 255.0F : 1.0F);
  if (array.bytes_each == 2)
    return static_cast<float>(*reinterpret_cast<const std::uint16_t*>(stored)) / (normalised ? 65535.0F : 1.0F);
  return *reinterpret_cast<const float*>(stored);
}

int whole(float x) { return static_cast<int>(std::floor(std::fmin(std::fmax(x, -1e6F), 1e6F))); }

}  // namespace

float burin::standin::fetch(cudaTextureObject_t handle, float x, float y, float z, bool as_float) {
  if (handle - 1 >= textures.size() || !textures[handle - 1] || textures[handle - 1]->array == nullptr)
    throw ptx::Fault("a kernel reads a texture that does not exist");
  const Texture& texture = *textures[handle - 1];
  if (as_float != (texture.description.readMode == cudaReadModeNormalizedFloat || texture.array->bytes_each == 4))
    throw ptx::Fault("a kernel reads a texture as the wrong type");
  if (texture.description.filterMode == cudaFilterModePoint) return texel(texture, {whole(x), whole(y), whole(z)});

  const std::array<float, 3> shifted{x - 0.5F, y - 0.5F, z - 0.5F};
  std::array<int, 3> first{};
  std::array<float, 3> weight{};
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = whole(shifted[axis]);
    weight[axis] = static_cast<float>(whole(256 * (shifted[axis] - static_cast<float>(first[axis])) + 0.5F)) / 256;
  }
  const auto mix = [&](int axis, float a, float b) { return a + (b - a) * weight[axis]; };
  const auto row = [&](int dy, int dz) {
    return mix(0, texel(texture, {first[0], first[1] + dy, first[2] + dz}),
               texel(texture, {first[0] + 1, first[1] + dy, first[2] + dz}));
  };
  const float value = mix(2, mix(1, row(0, 0), row(1, 0)), mix(1, row(0, 1), row(1, 1)));
  return texture.array->bytes_each == 2 && settings().rounds_filtered ? std::round(value * 65535) / 65535 : value;
}

cudaError_t cudaMalloc3DArray(cudaArray_t* array, const cudaChannelFormatDesc* format, cudaExtent extent,
                              unsigned /*flags*/) {
  return call(__func__, [&] {
    const bool known = format->f == cudaChannelFormatKindFloat
                           ? format->x == 32
                           : format->f == cudaChannelFormatKindUnsigned && (format->x == 8 || format->x == 16);
    if (!known || format->y != 0) return cudaErrorInvalidChannelDescriptor;
    const auto [least, most] = std::minmax({extent.width, extent.height, extent.depth});
    if (least == 0 || most > static_cast<std::size_t>(settings().texture_side)) return cudaErrorInvalidValue;
    const std::size_t each = format->x / 8;
    const std::size_t bytes = extent.width * extent.height * extent.depth * each;
    if (bytes_in_use() + bytes > settings().memory) return cudaErrorMemoryAllocation;
    *array =
        new cudaArray{{static_cast<int>(extent.width), static_cast<int>(extent.height), static_cast<int>(extent.depth)},
                      each,
                      std::vector(bytes, std::byte{0x7F})};
    count_in_use(static_cast<std::ptrdiff_t>(bytes));
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaFreeArray(cudaArray_t array) {
  return call(__func__, [&] {
    if (array == nullptr) return cudaSuccess;
    finish_all();
    for (auto& texture : textures) {
      if (texture && texture->array == array) texture->array = nullptr;
    }
    count_in_use(-std::ssize(array->texels));
    --counts().live_objects;
    delete array;
    return cudaSuccess;
  });
}

/// From host memory to an array, in which case the extent is in elements.
cudaError_t cudaMemcpy3DAsync(const cudaMemcpy3DParms* copy, cudaStream_t stream) {
  return call(__func__, [&] {
    if (copy->kind != cudaMemcpyHostToDevice || in_arena(copy->srcPtr.ptr)) return cudaErrorInvalidMemcpyDirection;
    if (copy->dstArray == nullptr || copy->srcArray != nullptr || copy->dstPtr.ptr != nullptr)
      return cudaErrorInvalidValue;
    cudaArray& array = *copy->dstArray;
    const cudaExtent extent = copy->extent;
    const cudaPos to = copy->dstPos;
    const auto past = [&](std::size_t end, int axis) { return end > static_cast<std::size_t>(array.size[axis]); };
    if (past(to.x + extent.width, 0) || past(to.y + extent.height, 1) || past(to.z + extent.depth, 2) ||
        extent.height > copy->srcPtr.ysize)
      return cudaErrorInvalidValue;
    const std::size_t width = extent.width * array.bytes_each;
    if (width > copy->srcPtr.pitch) return cudaErrorInvalidPitchValue;
    std::vector<std::byte> staged(width * extent.height * extent.depth);
    for (std::size_t row = 0; row < extent.height * extent.depth; ++row) {
      const std::size_t source_row =
          (copy->srcPos.z + row / extent.height) * copy->srcPtr.ysize + copy->srcPos.y + row % extent.height;
      std::memcpy(&staged[row * width],
                  static_cast<std::byte*>(copy->srcPtr.ptr) + source_row * copy->srcPtr.pitch + copy->srcPos.x, width);
    }
    return enqueue(stream, [&array, staged = std::move(staged), extent, to, width] {
      for (std::size_t row = 0; row < extent.height * extent.depth; ++row) {
        const std::size_t first =
            ((to.z + row / extent.height) * array.size[1] + to.y + row % extent.height) * array.size[0] + to.x;
        std::memcpy(&array.texels[first * array.bytes_each], &staged[row * width], width);
      }
    });
  });
}

cudaError_t cudaCreateTextureObject(cudaTextureObject_t* texture, const cudaResourceDesc* resource,
                                    const cudaTextureDesc* description, const cudaResourceViewDesc* /*view*/) {
  return call(__func__, [&] {
    if (resource->resType != cudaResourceTypeArray || resource->res.array.array == nullptr ||
        description->normalizedCoords != 0)
      return cudaErrorInvalidValue;
    const bool is_float = resource->res.array.array->bytes_each == 4;
    const bool normalised = description->readMode == cudaReadModeNormalizedFloat;
    if (is_float && normalised) return cudaErrorInvalidNormSetting;
    if (description->filterMode == cudaFilterModeLinear && !is_float && !normalised)
      return cudaErrorInvalidFilterSetting;
    textures.emplace_back(Texture{resource->res.array.array, *description});
    *texture = textures.size();
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaDestroyTextureObject(cudaTextureObject_t texture) {
  return call(__func__, [&] {
    if (texture - 1 >= textures.size() || !textures[texture - 1]) return cudaErrorInvalidValue;
    textures[texture - 1].reset();
    --counts().live_objects;
    return cudaSuccess;
  });
}
