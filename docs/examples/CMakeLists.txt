# It builds as a part of Burin, or alone against an installed Burin.
cmake_minimum_required(VERSION 3.25)
project(burin_examples CXX)
if(NOT TARGET burin::burin)
  find_package(burin REQUIRED)
  include(CheckLanguage)
  check_language(CUDA)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
endif()

foreach(name first own_directions quadtree_seeds)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE burin::burin)
endforeach()

# Any C++ compiler builds a kernel for the CPU.
configure_file(tonal_art_maps.cu tonal_art_maps.cpp COPYONLY)
add_executable(tonal_art_maps ${CMAKE_CURRENT_BINARY_DIR}/tonal_art_maps.cpp)
target_link_libraries(tonal_art_maps PRIVATE burin::burin)

# nvcc builds it for both back ends.
if(CMAKE_CUDA_COMPILER)
  enable_language(CUDA)
endif()
if(CMAKE_CUDA_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
  add_executable(tonal_art_maps_cuda tonal_art_maps.cu)
  target_link_libraries(tonal_art_maps_cuda PRIVATE burin::burin)
  target_compile_options(tonal_art_maps_cuda PRIVATE -std=c++20)
endif()
