// For a program's own kernels. Compiled by nvcc, they run on either back end; by another compiler, on the CPU.
// docs/research.md has a tutorial.
#pragma once

#include <burin/error.h>
#include <burin/stages.h>

#include <cmath>
#include <span>
#include <string_view>
#include <type_traits>

/// Goes before each function that a kernel calls.
#ifdef __CUDACC__
#define BURIN_KERNEL_FN __host__ __device__
#else
#define BURIN_KERNEL_FN
#endif

namespace burin {

BURIN_KERNEL_FN inline Xyz operator+(Xyz a, Xyz b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
BURIN_KERNEL_FN inline Xyz operator-(Xyz a, Xyz b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
BURIN_KERNEL_FN inline Xyz operator*(Xyz a, float factor) { return {a.x * factor, a.y * factor, a.z * factor}; }
BURIN_KERNEL_FN inline float dot(Xyz a, Xyz b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
BURIN_KERNEL_FN inline Xyz cross(Xyz a, Xyz b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
/// Zero stays zero.
BURIN_KERNEL_FN inline Xyz normalize(Xyz a) { return a * (1 / ::sqrtf(dot(a, a) + 1e-30F)); }

/// Whether a pixel is in the picture, and shows a surface.
BURIN_KERNEL_FN inline bool has_surface_at(const FlowImages& images, int x, int y) {
  return x >= 0 && y >= 0 && x < images.width && y < images.height &&
         images.depth[y * images.stride + x] < no_surface_depth;
}

/// Three channels of one of the images, such as `images.normal`.
BURIN_KERNEL_FN inline Xyz xyz_at(const FlowImages& images, const float* channels, int x, int y) {
  const float* first = channels + (y * images.stride + x);
  return {first[0], first[images.plane], first[2 * images.plane]};
}

// These two turn directions.
BURIN_KERNEL_FN inline Xyz view_from_world(const StageCamera& camera, Xyz world) {
  return {dot(camera.right, world), dot(camera.down, world), dot(camera.forward, world)};
}
BURIN_KERNEL_FN inline Xyz world_from_view(const StageCamera& camera, Xyz view) {
  return camera.right * view.x + camera.down * view.y + camera.forward * view.z;
}

/// The side of a pixel at a depth.
BURIN_KERNEL_FN inline float pixel_side_mm(const StageCamera& camera, float depth) {
  return camera.pixel_at_eye + camera.pixel_per_depth * depth;
}

/// Where a world point is seen, in pixels, and its depth.
BURIN_KERNEL_FN inline Xyz pixel_from_world(const StageCamera& camera, Xyz world) {
  const Xyz seen = view_from_world(camera, world - camera.eye);
  const float side = pixel_side_mm(camera, seen.z);
  return {camera.middle_x + seen.x / side, camera.middle_y + seen.y / side, seen.z};
}

/// The edited, deformed volume on a grid, in the back end's memory. What is erased, cut or outside has the min value.
struct VolumeSampler {
  const float* values = nullptr;  ///< The first index runs fastest.
  int size[3] = {};
  Xyz origin;       ///< The centre of the first voxel.
  Xyz to_voxel[3];  ///< The rows of the matrix that takes a world direction to voxels.
  float voxel_mm = 1, min_value = 0;

  /// Trilinear, in the file's units.
  [[nodiscard]] BURIN_KERNEL_FN float value(Xyz world) const {
    std::int64_t first = 0, steps[3] = {1, size[0], std::int64_t{size[0]} * size[1]};
    float fractions[3] = {};
    for (int axis = 0; axis < 3; ++axis) {
      const float at = dot(to_voxel[axis], world - origin);
      const bool inside = at > -1e-3F && at < static_cast<float>(size[axis] - 1) + 1e-3F;
      if (!inside) return min_value;
      const int cell = static_cast<int>(at) < size[axis] - 1 ? static_cast<int>(at) : size[axis] - 2;
      first += cell * steps[axis];
      fractions[axis] = at - static_cast<float>(cell);
    }
    const auto between = [](float from, float to, float fraction) { return from + (to - from) * fraction; };
    const auto row = [&](std::int64_t at) { return between(values[at], values[at + 1], fractions[0]); };
    const auto slice = [&](std::int64_t at) { return between(row(at), row(at + steps[1]), fractions[1]); };
    return between(slice(first), slice(first + steps[2]), fractions[2]);
  }

  /// By central differences, along the world's axes, for each millimetre.
  [[nodiscard]] BURIN_KERNEL_FN Xyz gradient(Xyz world) const {
    const auto slope = [&](Xyz step) { return (value(world + step) - value(world - step)) / (2 * voxel_mm); };
    return {slope({voxel_mm, 0, 0}), slope({0, voxel_mm, 0}), slope({0, 0, voxel_mm})};
  }
};

// The rest is called on the host, within a stage. What it gives lasts until that stage returns.

/// The volume of the stage's surface, as it is drawn. The grid is the scan's, grown to hold a deformed volume. It takes
/// four bytes a voxel, and is filled again only after a change of the edits, cuts or warps.
[[nodiscard]] VolumeSampler volume_of_stage(const FlowImages& images);

/// Copies bytes to the back end's memory, or if `from` is null gives so many zeros there.
[[nodiscard]] void* copy_bytes_to_device(const FlowImages& images, const void* from, std::size_t bytes);
/// Waits for the kernels before it.
void copy_bytes_to_host(const FlowImages& images, void* to, const void* from, std::size_t bytes);

/// A copy that kernels can read and write.
template <class T>
[[nodiscard]] T* copy_to_device(const FlowImages& images, const std::vector<T>& items) {
  static_assert(std::is_trivially_copyable_v<T>);
  return static_cast<T*>(copy_bytes_to_device(images, items.data(), items.size() * sizeof(T)));
}

template <class T>
[[nodiscard]] std::vector<T> copy_to_host(const FlowImages& images, const T* items, std::size_t count) {
  static_assert(std::is_trivially_copyable_v<T>);
  std::vector<T> copy(count);
  copy_bytes_to_host(images, copy.data(), items, count * sizeof(T));
  return copy;
}

/// Gives the work within its lifetime an NVTX range, and an entry in Renderer::timings(). for_each_pixel() has one, so
/// this is for launches of your own on `images.stream`. Scopes do not nest, and hold no other call of this header.
class KernelScope {
 public:
  KernelScope(const FlowImages& images, std::string_view name);
  KernelScope(const KernelScope&) = delete;
  KernelScope& operator=(const KernelScope&) = delete;
  ~KernelScope();

 private:
  StageContext* context_;
};

#ifdef __CUDACC__
template <class Kernel>
__global__ void pixels_on_gpu(FlowImages images, Kernel kernel) {
  const int x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
  const int y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y);
  if (x < images.width && y < images.height) kernel(images, x, y);
}
#endif

/// Calls `kernel(images, x, y)` for each pixel, in any order. Profilers show it by this name.
template <class Kernel>
void for_each_pixel(const FlowImages& images, std::string_view name, const Kernel& kernel) {
  const KernelScope scope(images, name);
  if (images.backend == Backend::cpu) {
    return for_each_row(images.height, [&](int y) {
      for (int x = 0; x < images.width; ++x) kernel(images, x, y);
    });
  }
#ifdef __CUDACC__
  const dim3 blocks((images.width + 31) / 32, (images.height + 3) / 4);
  pixels_on_gpu<<<blocks, dim3(32, 4), 0, static_cast<cudaStream_t>(images.stream)>>>(images, kernel);
  if (const cudaError_t status = cudaGetLastError(); status != cudaSuccess) throw Error(cudaGetErrorString(status));
#else
  throw Error("this kernel was not compiled by nvcc, so it needs Backend::cpu");
#endif
}

template <class Kernel>
void for_each_pixel(const FlowImages& images, const Kernel& kernel) {
  for_each_pixel(images, "own_kernel", kernel);
}

}  // namespace burin
