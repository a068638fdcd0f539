find_package(PkgConfig REQUIRED)
pkg_check_modules(DRAWING REQUIRED IMPORTED_TARGET GLOBAL cairo-pdf cairo-ft fontconfig freetype2 harfbuzz)
find_package(BZip2 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(PNG REQUIRED)
find_package(TBB REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(ZLIB REQUIRED)
# Debian's CMake files for these three name programs that their packages do not bring.
find_library(BURIN_TEEM teem REQUIRED)
find_path(BURIN_GDCM_DIR gdcmReader.h PATH_SUFFIXES gdcm-3.0 gdcm-3.2 REQUIRED)
foreach(part MSFF DSED Common)
  find_library(BURIN_GDCM_${part} gdcm${part} REQUIRED)
  list(APPEND gdcm ${BURIN_GDCM_${part}})
endforeach()
find_library(BURIN_NIFTI nifti2 REQUIRED)
find_path(BURIN_NIFTI_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(burin_host STATIC ${sources})
burin_unify(burin_host)
file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/styles/*.json)
set(BURIN_PRESETS ${presets} PARENT_SCOPE)
burin_embed(burin_host style_preset ${presets})
install(FILES ${presets} DESTINATION ${CMAKE_INSTALL_DATADIR}/burin/styles)
target_include_directories(burin_host SYSTEM PRIVATE ${BURIN_NIFTI_DIR} ${BURIN_GDCM_DIR})
target_link_libraries(burin_host
  PUBLIC burin_options nlohmann_json::nlohmann_json
  PRIVATE BZip2::BZip2 Eigen3::Eigen PkgConfig::DRAWING PNG::PNG TBB::tbb TIFF::TIFF ZLIB::ZLIB ${BURIN_TEEM} ${BURIN_NIFTI} ${gdcm})

# The project's own programs link everything statically, and may use any header.
add_library(burin_internal INTERFACE)
target_link_libraries(burin_internal INTERFACE burin_host burin_cpu $<TARGET_NAME_IF_EXISTS:burin_cuda>)

# Users link the same objects as one shared library, which hides the dependencies.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(burin SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
add_library(burin::burin ALIAS burin)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/empty.cpp PROPERTIES GENERATED ON)
set_target_properties(burin PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(burin PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,burin_host,burin_cpu>" $<TARGET_NAME_IF_EXISTS:burin_cuda>)
target_link_options(burin PRIVATE LINKER:--no-undefined)
target_compile_features(burin PUBLIC cxx_std_20)
target_include_directories(burin PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cuda/include> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/burin)
install(TARGETS burin EXPORT burin INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ ../cuda/include/ TYPE INCLUDE)
install(EXPORT burin NAMESPACE burin:: FILE burin-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(burin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/burin-config-version.cmake DESTINATION ${package_dir})
