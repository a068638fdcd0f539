#include "tests/standin/planted.h"

#include "cuda/runtime/atomic.h"
#include "cuda/runtime/instantiate.h"

namespace burin {
namespace standin {

BURIN_KERNEL_FN void Planted::operator()([[maybe_unused]] int i) const {
#ifdef __CUDA_ARCH__
  if (act == Act::write_own) words[i] = 1;
  if (act == Act::write_first) words[0] = i;
  if (act == Act::read_next) words[i] = words[i + 1];
  if (act == Act::read_counter) words[i + 1] = words[0] + atomic_add(words[0], 1);
  if (act == Act::read_constant) words[i + 2] = words[1] + atomic_add(words[0], 1);
  if (act == Act::take_a_number) words[atomic_add(words[255], 1)] = i;
  if (act == Act::misalign) *reinterpret_cast<int*>(reinterpret_cast<char*>(words) + to_int(x)) = 1;
  if (act == Act::overrun_the_stack) {
    volatile int few[4] = {};
    words[i] = few[to_int(x)];
  }
  if (act == Act::read_texture) words[i] = __float_as_int(tex3D<float>(texture, x, 0.5F, 0.5F));
  if (act == Act::read_texture_as_bytes) words[i] = tex3D<std::uint8_t>(texture, x, 0.5F, 0.5F);
  if (act == Act::loop) {
#pragma unroll 1
    for (int turn = 0; turn < words[i]; ++turn) atomic_add(words[255], 1);
  }
#endif
}

BURIN_KERNEL_FN void Shuffle::operator()([[maybe_unused]] int i) const {
#ifdef __CUDA_ARCH__
  words[i] = __shfl_xor_sync(~0U, i, 1);
#endif
}

BURIN_KERNEL_FN void PassDown::operator()(Patch<float> patch) const {
  patch.for_each(halo, [&](Row<float, true> row) { patch.scratch.store(row, to_float(row.y)); });
  if (waits) patch.barrier();
  patch.for_each(0, [&](Row<float, true> row) {
    words[row.y * 32 + row.x] = to_int(patch.scratch(row.x, row.y * stride + down));
  });
}

struct AlongLevels {
  BURIN_KERNEL_FN void operator()(const FlowImages& images, int x, int y) const {
    const int pixel = y * images.stride + x;
    images.direction[pixel] = -images.normal[images.plane + pixel];
    images.direction[images.plane + pixel] = images.normal[pixel];
  }
};

void turn_along_levels(const FlowImages& images) { for_each_pixel(images, AlongLevels{}); }

struct SampleAtHits {
  VolumeSampler volume;
  float* values;

  BURIN_KERNEL_FN void operator()(const FlowImages& images, int x, int y) const {
    if (has_surface_at(images, x, y))
      values[y * images.width + x] = volume.value(xyz_at(images, images.position, x, y));
  }
};

std::vector<float> sample_at_hits(const FlowImages& images) {
  const std::vector<float> zeros(images.width * images.height);
  float* values = copy_to_device(images, zeros);
  for_each_pixel(images, "sample_at_hits", SampleAtHits{volume_of_stage(images), values});
  return copy_to_host(images, values, zeros.size());
}

}  // namespace standin

BURIN_KERNEL(standin::Planted);
BURIN_KERNEL(standin::Shuffle);
BURIN_KERNEL(standin::PassDown);

}  // namespace burin
