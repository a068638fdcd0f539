find_package(CLI11 REQUIRED)

add_library(burin_app OBJECT plate_flags.cpp program.cpp scene_flags.cpp view_flags.cpp)
burin_unify(burin_app)
target_link_libraries(burin_app PUBLIC burin_options nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(burin_cli_code OBJECT ${sources})
burin_unify(burin_cli_code)
burin_embed(burin_cli_code counts_file ${PROJECT_SOURCE_DIR}/data/kernel_counts.json)
target_link_libraries(burin_cli_code PUBLIC burin_app PRIVATE CLI11::CLI11)
target_compile_definitions(burin_cli_code PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
target_compile_options(burin_cli_code PRIVATE -O1)

add_executable(burin_cli)
set_target_properties(burin_cli PROPERTIES OUTPUT_NAME burin)
target_link_libraries(burin_cli PRIVATE burin_cli_code burin_app burin_internal)
install(TARGETS burin_cli)

# All that `cmake --install` needs, without the tests.
add_custom_target(programs DEPENDS burin burin_cli)

find_package(PkgConfig REQUIRED)
if(BURIN_VIEWER)
  pkg_check_modules(WINDOW IMPORTED_TARGET GLOBAL imgui glfw3 epoxy)
endif()
if(NOT TARGET PkgConfig::WINDOW)
  message(STATUS "Burin: building no viewer")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS viewer/*.cpp)
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
add_library(burin_viewer_code OBJECT ${sources})
burin_unify(burin_viewer_code)
burin_embed(burin_viewer_code shader_source ${shaders})
target_link_libraries(burin_viewer_code PUBLIC burin_app PkgConfig::WINDOW)
target_include_directories(burin_viewer_code SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_options(burin_viewer_code PRIVATE -O1)

add_executable(burin-viewer)
target_link_libraries(burin-viewer PRIVATE burin_viewer_code burin_app burin_internal $<TARGET_NAME_IF_EXISTS:CUDA::cudart_static>)
add_dependencies(programs burin-viewer)
install(TARGETS burin-viewer)
