# The real CUDA back end and nvcc's own objects, linked to a stand-in runtime that executes their PTX.
file(GLOB sources CONFIGURE_DEPENDS ptx/*.cpp)
add_library(burin_standin STATIC gpu.cpp launches.cpp memory.cpp memory_checks.cpp primitives.cpp runtime.cpp textures.cpp
  ${sources} $<TARGET_OBJECTS:burin_cuda_kernels> $<TARGET_OBJECTS:burin_cuda_host>)
target_link_libraries(burin_standin PUBLIC burin_options)
target_include_directories(burin_standin SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS} PRIVATE ${BURIN_THRUST_DIR})
target_compile_definitions(burin_standin PRIVATE BURIN_KEPT_PTX="${PROJECT_BINARY_DIR}/cuda/kept")
# A register's lanes are read as any type, and must round as PTX says. It runs where it is built.
set_source_files_properties(${sources} textures.cpp PROPERTIES COMPILE_OPTIONS
  "-O3;-march=native;-fno-strict-aliasing;-ffp-contract=off;-fno-math-errno;-fno-trapping-math")
set(on_standin burin_host burin_cpu burin_standin)

burin_gpu_kernels(burin_planted_faults planted.cu)
burin_test_objects(burin_backend_tests backend_test.cpp faults_test.cpp budgets_test.cpp)
target_link_libraries(burin_backend_tests PRIVATE burin_standin)
add_executable(burin_standin_tests)
target_link_libraries(burin_standin_tests PRIVATE
  burin_kernel_tests burin_backend_tests burin_planted_faults ${on_standin} ${BURIN_TEEM})
gtest_discover_tests(burin_standin_tests TEST_PREFIX StandIn. EXTRA_ARGS --cuda DISCOVERY_MODE PRE_TEST
  TEST_FILTER "${brief}:Simd.*:*RunsEveryKernel" PROPERTIES TIMEOUT 900)

add_test(NAME KernelReport.CatchesSpillsAndDoubles
  COMMAND ${PROJECT_SOURCE_DIR}/tests/cuda/report_has_teeth.sh ${PROJECT_BINARY_DIR} ${CMAKE_CUDA_COMPILER})

add_executable(burin-ptx bench_counts.cpp)
target_link_libraries(burin-ptx PRIVATE burin_cli_code burin_app ${on_standin})
add_dependencies(burin_standin_tests burin-ptx)

# The tutorial's program, as it is.
burin_gpu_kernels(burin_tutorial_kernels ${PROJECT_SOURCE_DIR}/docs/examples/tonal_art_maps.cu)
add_executable(tonal_art_maps_ptx $<TARGET_OBJECTS:burin_tutorial_kernels>)
set_target_properties(tonal_art_maps_ptx PROPERTIES LINKER_LANGUAGE CXX CUDA_RUNTIME_LIBRARY None)
target_link_libraries(tonal_art_maps_ptx PRIVATE ${on_standin})
add_dependencies(burin_standin_tests tonal_art_maps_ptx tonal_art_maps)

if(TARGET burin-viewer)
  target_sources(burin_standin PRIVATE opengl.cpp)
  target_link_libraries(burin_standin PUBLIC PkgConfig::WINDOW)
  add_executable(burin_standin_viewer)
  target_link_libraries(burin_standin_viewer PRIVATE burin_viewer_code burin_app ${on_standin})
  set_target_properties(burin_standin_viewer PROPERTIES
    OUTPUT_NAME burin-viewer RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin/standin)
  burin_test_objects(burin_interop_tests interop_test.cpp ../viewer/session.cpp)
  target_link_libraries(burin_interop_tests PRIVATE burin_standin)
  target_link_libraries(burin_standin_tests PRIVATE burin_interop_tests)
  # `burin view` starts the viewer that lies beside it.
  add_custom_command(TARGET burin-ptx POST_BUILD COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/bin/standin
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:burin-ptx> ${PROJECT_BINARY_DIR}/bin/standin/burin)
  add_dependencies(burin_standin_tests burin_standin_viewer)
endif()
