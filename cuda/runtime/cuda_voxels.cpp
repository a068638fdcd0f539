#include "cuda/runtime/cuda_voxels.h"

#include <burin/error.h>
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <span>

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
    throw DeviceFailure(fmt::format("the volume is {}×{}×{} voxels, and the GPU's textures end at {}×{}×{}", size.x,
                                    size.y, size.z, most.x, most.y, most.z));
  }
  std::size_t free = 0;
  std::size_t total = 0;
  check_cuda(cudaMemGetInfo(&free, &total), "asking for the free memory");
  // The coarse copy, its scratch space and the skipping data take under two bytes for each voxel.
  const std::size_t needed = voxels.bytes() + 2 * voxels.count();
  if (needed > free) {
    throw DeviceFailure(fmt::format("the volume needs {:.1f} MiB, and the GPU has {:.1f} MiB free",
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

void copy_slices(const void* from, const VoxelView& voxels, int first, int count, cudaArray_t array,
                 cudaStream_t stream) {
  const auto size = vec_cast<std::size_t>(voxels.size);
  cudaMemcpy3DParms copy{};
  copy.srcPtr = {const_cast<void*>(from), size.x * bytes_of(voxels.storage), size.x, size.y};
  copy.dstArray = array;
  copy.dstPos = {0, 0, static_cast<std::size_t>(first)};
  copy.extent = {size.x, size.y, static_cast<std::size_t>(count)};  // In elements, because an array takes part.
  copy.kind = cudaMemcpyHostToDevice;
  check_cuda(cudaMemcpy3DAsync(&copy, stream), "uploading the volume");
  check_cuda(cudaStreamSynchronize(stream), "uploading the volume");
}

/// Hardware may round a filtered 16-bit read to a whole stored value. So the values are spread over all 16 bits, by a
/// power of two, which loses nothing.
void upload_spread(VoxelView& voxels, cudaArray_t array, cudaStream_t stream) {
  const std::span stored(reinterpret_cast<const std::uint16_t*>(voxels.data), voxels.count());
  const auto [low, high] = std::ranges::minmax(stored);
  const int factor = 1 << min(std::countl_zero(static_cast<std::uint16_t>(high - low)), 15);
  const std::size_t slice = voxels.count() / voxels.size.z;
  const int at_once = static_cast<int>(max<std::size_t>((1U << 22U) / slice, 1));
  std::vector<std::uint16_t> spread;
  for (int z = 0; z < voxels.size.z; z += at_once) {
    const int count = min(at_once, voxels.size.z - z);
    spread.resize(count * slice);
    std::ranges::transform(stored.subspan(z * slice, spread.size()), spread.begin(), [factor, least = low](int value) {
      return static_cast<std::uint16_t>((value - least) * factor);
    });
    copy_slices(spread.data(), voxels, z, count, array, stream);
  }
  voxels.offset += to_float(low) * voxels.scale;
  voxels.scale /= to_float(factor);
}

}  // namespace

PlacedVoxels place_in_texture(const VoxelView& on_host, int gpu, cudaStream_t stream) {
  check_fits(on_host, gpu);
  const bool is_float = on_host.storage == Storage::float32;
  const int bytes = bytes_of(on_host.storage);
  const cudaChannelFormatDesc format{8 * bytes, 0, 0, 0,
                                     is_float ? cudaChannelFormatKindFloat : cudaChannelFormatKindUnsigned};
  const auto size = vec_cast<std::size_t>(on_host.size);

  auto owner = std::make_shared<VoxelArray>(stream);
  check_cuda(cudaMalloc3DArray(&owner->array, &format, {size.x, size.y, size.z}, 0), "allocating the volume");
  VoxelView view = on_host;
  if (on_host.storage == Storage::uint16) {
    upload_spread(view, owner->array, stream);
  } else {
    copy_slices(on_host.data, on_host, 0, on_host.size.z, owner->array, stream);
  }
  const cudaTextureReadMode read = is_float ? cudaReadModeElementType : cudaReadModeNormalizedFloat;
  owner->exact = make_texture(owner->array, cudaFilterModePoint, read);
  owner->filtered = make_texture(owner->array, cudaFilterModeLinear, read);

  view.data = nullptr;
  view.exact_texture = owner->exact;
  view.filtered_texture = owner->filtered;
  return {view, owner};
}

}  // namespace burin
