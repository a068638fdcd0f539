# A user's project that fetches Burin's sources.
cmake_minimum_required(VERSION 3.25)
project(fetcher CXX)
include(FetchContent)
FetchContent_Declare(burin GIT_REPOSITORY ${BURIN_URL} GIT_TAG main)
FetchContent_MakeAvailable(burin)
add_executable(first ${burin_SOURCE_DIR}/docs/examples/first.cpp)
target_link_libraries(first PRIVATE burin::burin)
