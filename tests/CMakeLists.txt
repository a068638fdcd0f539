find_package(GTest REQUIRED)
find_package(PNG REQUIRED)
include(GoogleTest)

# Helpers that the benchmarks share.
add_library(burin_support STATIC support/pictures.cpp support/system.cpp support/volumes.cpp)
target_link_libraries(burin_support PUBLIC burin_options PRIVATE PNG::PNG)
target_compile_definitions(burin_support PRIVATE
  BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BURIN_PROGRAM="$<TARGET_FILE:burin_cli>")

# Tests are many and run briefly, so they are compiled with little optimisation.
function(burin_test_objects name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PUBLIC burin_support GTest::gtest nlohmann_json::nlohmann_json)
endfunction()
find_package(nlohmann_json REQUIRED)
burin_test_objects(burin_kernel_tests cuda/*.cpp support/main.cpp)
burin_test_objects(burin_host_tests host/*.cpp app/*.cpp)
set_source_files_properties(cuda/serial_placement.cpp PROPERTIES COMPILE_OPTIONS -O2)

add_executable(burin_tests)
target_link_libraries(burin_tests PRIVATE burin_kernel_tests burin_host_tests burin_internal ${BURIN_TEEM})
add_dependencies(burin_tests programs)
gtest_discover_tests(burin_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

add_test(NAME Package.UsersProjectBuildsAndRuns
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use_installed.sh ${PROJECT_BINARY_DIR})
add_test(NAME Simd.WideCodeIsNeverShared
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cuda/no_shared_symbols.sh ${PROJECT_BINARY_DIR}/cuda)
