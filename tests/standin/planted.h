// Kernels with the faults that a first run on a GPU would find. planted.cu compiles them.
#pragma once

#include <burin/kernel.h>

#include <cstdint>

#include "cuda/runtime/patch.h"

namespace burin::standin {

struct Planted {
  static constexpr const char* name = "planted";
  enum class Act : std::uint8_t {
    write_own,
    write_first,
    read_next,
    read_counter,
    read_constant,
    take_a_number,
    misalign,
    overrun_the_stack,
    read_texture,
    read_texture_as_bytes,
    loop
  };
  Act act;
  int* words;
  unsigned long long texture = 0;
  float x = 0;

  BURIN_KERNEL_FN void operator()(int i) const;
};

/// It has a warp intrinsic, which the stand-in does not know.
struct Shuffle {
  static constexpr const char* name = "shuffle";
  int* words;

  BURIN_KERNEL_FN void operator()(int i) const;
};

/// Each thread writes its row's number to the scratch, and then reads row y · `stride` + `down`.
struct PassDown {
  static constexpr const char* name = "pass_down";
  static constexpr int scratch_planes = 1, max_halo = 1;
  int* words;
  int halo, down;
  bool waits;
  int stride = 1;

  BURIN_KERNEL_FN void operator()(Patch<float> patch) const;
};

/// A program's own stage, through the public for_each_pixel().
void turn_along_levels(const FlowImages& images);
/// The volume's value at each pixel's position, and 0 where there is no surface.
[[nodiscard]] std::vector<float> sample_at_hits(const FlowImages& images);

}  // namespace burin::standin
