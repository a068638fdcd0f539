// Holds launches back until something needs their results, and then submits them together.
//
// A run of kernels that has come before is replayed as a CUDA graph, with its new parameters. So a steady frame costs
// the driver one launch for each time that the host waits.
#pragma once

#include <cuda_runtime_api.h>

#include <map>

#include "cuda/runtime/cuda_device.h"

namespace burin {

class LaunchQueue {
 public:
  LaunchQueue();
  LaunchQueue(const LaunchQueue&) = delete;
  LaunchQueue& operator=(const LaunchQueue&) = delete;
  ~LaunchQueue();

  void add(GpuLaunch launch) { waiting_.push_back(std::move(launch)); }
  [[nodiscard]] int size() const { return static_cast<int>(waiting_.size()); }
  void drop() { waiting_.clear(); }
  /// If it fails, the launches are dropped.
  void flush(cudaStream_t stream);

 private:
  class Graph;
  std::vector<GpuLaunch> waiting_;
  std::map<std::vector<const void*>, std::unique_ptr<Graph>> graphs_;  ///< Null for a run that has come only once.
};

}  // namespace burin
