#pragma once

#include <cuda_runtime_api.h>

#include "cuda/runtime/device.h"

namespace burin {

/// Throws an Error that says what was being done and, in a user's words, what went wrong.
void check_cuda(cudaError_t status, const char* doing);

}  // namespace burin
