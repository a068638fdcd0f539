find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
# Debian's Thrust, or else the toolkit's. The CPU back end needs only its headers.
find_path(BURIN_THRUST_DIR thrust/scan.h PATHS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl REQUIRED)

set(kernel_lists contour edit field hatch image label parts prepare raycast segment stroke surface warp)
list(TRANSFORM kernel_lists REPLACE .+ ${CMAKE_CURRENT_SOURCE_DIR}/\\0/kernels.cpp)
set(BURIN_KERNEL_LISTS ${kernel_lists} PARENT_SCOPE)

# Compiles every kernel for one instruction set. Kernels are optimised in debug builds too: they rely
# on inlining, for speed and to keep the instruction sets apart (see runtime/cpu_launch.h).
function(burin_cpu_kernels simd)
  add_library(burin_${simd} OBJECT ${kernel_lists})
  target_link_libraries(burin_${simd} PRIVATE burin_options hwy::hwy)
  target_compile_options(burin_${simd} PRIVATE -O2 -fno-math-errno -fno-trapping-math -Wno-psabi ${ARGN})
  # BURIN_UNROLL is a hint. Clang declines it for a loop of the voxel window with AVX-512, and would warn of that.
  target_compile_options(burin_${simd} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)
  if(NOT simd STREQUAL scalar)
    target_compile_definitions(burin_${simd} PRIVATE BURIN_SIMD=${simd})
  endif()
  if(BURIN_LINT)
    set_target_properties(burin_${simd} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
      UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  endif()
  target_sources(burin_cpu PRIVATE $<TARGET_OBJECTS:burin_${simd}>)
endfunction()

add_library(burin_cpu STATIC runtime/cpu_device.cpp runtime/device.cpp runtime/primitives_cpu.cpp)
target_link_libraries(burin_cpu PUBLIC burin_options PRIVATE TBB::tbb hwy::hwy)
target_include_directories(burin_cpu SYSTEM PRIVATE ${BURIN_THRUST_DIR})

burin_cpu_kernels(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  burin_cpu_kernels(portable -mssse3)
  # Left to itself, GCC copies a packet through memory in pieces, and the whole load that follows must wait for them.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
    foreach(bits 256 512)
      set(whole_${bits} -mmove-max=${bits} -mstore-max=${bits} --param=sra-max-scalarization-size-Ospeed=2048)
    endforeach()
  endif()
  burin_cpu_kernels(avx2 -march=haswell -maes ${whole_256})
  burin_cpu_kernels(avx512 -march=skylake-avx512 ${whole_512})
  # The linter reads the same source once for one lane and once for packets.
  set_target_properties(burin_portable burin_avx512 PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # Highway declares all its NEON functions with the crypto extension, and GCC inlines them only into code that has it
  # too. No kernel uses one of those instructions.
  burin_cpu_kernels(portable -march=armv8-a+crypto)
else()
  burin_cpu_kernels(portable)
endif()

if(BURIN_WITH_CUDA)
  # The host's half of the CUDA back end is plain C++, which the tests also link to their stand-in runtime.
  add_library(burin_cuda_host OBJECT runtime/cuda_check.cpp runtime/cuda_device.cpp runtime/cuda_voxels.cpp
    runtime/launch_queue.cpp)
  target_link_libraries(burin_cuda_host PRIVATE burin_options)
  target_include_directories(burin_cuda_host SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})

  # Compiles kernels with nvcc, and keeps their PTX for .ci/kernel-report and for the stand-in.
  function(burin_gpu_kernels target)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/cuda/kept)
    add_library(${target} OBJECT ${ARGN})
    target_link_libraries(${target} PRIVATE burin_options)
    set_target_properties(${target} PROPERTIES CUDA_STANDARD 20 CUDA_RUNTIME_LIBRARY None)
    # CMake before 3.25.2 does not know nvcc's flag for C++20. Exact division and roots would cost many registers.
    target_compile_options(${target} PRIVATE -std=c++20 -lineinfo --prec-div=false --prec-sqrt=false
      --keep --keep-dir=${PROJECT_BINARY_DIR}/cuda/kept)
  endfunction()
  burin_gpu_kernels(burin_cuda_kernels kernels.cu)

  add_library(burin_cuda STATIC runtime/primitives_cuda.cu $<TARGET_OBJECTS:burin_cuda_kernels> $<TARGET_OBJECTS:burin_cuda_host>)
  set_target_properties(burin_cuda PROPERTIES CUDA_STANDARD 20 CUDA_RUNTIME_LIBRARY None)
  target_compile_options(burin_cuda PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:-std=c++20;-lineinfo>")
  target_link_libraries(burin_cuda PRIVATE burin_options CUDA::cudart_static)
endif()
