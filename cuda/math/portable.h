// The few macros that let one kernel source compile under nvcc and under a host compiler.
#pragma once

#ifdef __CUDACC__
#define BURIN_FN __host__ __device__ __forceinline__
#else
#define BURIN_FN inline
#endif

// Inlines all that a function calls. Under the sanitizers that would take minutes to compile.
#ifdef __SANITIZE_ADDRESS__
#define BURIN_FLATTEN
#else
#define BURIN_FLATTEN [[gnu::flatten]]
#endif

// For a large function that a kernel calls from many places. If packets call it, it must be a template
// over the lane type, so that each instruction set has its own.
#ifdef __CUDACC__
#define BURIN_OUTLINED __host__ __device__ __noinline__
#else
#define BURIN_OUTLINED [[gnu::noinline]] BURIN_FLATTEN
#endif

// Set while kernel bodies are compiled for the GPU: textures and CUDA's atomics exist only then.
#ifdef __CUDA_ARCH__
#define BURIN_ON_GPU
#endif

// Loops over a filter's taps must unroll, or their arrays leave the registers.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define BURIN_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define BURIN_UNROLL
#else
#define BURIN_UNROLL _Pragma("GCC unroll 16")
#endif

// A long loop body is quicker on a CPU if it stays a loop, since the copies would compete for registers.
#ifdef __CUDA_ARCH__
#define BURIN_PRAGMA(text) _Pragma(#text)
#define BURIN_UNROLL_ON_GPU(copies) BURIN_PRAGMA(unroll(copies))
#else
#define BURIN_UNROLL_ON_GPU(copies)
#endif

// A short loop over arrays, which a CPU's compiler should vectorise, and so must not unroll first.
#if defined(__CUDACC__) || defined(__clang__)
#define BURIN_VECTORISE BURIN_UNROLL
#else
#define BURIN_VECTORISE _Pragma("GCC unroll 1")
#endif
