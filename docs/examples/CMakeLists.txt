# It builds as a part of Burin, or alone against an installed Burin.
cmake_minimum_required(VERSION 3.25)
project(burin_examples CXX)
if(NOT TARGET burin::burin)
  find_package(burin REQUIRED)
  include(CheckLanguage)
  check_language(CUDA)
endif()

foreach(name first own_directions quadtree_seeds)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE burin::burin)
endforeach()

# The same kernel, for both back ends.
if(CMAKE_CUDA_COMPILER)
  enable_language(CUDA)
endif()
if(CMAKE_CUDA_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
  configure_file(own_directions.cpp own_directions.cu COPYONLY)
  add_executable(own_directions_cuda ${CMAKE_CURRENT_BINARY_DIR}/own_directions.cu)
  target_link_libraries(own_directions_cuda PRIVATE burin::burin)
  target_compile_options(own_directions_cuda PRIVATE -std=c++20)
endif()
