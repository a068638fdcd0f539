#include "cuda/runtime/launch_queue.h"

#include <nvtx3/nvToolsExt.h>

#include <algorithm>
#include <utility>

#include "cuda/runtime/cuda_check.h"

namespace burin {
namespace {

dim3 dim3_of(const Int3& size) {
  return {static_cast<unsigned>(size.x), static_cast<unsigned>(size.y), static_cast<unsigned>(size.z)};
}

void launch_alone(GpuLaunch& launch, cudaStream_t stream) {
  void* parameter = launch.parameter.data();
  nvtxRangePushA(launch.name);
  const cudaError_t status =
      cudaLaunchKernel(launch.function, dim3_of(launch.grid), dim3_of(launch.block), &parameter, 0, stream);
  nvtxRangePop();
  check_cuda(status, launch.name);
}

template <class Use>
void as_node(GpuLaunch& launch, const Use& use) {
  void* parameter = launch.parameter.data();
  const cudaKernelNodeParams node{
      const_cast<void*>(launch.function), dim3_of(launch.grid), dim3_of(launch.block), 0, &parameter, nullptr};
  check_cuda(use(&node), launch.name);
}

}  // namespace

/// A chain of kernels.
class LaunchQueue::Graph {
 public:
  explicit Graph(std::vector<GpuLaunch>& launches) {
    cudaGraph_t graph = nullptr;
    check_cuda(cudaGraphCreate(&graph, 0), "making a graph");
    graph_.reset(graph);
    for (GpuLaunch& launch : launches) {
      cudaGraphNode_t node = nullptr;
      as_node(launch, [&](const cudaKernelNodeParams* own) {
        return cudaGraphAddKernelNode(&node, graph, nodes_.empty() ? nullptr : &nodes_.back(), nodes_.empty() ? 0 : 1,
                                      own);
      });
      nodes_.push_back(node);
    }
    cudaGraphExec_t executable = nullptr;
    check_cuda(cudaGraphInstantiate(&executable, graph, 0), "making a graph");
    executable_.reset(executable);
    held_ = launches;
  }

  void replay(std::vector<GpuLaunch>& launches, cudaStream_t stream) {
    for (std::size_t i = 0; i < launches.size(); ++i) {
      if (launches[i].parameter == held_[i].parameter) continue;  // The grid follows from that.
      as_node(launches[i], [&](const cudaKernelNodeParams* own) {
        return cudaGraphExecKernelNodeSetParams(executable_.get(), nodes_[i], own);
      });
      held_[i] = std::move(launches[i]);
    }
    check_cuda(cudaGraphLaunch(executable_.get(), stream), "launching a graph");
  }

 private:
  std::unique_ptr<CUgraph_st, cudaError_t (*)(cudaGraph_t)> graph_{nullptr, cudaGraphDestroy};
  std::unique_ptr<CUgraphExec_st, cudaError_t (*)(cudaGraphExec_t)> executable_{nullptr, cudaGraphExecDestroy};
  std::vector<cudaGraphNode_t> nodes_;
  std::vector<GpuLaunch> held_;
};

LaunchQueue::LaunchQueue() = default;
LaunchQueue::~LaunchQueue() = default;

void LaunchQueue::flush(cudaStream_t stream) {
  constexpr std::size_t min_launches = 4, max_graphs = 64;
  std::vector<GpuLaunch> launches = std::exchange(waiting_, {});
  if (launches.size() >= min_launches) {
    std::vector<const void*> run(launches.size());
    std::ranges::transform(launches, run.begin(), &GpuLaunch::function);
    if (graphs_.size() == max_graphs && !graphs_.contains(run)) graphs_.clear();
    if (const auto [found, is_new] = graphs_.try_emplace(std::move(run)); !is_new) {
      if (!found->second) found->second = std::make_unique<Graph>(launches);
      return found->second->replay(launches, stream);
    }
  }
  for (GpuLaunch& launch : launches) launch_alone(launch, stream);
}

}  // namespace burin
