cmake_minimum_required(VERSION 3.25)
project(burin VERSION 0.1.0 DESCRIPTION "Illustrations from CT and MRI scans" LANGUAGES CXX)

option(BURIN_CUDA "Build the CUDA back end if nvcc is found" ON)
option(BURIN_TESTS "Build the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(BURIN_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
include(GNUInstallDirs)
set(CMAKE_INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")

if(BURIN_CUDA)
  include(CheckLanguage)
  if(NOT CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
    find_program(BURIN_NVCC nvcc PATHS /usr/local/cuda/bin)
    if(BURIN_NVCC)
      set(ENV{CUDACXX} ${BURIN_NVCC})
    endif()
  endif()
  check_language(CUDA)
endif()
if(BURIN_CUDA AND CMAKE_CUDA_COMPILER)
  # Machine code for Turing, and PTX that the driver compiles for anything newer.
  set(CMAKE_CUDA_ARCHITECTURES 75 CACHE STRING "GPUs to compile for, such as native or 80;90")
  enable_language(CUDA)
  find_package(CUDAToolkit 12 REQUIRED)
  set(BURIN_WITH_CUDA ON)
else()
  message(STATUS "Burin: building the CPU back end alone")
endif()

find_package(fmt REQUIRED)

# What all of the project's own code is compiled with.
add_library(burin_options INTERFACE)
target_include_directories(burin_options INTERFACE ${PROJECT_SOURCE_DIR} cuda/include host/include)
target_compile_options(burin_options INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wno-missing-field-initializers>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${BURIN_WERROR}>>:-Werror>"
  "$<$<AND:$<COMPILE_LANGUAGE:CUDA>,$<BOOL:${BURIN_WERROR}>>:-Werror=all-warnings>")
target_compile_definitions(burin_options INTERFACE $<$<BOOL:${BURIN_WITH_CUDA}>:BURIN_WITH_CUDA>)
target_link_libraries(burin_options INTERFACE fmt::fmt)

add_subdirectory(cuda)
add_subdirectory(host)
add_subdirectory(app)
