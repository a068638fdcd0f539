// Plants each kind of fault that a first run on a GPU would find, and sees the stand-in catch it.
#include <gtest/gtest.h>

#include <algorithm>

#include "cuda/runtime/atomic.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/cuda_launch.h"

namespace burin::standin {
namespace {

class PlantedFault : public testing::Test {
 protected:
  ~PlantedFault() override { reset(); }

  /// Runs a body as a kernel, and gives the fault that it made.
  template <class Body>
  std::string run(int threads, const Body& body) {
    struct Kernel : Body {
      using Body::operator();
    };
    cudaLaunchConfig_t config{.gridDim = dim3(divide_up(threads, 4)), .blockDim = dim3(4), .stream = stream};
    EXPECT_EQ(cudaLaunchKernelEx(&config, over_list<Kernel>, Kernel{body}, Extent{threads}), cudaSuccess);
    const cudaError_t status = cudaStreamSynchronize(stream);
    EXPECT_EQ(status == cudaSuccess, first_fault().empty());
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
  Buffer<int> buffer{*device, 64};
  int* words = buffer.data();
  cudaTextureObject_t texture = 0;
};

TEST_F(PlantedFault, TheHostReadsADevicePointer) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(std::printf("%d", *static_cast<volatile int*>(words)), "");
}

TEST_F(PlantedFault, AKernelGetsAHostPointerOrOverruns) {
  std::vector<int> on_host(4);
  EXPECT_EQ(run(4, [to = on_host.data()](int i) { to[i] = 1; }), "a kernel touches host memory");
  EXPECT_EQ(run(64, [to = words](int i) { to[i] = 1; }), "");
  EXPECT_EQ(run(65, [to = words](int i) { to[i] = 1; }), "a kernel touches device memory that is not allocated");
}

TEST_F(PlantedFault, ThreadsRace) {
  const std::string race = "two threads race for one word";
  EXPECT_EQ(run(2, [to = words](int i) { to[0] = i; }), race);
  EXPECT_EQ(run(8, [to = words](int i) { to[i] = to[i + 1]; }), race);
  EXPECT_EQ(run(8, [to = words](int i) { to[i + 1] = to[0] + atomic_add(to[0], 1); }), race);
  EXPECT_EQ(run(8, [to = words](int i) { to[i + 2] = to[1] + atomic_add(to[0], 1); }), "");
}

TEST_F(PlantedFault, AKernelCountsOnTheOrderOfThreadsOrOnZeroedMemory) {
  EXPECT_NE(buffer.download()[0], 0);
  buffer.fill_bytes(0);
  EXPECT_EQ(run(63, [to = words](int i) { to[atomic_add(to[63], 1)] = i; }), "");
  const std::vector<int> order = buffer.download(63);
  EXPECT_FALSE(std::ranges::is_sorted(order, {}, [](int i) { return i / 4; }));
  EXPECT_FALSE(std::is_sorted(order.begin(), order.begin() + 4) &&
               std::is_sorted(order.begin() + 4, order.begin() + 8));
}

TEST_F(PlantedFault, ACopyHasTheWrongDirectionPitchOrExtent) {
  std::array<int, 128> host{};
  EXPECT_EQ(cudaMemcpyAsync(words, host.data(), 4, cudaMemcpyDeviceToHost, stream), cudaErrorInvalidMemcpyDirection);
  EXPECT_EQ(cudaMemcpyAsync(words, host.data(), 260, cudaMemcpyHostToDevice, stream), cudaErrorInvalidValue);
  EXPECT_EQ(cudaMemcpy2DAsync(host.data(), 32, words, 8, 32, 2, cudaMemcpyDeviceToHost, stream),
            cudaErrorInvalidPitchValue);
  EXPECT_EQ(cudaMemcpy2DAsync(host.data(), 32, words, 64, 32, 5, cudaMemcpyDeviceToHost, stream),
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
  const auto read = [&](float x) { return 255 * tex3D<float>(texture, x, 0.5F, 0.5F); };
  EXPECT_FLOAT_EQ(read(1.5F), 100);
  EXPECT_FLOAT_EQ(read(1), 50);
  EXPECT_FLOAT_EQ(read(1.5015F), 100);  // Under half of a 256th.
  EXPECT_FLOAT_EQ(read(9), 250);
  description.addressMode[0] = cudaAddressModeBorder;
  ASSERT_EQ(make_texture(description), cudaSuccess);
  EXPECT_FLOAT_EQ(read(4), 125);
  EXPECT_EQ(run(1, [handle = texture](int /*i*/) { tex3D<std::uint8_t>(handle, 0, 0, 0); }),
            "a kernel reads a texture as the wrong type");
}

TEST_F(PlantedFault, ALaunchIsPastTheLimits) {
  for (const auto& [grid, block] :
       {std::pair(dim3(1), dim3(1025)), {dim3(1, 65536), dim3(1)}, {dim3(0), dim3(32)}, {dim3(1), dim3(1, 1, 65)}}) {
    const cudaLaunchConfig_t config{.gridDim = grid, .blockDim = block, .stream = stream};
    EXPECT_EQ(cudaLaunchKernelEx(&config, over_list<NoOp>, NoOp{}, Extent{}), cudaErrorInvalidConfiguration);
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
