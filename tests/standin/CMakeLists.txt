# The real CUDA back end and the real kernels, compiled by the host's compiler against a stand-in runtime.
add_library(burin_device_code INTERFACE)
target_link_libraries(burin_device_code INTERFACE burin_options)
target_include_directories(burin_device_code INTERFACE include)
target_include_directories(burin_device_code SYSTEM INTERFACE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_definitions(burin_device_code INTERFACE BURIN_ON_GPU)
# The compiler calls a hook at each load and store. memory_checks.cpp supplies them, in place of
# ThreadSanitizer's library.
target_compile_options(burin_device_code INTERFACE
  -O1 -fsanitize=thread --param=tsan-instrument-func-entry-exit=0 "SHELL:-include cuda_runtime.h")

add_library(burin_standin_kernels OBJECT kernels.cpp)
target_link_libraries(burin_standin_kernels PRIVATE burin_device_code)

add_library(burin_standin STATIC gpu.cpp memory.cpp memory_checks.cpp primitives.cpp runtime.cpp textures.cpp
  $<TARGET_OBJECTS:burin_standin_kernels> $<TARGET_OBJECTS:burin_cuda_host>)
target_link_libraries(burin_standin PUBLIC burin_options)
target_include_directories(burin_standin SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS} PRIVATE ${BURIN_THRUST_DIR})
set(on_standin burin_host burin_cpu burin_standin)

add_library(burin_planted_faults OBJECT faults_test.cpp)
target_link_libraries(burin_planted_faults PRIVATE burin_device_code GTest::gtest)

burin_test_objects(burin_backend_tests backend_test.cpp)
target_link_libraries(burin_backend_tests PRIVATE burin_standin)
add_executable(burin_standin_tests)
target_link_libraries(burin_standin_tests PRIVATE
  burin_kernel_tests burin_backend_tests burin_planted_faults ${on_standin} ${BURIN_TEEM})
gtest_discover_tests(burin_standin_tests TEST_PREFIX StandIn. EXTRA_ARGS --cuda DISCOVERY_MODE PRE_TEST
  TEST_FILTER "${brief}:Simd.*:*RunsEveryKernel" PROPERTIES TIMEOUT 900)

add_test(NAME KernelReport.CatchesSpillsAndDoubles
  COMMAND ${PROJECT_SOURCE_DIR}/tests/cuda/report_has_teeth.sh ${PROJECT_BINARY_DIR} ${CMAKE_CUDA_COMPILER})

# The two programs, in a folder of their own.
add_executable(burin_standin_cli)
target_link_libraries(burin_standin_cli PRIVATE burin_cli_code burin_app ${on_standin})
set_target_properties(burin_standin_cli PROPERTIES OUTPUT_NAME burin RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin/standin)
add_dependencies(burin_standin_tests burin_standin_cli)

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
  add_dependencies(burin_standin_tests burin_standin_viewer)
endif()
