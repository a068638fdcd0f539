// Plants each kind of fault that a first run on a GPU would find, and sees the stand-in catch it.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/cuda_device.h"
#include "tests/standin/gpu.h"
#include "tests/standin/planted.h"

namespace burin::standin {
namespace {

using Act = Planted::Act;

class PlantedFault : public testing::Test {
 protected:
  ~PlantedFault() override { reset(); }

  /// Runs a kernel, and gives the fault that it made.
  template <class Kernel>
  std::string run(int threads, const Kernel& kernel, int rows = 1) {
    try {
      run_on_gpu(*device, {threads, rows}, kernel);
      device->synchronize();
      EXPECT_EQ(first_fault(), "");
    } catch (const DeviceFailure&) {
      EXPECT_NE(first_fault(), "");
    }
    std::string made = first_fault();
    reset();
    return made;
  }

  /// The texels 0, 100, 200 and 250 along x.
  cudaError_t make_texture(const cudaTextureDesc& description) {
    std::array<std::uint8_t, 4> texels{0, 100, 200, 250};
    const cudaChannelFormatDesc format{8, 0, 0, 0, cudaChannelFormatKindUnsigned};
    cudaResourceDesc resource{.resType = cudaResourceTypeArray};
    cudaMalloc3DArray(&resource.res.array.array, &format, {4, 1, 1}, 0);
    const cudaMemcpy3DParms copy{.srcPtr = {texels.data(), 4, 4, 1},
                                 .dstArray = resource.res.array.array,
                                 .extent = {4, 1, 1},
                                 .kind = cudaMemcpyHostToDevice};
    cudaMemcpy3DAsync(&copy, stream);
    cudaStreamSynchronize(stream);
    return cudaCreateTextureObject(&texture, &resource, &description, nullptr);
  }

