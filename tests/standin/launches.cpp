// The calls by which nvcc's objects register their kernels, and those that launch them, alone or in a graph.
#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <memory>
#include <optional>
#include <thread>

#include "tests/standin/gpu.h"
#include "tests/standin/ptx/execute.h"

namespace burin::standin {
namespace {

struct Kernel {
  std::string name;
  std::optional<ptx::Program> program;
  bool has_run = false;
};

/// By their functions on the host. They register before main(), and are reported after it.
std::map<const void*, Kernel>& kernels() {
  static auto* const all = new std::map<const void*, Kernel>;
  return *all;
}

/// The files that the build has kept, and those in the folder BURIN_PTX_FOLDER. The newest comes first.
const std::vector<ptx::Module>& modules() {
  static const std::vector<ptx::Module> all = [] {
    std::vector<std::filesystem::directory_entry> files;
    for (const char* folder : {BURIN_KEPT_PTX, static_cast<const char*>(std::getenv("BURIN_PTX_FOLDER"))}) {
      if (folder != nullptr) std::ranges::copy(std::filesystem::directory_iterator(folder), std::back_inserter(files));
    }
    std::erase_if(files, [](const auto& file) { return file.path().extension() != ".ptx"; });
    std::ranges::sort(files, std::greater(), [](const auto& file) { return file.last_write_time(); });
    std::vector<ptx::Module> read;
    for (const auto& file : files) {
      std::string text(file.file_size(), 0);
      std::ifstream(file.path()).read(text.data(), std::ssize(text));
      read.emplace_back(std::move(text));
    }
    return read;
  }();
  return all;
}

const ptx::Program& program_of(Kernel& kernel) {
  if (kernel.program) return *kernel.program;
  const auto module = std::ranges::find_if(modules(), [&](const ptx::Module& own) { return own.has(kernel.name); });
  if (module == modules().end()) throw ptx::Fault("no PTX was kept for " + kernel.name);
  return kernel.program.emplace(ptx::link(*module, kernel.name));
}

bool within_limits(const dim3& grid, const dim3& block) {
  const std::size_t threads = std::size_t{block.x} * block.y * block.z;
  return threads >= 1 && threads <= 1024 && block.z <= 64 && std::min({grid.x, grid.y, grid.z}) >= 1 &&
         grid.x < 1U << 31U && std::max(grid.y, grid.z) <= 65535;
}

void run(Kernel& kernel, const dim3& grid, const dim3& block, const std::vector<std::byte>& parameters) {
  std::this_thread::sleep_for(std::chrono::milliseconds(std::exchange(settings().compile_ms, 0)));
  if (settings().watchdog-- == 0) return fault("the watchdog stops a kernel", cudaErrorLaunchTimeout);
  kernel.has_run = true;
  std::mt19937 random(settings().seed++);
  try {
    counts().between_events.back() += ptx::execute(program_of(kernel), grid, block, parameters, random);
  } catch (const ptx::Fault& error) {
    fault(error.what());
  }
}

cudaError_t submit(cudaStream_t stream, const std::function<void()>& work) {
  ++counts().submissions;
  return has_device() ? enqueue(stream, work) : cudaErrorInvalidResourceHandle;
}

struct Configuration {
  dim3 grid, block;
  std::size_t shared_bytes;
  cudaStream_t stream;
};
thread_local Configuration pushed;

/// Checks a launch and copies its parameters. `work` is left empty if it is refused.
cudaError_t prepare_launch(const cudaKernelNodeParams& launch, std::function<void()>& work) {
  if (!kernels().contains(launch.func)) return cudaErrorInvalidDeviceFunction;
  if (!within_limits(launch.gridDim, launch.blockDim)) return cudaErrorInvalidConfiguration;
  Kernel& kernel = kernels().at(launch.func);
  std::vector<std::byte> parameters;
  try {
    for (std::size_t i = 0; const auto& [offset, bytes] : program_of(kernel).parameters) {
      parameters.resize(offset + bytes);
      std::memcpy(&parameters[offset], launch.kernelParams[i++], bytes);
    }
  } catch (const ptx::Fault& error) {
    fault(error.what(), cudaErrorInvalidPtx);
    return cudaErrorInvalidPtx;
  }
  if (parameters.size() > 4096) return cudaErrorInvalidValue;
  work = [&kernel, grid = launch.gridDim, block = launch.blockDim, parameters] {
    run(kernel, grid, block, parameters);
  };
  return cudaSuccess;
}

}  // namespace

std::vector<std::string> kernels_not_run() {
  std::vector<std::string> names;
  for (const auto& [function, kernel] : kernels()) {
    if (!kernel.has_run) names.push_back(kernel.name);
  }
  return names;
}

}  // namespace burin::standin

