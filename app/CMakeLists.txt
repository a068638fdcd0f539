find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(burin_cli ${sources})
set_target_properties(burin_cli PROPERTIES OUTPUT_NAME burin)
target_link_libraries(burin_cli PRIVATE burin_internal CLI11::CLI11)
target_compile_definitions(burin_cli PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
install(TARGETS burin_cli)

# All that `cmake --install` needs, without the tests.
add_custom_target(programs DEPENDS burin burin_cli)
