find_package(GTest REQUIRED)
find_package(hwy REQUIRED)
find_package(ZLIB REQUIRED)
include(GoogleTest)

# Helpers that the benchmarks share.
add_library(burin_support STATIC support/pictures.cpp support/system.cpp support/volumes.cpp support/labels.cpp
                                support/scans.cpp)
burin_unify(burin_support)
target_link_libraries(burin_support PUBLIC burin_options)
target_compile_definitions(burin_support PRIVATE
  BURIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}" BURIN_PROGRAM="$<TARGET_FILE:burin_cli>")

# Tests are many and run briefly, so they are compiled with little optimisation.
function(burin_test_objects name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  burin_unify(${name})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PUBLIC burin_support GTest::gtest nlohmann_json::nlohmann_json)
endfunction()
burin_test_objects(burin_kernel_tests cuda/*.cpp support/main.cpp)
burin_test_objects(burin_host_tests host/*.cpp app/*.cpp fuzz/targets.cpp)
set_source_files_properties(cuda/serial_placement.cpp PROPERTIES COMPILE_OPTIONS -O2)

add_executable(burin_tests)
target_link_libraries(burin_tests PRIVATE burin_kernel_tests burin_host_tests burin_internal ZLIB::ZLIB ${BURIN_TEEM})
add_dependencies(burin_tests programs)
gtest_discover_tests(burin_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)

if(TARGET burin-viewer)
  burin_test_objects(burin_viewer_tests viewer/*.cpp)
  target_link_libraries(burin_tests PRIVATE burin_viewer_tests)
endif()

# The kernels' tests again, on a real GPU: ctest -L gpu.
add_test(NAME Gpu.KernelTests COMMAND burin_tests --cuda --gtest_filter=-Cli.*:Viewer*)
set_tests_properties(Gpu.KernelTests PROPERTIES LABELS gpu SKIP_RETURN_CODE 77 TIMEOUT 1800)

# And again with the kernels under AddressSanitizer and UBSan, for one lane and for packets. These objects
# come first in the link, and so take the place of the library's.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
add_executable(burin_sanitized_tests)
foreach(simd scalar portable)
  add_library(burin_sanitized_${simd} OBJECT ${BURIN_KERNEL_LISTS})
  target_link_libraries(burin_sanitized_${simd} PRIVATE burin_options hwy::hwy)
  target_compile_definitions(burin_sanitized_${simd} PRIVATE $<TARGET_PROPERTY:burin_${simd},COMPILE_DEFINITIONS>)
  target_compile_options(burin_sanitized_${simd} PRIVATE $<TARGET_PROPERTY:burin_${simd},COMPILE_OPTIONS> -O1 ${sanitizers})
  set_target_properties(burin_sanitized_${simd} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(burin_sanitized_tests PRIVATE burin_sanitized_${simd})
endforeach()
target_link_libraries(burin_sanitized_tests PRIVATE burin_kernel_tests burin_host burin_cpu
  $<TARGET_NAME_IF_EXISTS:burin_cuda> ${BURIN_TEEM})
target_link_options(burin_sanitized_tests PRIVATE ${sanitizers})
set(brief "-*Vtk*:*OnAHead:*OnASkull:*OfAnAbdomen*")
foreach(simd scalar portable)
  add_test(NAME Sanitized.${simd} COMMAND burin_sanitized_tests --${simd} --gtest_filter=${brief})
endforeach()

if(BURIN_WITH_CUDA AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_subdirectory(standin)
endif()

add_test(NAME Package.UsersProjectBuildsAndRuns
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use_installed.sh ${PROJECT_BINARY_DIR})
add_test(NAME Package.UsersProjectFetchesTheSources COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use_fetched.sh)
add_test(NAME Package.AnOldNvccGivesACpuBuild COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/old_nvcc.sh)
if(TARGET burin_python)
  add_test(NAME Python.Module COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/run.sh ${PROJECT_BINARY_DIR})
  add_test(NAME Package.AWheelDrawsInAFreshEnvironment
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/use_wheel.sh -DBURIN_WERROR=${BURIN_WERROR})
  set_tests_properties(Python.Module Package.AWheelDrawsInAFreshEnvironment PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1800)
  # pip would name the compiler otherwise, and ccache would take it for another.
  set_tests_properties(Package.AWheelDrawsInAFreshEnvironment PROPERTIES ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
endif()
add_test(NAME Package.MissingLibrariesAreNamed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/missing_library.sh)
add_test(NAME Simd.WideCodeIsNeverShared
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cuda/no_shared_symbols.sh ${PROJECT_BINARY_DIR}/cuda)
add_test(NAME Simd.SymbolCheckCatchesFaults
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cuda/symbol_check_has_teeth.sh ${CMAKE_CXX_COMPILER})
add_test(NAME Layout.FoldersFormNoCycle COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layout.sh)

# The entry is compiled in every build, so that it is linted.
add_library(burin_fuzz_entry OBJECT fuzz/entry.cpp)
target_link_libraries(burin_fuzz_entry PRIVATE burin_options)
if(BURIN_FUZZ)
  file(GLOB parsers ../host/base/*.cpp ../host/input/*.cpp ../host/scene/*.cpp ../host/volume/*.cpp)
  add_executable(burin_fuzz fuzz/targets.cpp ../host/warp/points_file.cpp ../host/warp/itk_transform.cpp
    ../host/output/png.cpp ${parsers} $<TARGET_OBJECTS:burin_fuzz_entry>)
  burin_unify(burin_fuzz)
  burin_embed(burin_fuzz style_preset ${BURIN_PRESETS})
  set(fuzzing -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -ffunction-sections)
  target_compile_options(burin_fuzz PRIVATE -O1 -gline-tables-only ${fuzzing})
  target_link_options(burin_fuzz PRIVATE ${fuzzing} LINKER:--gc-sections)
  target_include_directories(burin_fuzz SYSTEM PRIVATE ${BURIN_NIFTI_DIR} ${BURIN_GDCM_DIR})
  target_link_libraries(burin_fuzz PRIVATE $<TARGET_PROPERTY:burin_host,LINK_LIBRARIES>)
endif()