  std::unique_ptr<Device> device = open_cuda_device();
  cudaStream_t stream = stream_of(*device);
  Buffer<int> buffer{*device, 256};
  int* words = buffer.data();
  cudaTextureObject_t texture = 0;
};

TEST_F(PlantedFault, TheHostReadsADevicePointer) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(std::printf("%d", *static_cast<volatile int*>(words)), "");
}

TEST_F(PlantedFault, AKernelGetsAHostPointerOrOverruns) {
  std::vector<int> on_host(4);
  EXPECT_EQ(run(4, Planted{Act::write_own, on_host.data()}), "a kernel touches host memory");
  EXPECT_EQ(run(256, Planted{Act::write_own, words}), "");
  EXPECT_EQ(run(257, Planted{Act::write_own, words}), "a kernel touches device memory that is not allocated");
  EXPECT_EQ(run(1, Planted{Act::misalign, words, 0, 2}), "a kernel uses a misaligned address");
  EXPECT_EQ(run(1, Planted{Act::overrun_the_stack, words, 0, 3}), "");
  EXPECT_EQ(run(1, Planted{Act::overrun_the_stack, words, 0, 40}),
            "a kernel touches what is not its parameters or its local memory");
}

TEST_F(PlantedFault, AnInstructionIsUnknown) {
  EXPECT_EQ(run(32, Shuffle{words}), "the PTX has an unknown instruction, shfl.sync.bfly.b32");
}

TEST_F(PlantedFault, ThreadsRace) {
  const std::string race = "two threads race for one word";
  EXPECT_EQ(run(2, Planted{Act::write_first, words}), race);
  EXPECT_EQ(run(8, Planted{Act::read_next, words}), race);
  EXPECT_EQ(run(8, Planted{Act::read_counter, words}), race);
  EXPECT_EQ(run(8, Planted{Act::read_constant, words}), "");
}

TEST_F(PlantedFault, SharedMemoryIsReadTooEarlyOrOutsideWhatWasWritten) {
  EXPECT_EQ(run(32, PassDown{words, 1, 1, true}, 8), "");
  const std::vector<int> read = buffer.download();
  for (int i = 0; i < 256; ++i) ASSERT_EQ(read[i], i / 32 + 1);
  EXPECT_EQ(run(32, PassDown{words, 0, -1, true}, 8), "a kernel reads shared memory that it has not written");
  EXPECT_EQ(run(32, PassDown{words, 1, -2, true}, 8), "a kernel overruns its shared memory");
  // Without the barrier, a warp reads what a later one has yet to write, or what an earlier one has just written.
  EXPECT_EQ(run(32, PassDown{words, 1, 0, false}, 8), "a kernel reads shared memory that it has not written");
  EXPECT_EQ(run(32, PassDown{words, 0, 0, true, 0}, 8), "");
  EXPECT_EQ(run(32, PassDown{words, 0, 0, false, 0}, 8), "two threads race for one word");
}

TEST_F(PlantedFault, AKernelCountsOnTheOrderOfThreadsOrOnZeroedMemory) {
  EXPECT_NE(buffer.download()[0], 0);
  buffer.fill_bytes(0);
  EXPECT_EQ(run(255, Planted{Act::take_a_number, words}), "");
  const std::vector<int> order = buffer.download(255);
  EXPECT_FALSE(std::ranges::is_sorted(order, {}, [](int i) { return i / 32; }));
  EXPECT_FALSE(std::is_sorted(order.begin(), order.begin() + 31));
}

TEST_F(PlantedFault, OneThreadLoopsWhileItsWarpWaits) {
  const auto work_of_turns = [&](int lanes, int turns) {
    std::vector<int> each(256);
    std::fill_n(each.begin(), lanes, turns);
    buffer.upload(each);
    device->synchronize();
    counts().between_events = {{}};
    EXPECT_EQ(run(64, Planted{Act::loop, words}), "");
    return counts().between_events.back();
  };
  const Work one = work_of_turns(1, 1000);
  const Work all = work_of_turns(64, 1000);
  const std::int64_t of_1000_turns = work_of_turns(1, 2000).serial_instructions - one.serial_instructions;
  EXPECT_EQ(of_1000_turns % 1000, 0);
  EXPECT_GE(of_1000_turns, 4000);  // An atomic, an addition, a test and a branch.
  EXPECT_EQ(all.serial_instructions, one.serial_instructions);
  EXPECT_NEAR(all.warp_instructions - one.warp_instructions, of_1000_turns, 30);
  EXPECT_LT(one.thread_instructions, 3 * one.warp_instructions);
  EXPECT_EQ(all.thread_instructions, 32 * all.warp_instructions);
}

TEST_F(PlantedFault, ACopyHasTheWrongDirectionPitchOrExtent) {
  std::array<int, 512> host{};
  EXPECT_EQ(cudaMemcpyAsync(words, host.data(), 4, cudaMemcpyDeviceToHost, stream), cudaErrorInvalidMemcpyDirection);
  EXPECT_EQ(cudaMemcpyAsync(words, host.data(), 1028, cudaMemcpyHostToDevice, stream), cudaErrorInvalidValue);
  EXPECT_EQ(cudaMemcpy2DAsync(host.data(), 32, words, 8, 32, 2, cudaMemcpyDeviceToHost, stream),
            cudaErrorInvalidPitchValue);
  EXPECT_EQ(cudaMemcpy2DAsync(host.data(), 32, words, 256, 32, 5, cudaMemcpyDeviceToHost, stream),
            cudaErrorInvalidValue);

  const cudaChannelFormatDesc format{32, 0, 0, 0, cudaChannelFormatKindFloat};
  cudaMemcpy3DParms copy{
      .srcPtr = {host.data(), 16, 4, 4}, .extent = {4 * sizeof(float), 4, 4}, .kind = cudaMemcpyHostToDevice};
  ASSERT_EQ(cudaMalloc3DArray(&copy.dstArray, &format, {4, 4, 4}, 0), cudaSuccess);
  EXPECT_EQ(cudaMemcpy3DAsync(&copy, stream), cudaErrorInvalidValue);  // Bytes, where elements are due.
  copy.extent.width = 4;
  EXPECT_EQ(cudaMemcpy3DAsync(&copy, stream), cudaSuccess);
  EXPECT_EQ(cudaFreeArray(copy.dstArray), cudaSuccess);
}

TEST_F(PlantedFault, ATextureIsReadWithoutTheHalfTexelOrForPrecision) {
  cudaTextureDesc description{.addressMode = {cudaAddressModeClamp, cudaAddressModeClamp, cudaAddressModeClamp},
                              .filterMode = cudaFilterModeLinear};
  EXPECT_EQ(make_texture(description), cudaErrorInvalidFilterSetting);
  description.readMode = cudaReadModeNormalizedFloat;
  ASSERT_EQ(make_texture(description), cudaSuccess);
  const auto read = [&](float x) {
    run(1, Planted{Act::read_texture, words, texture, x});
    return 255 * std::bit_cast<float>(buffer.download(1)[0]);
  };
  EXPECT_FLOAT_EQ(read(1.5F), 100);
  EXPECT_FLOAT_EQ(read(1), 50);
  EXPECT_FLOAT_EQ(read(1.5015F), 100);  // Under half of a 256th.
  EXPECT_FLOAT_EQ(read(9), 250);
  description.addressMode[0] = cudaAddressModeBorder;
  ASSERT_EQ(make_texture(description), cudaSuccess);
  EXPECT_FLOAT_EQ(read(4), 125);
  EXPECT_EQ(run(1, Planted{Act::read_texture_as_bytes, words, texture}), "a kernel reads a texture as the wrong type");
}

TEST_F(PlantedFault, ALaunchIsPastTheLimits) {
  FlowImages images{};
  images.backend = Backend::cuda;
  images.stream = stream;
  for (const auto& [width, height] : {std::pair(1, 4 * 65536), {0, 1}}) {
    std::tie(images.width, images.height) = std::pair(width, height);
    EXPECT_THROW(turn_along_levels(images), Error);
  }
}

TEST_F(PlantedFault, ATimerIsReadWithoutWaiting) {
  cudaEvent_t event = nullptr;
  float ms = 0;
  cudaEventCreate(&event);
  cudaEventRecord(event, stream);
  EXPECT_EQ(cudaEventElapsedTime(&ms, event, event), cudaErrorNotReady);
  cudaEventSynchronize(event);
  EXPECT_EQ(cudaEventElapsedTime(&ms, event, event), cudaSuccess);
  cudaEventDestroy(event);
}

}  // namespace
}  // namespace burin::standin
