// BURIN_KERNEL(Name) compiles a kernel for the back end of the current translation unit.
//
// Each subject lists its kernels in a kernels.cpp, which the build compiles once for CUDA and once for
// each instruction set. Code that only launches a kernel never compiles its body.
#pragma once

#ifdef __CUDACC__
#include "cuda/runtime/cuda_launch.h"
#define BURIN_KERNEL(Kernel) template void run_on_gpu<Kernel>(Device&, const Extent&, const Kernel&)
#else
#include "cuda/runtime/cpu_launch.h"
#define BURIN_KERNEL(Kernel) template void run_block<Simd::BURIN_SIMD, Kernel>(const void*, const Block&)
#endif