using namespace burin::standin;

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
void** __cudaRegisterFatBinary(void* binary) { return static_cast<void**>(binary); }
void __cudaRegisterFatBinaryEnd(void** /*binary*/) {}
void __cudaUnregisterFatBinary(void** /*binary*/) {}
void __cudaRegisterFunction(void** /*binary*/, const char* function, char* /*unused*/, const char* name, ...) {
  kernels()[function].name = name;
}
unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, cudaStream_t stream) {
  pushed = {grid, block, shared_bytes, stream};
  return 0;
}
cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes, cudaStream_t* stream) {
  std::tie(*grid, *block, *shared_bytes, *stream) =
      std::tie(pushed.grid, pushed.block, pushed.shared_bytes, pushed.stream);
  return cudaSuccess;
}
cudaError_t __cudaGetKernel(const void** kernel, const void* function) {
  *kernel = function;
  return cudaSuccess;
}
cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments, std::size_t shared_bytes,
                               cudaStream_t stream) {
  return cudaLaunchKernel(kernel, grid, block, arguments, shared_bytes, stream);
}
}
// NOLINTEND(bugprone-reserved-identifier)

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments,
                             std::size_t /*shared_bytes*/, cudaStream_t stream) {
  return call(__func__, [&] {
    std::function<void()> work;
    const cudaError_t status = prepare_launch({const_cast<void*>(function), grid, block, 0, arguments, nullptr}, work);
    return work ? submit(stream, work) : status;
  });
}

struct CUgraphNode_st {
  const void* function;
  std::size_t index;
  std::function<void()> work;
};

/// Only a chain, since nodes that do not depend on one another could run at once.
struct CUgraph_st {
  std::vector<std::unique_ptr<CUgraphNode_st>> nodes;
};

struct CUgraphExec_st {
  std::vector<CUgraphNode_st> nodes;
};

cudaError_t cudaGraphCreate(cudaGraph_t* graph, unsigned /*flags*/) {
  return call(__func__, [&] {
    *graph = new CUgraph_st;
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphAddKernelNode(cudaGraphNode_t* node, cudaGraph_t graph, const cudaGraphNode_t* before,
                                   std::size_t count, const cudaKernelNodeParams* launch) {
  return call(__func__, [&] {
    if (!graph->nodes.empty() && (count != 1 || *before != graph->nodes.back().get())) return cudaErrorInvalidValue;
    *node = graph->nodes.emplace_back(new CUgraphNode_st{launch->func, graph->nodes.size(), {}}).get();
    return prepare_launch(*launch, (*node)->work);
  });
}

cudaError_t cudaGraphInstantiate(cudaGraphExec_t* executable, cudaGraph_t graph, unsigned long long /*flags*/) {
  return call(__func__, [&] {
    *executable = new CUgraphExec_st;
    for (const auto& node : graph->nodes) (*executable)->nodes.push_back(*node);
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphExecKernelNodeSetParams(cudaGraphExec_t executable, cudaGraphNode_t node,
                                             const cudaKernelNodeParams* launch) {
  return call(__func__, [&] {
    return launch->func == node->function ? prepare_launch(*launch, executable->nodes.at(node->index).work)
                                          : cudaErrorInvalidValue;
  });
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t executable, cudaStream_t stream) {
  return call(__func__, [&] {
    for (const CUgraphNode_st& node : executable->nodes) {
      if (const cudaError_t status = submit(stream, node.work); status != cudaSuccess) return status;
    }
    return cudaSuccess;
  });
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  return call(__func__, [&] {
    delete graph;
    --counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t executable) {
  return call(__func__, [&] {
    delete executable;
    --counts().live_objects;
    return cudaSuccess;
  });
}
