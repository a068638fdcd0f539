#include "cuda/runtime/cuda_voxels.h"

#include <burin/error.h>
#include <fmt/core.h>

#include "cuda/runtime/cuda_check.h"

namespace burin {
namespace {

struct VoxelArray {
  cudaStream_t stream;
  cudaArray_t array = nullptr;
  cudaTextureObject_t exact = 0, filtered = 0;

  explicit VoxelArray(cudaStream_t on) : stream(on) {}
  VoxelArray(const VoxelArray&) = delete;
  VoxelArray& operator=(const VoxelArray&) = delete;
  ~VoxelArray() {
    cudaStreamSynchronize(stream);  // Kernels may still be reading.
    if (exact != 0) cudaDestroyTextureObject(exact);
    if (filtered != 0) cudaDestroyTextureObject(filtered);
    cudaFreeArray(array);
  }
};

void check_fits(const VoxelView& voxels, int gpu) {
  const auto limit = [gpu](cudaDeviceAttr attribute) {
    int value = 0;
    check_cuda(cudaDeviceGetAttribute(&value, attribute, gpu), "asking for the texture limits");
    return value;
  };
  const Int3 size = voxels.size;
  const Int3 most{limit(cudaDevAttrMaxTexture3DWidth), limit(cudaDevAttrMaxTexture3DHeight),
                  limit(cudaDevAttrMaxTexture3DDepth)};
  if (size.x > most.x || size.y > most.y || size.z > most.z) {
    throw OutOfDeviceMemory(fmt::format("the volume is {}×{}×{} voxels, and the GPU's textures end at {}×{}×{}", size.x,
                                        size.y, size.z, most.x, most.y, most.z));
  }
  std::size_t free = 0;
  std::size_t total = 0;
  check_cuda(cudaMemGetInfo(&free, &total), "asking for the free memory");
  // The coarse copy, its scratch space and the skipping data take under two bytes for each voxel.
  const std::size_t needed = voxels.bytes() + 2 * voxels.count();
  if (needed > free) {
    throw OutOfDeviceMemory(fmt::format("the volume needs {:.1f} MiB, and the GPU has {:.1f} MiB free",
                                        static_cast<double>(needed) / 0x1p20, static_cast<double>(free) / 0x1p20));
  }
}

cudaTextureObject_t make_texture(cudaArray_t array, cudaTextureFilterMode filter, cudaTextureReadMode read) {
  cudaResourceDesc resource{};
  resource.resType = cudaResourceTypeArray;
  resource.res.array.array = array;
  cudaTextureDesc description{};
  for (cudaTextureAddressMode& mode : description.addressMode) mode = cudaAddressModeClamp;
  description.filterMode = filter;
  description.readMode = read;
  cudaTextureObject_t texture = 0;
  check_cuda(cudaCreateTextureObject(&texture, &resource, &description, nullptr), "making the volume's texture");
  return texture;
}

}  // namespace

PlacedVoxels place_in_texture(const VoxelView& on_host, int gpu, cudaStream_t stream) {
  check_fits(on_host, gpu);
  const bool is_float = on_host.storage == Storage::float32;
  const int bytes = bytes_of(on_host.storage);
  const cudaChannelFormatDesc format{8 * bytes, 0, 0, 0,
                                     is_float ? cudaChannelFormatKindFloat : cudaChannelFormatKindUnsigned};
  const auto size = vec_cast<std::size_t>(on_host.size);
  const cudaExtent extent{size.x, size.y, size.z};  // In elements, because an array takes part.

  auto owner = std::make_shared<VoxelArray>(stream);
  check_cuda(cudaMalloc3DArray(&owner->array, &format, extent, 0), "allocating the volume");
  cudaMemcpy3DParms copy{};
  copy.srcPtr = {const_cast<std::byte*>(on_host.data), size.x * bytes, size.x, size.y};
  copy.dstArray = owner->array;
  copy.extent = extent;
  copy.kind = cudaMemcpyHostToDevice;
  check_cuda(cudaMemcpy3DAsync(&copy, stream), "uploading the volume");
  check_cuda(cudaStreamSynchronize(stream), "uploading the volume");
  owner->exact = make_texture(owner->array, cudaFilterModePoint, cudaReadModeElementType);
  owner->filtered = make_texture(owner->array, cudaFilterModeLinear,
                                 is_float ? cudaReadModeElementType : cudaReadModeNormalizedFloat);

  VoxelView view = on_host;
  view.data = nullptr;
  view.exact_texture = owner->exact;
  view.filtered_texture = owner->filtered;
  return {view, owner};
}

}  // namespace burin
