find_package(PkgConfig REQUIRED)
pkg_check_modules(ISAL REQUIRED IMPORTED_TARGET GLOBAL libisal)
pkg_check_modules(DRAWING REQUIRED IMPORTED_TARGET GLOBAL cairo-pdf cairo-ft fontconfig freetype2 harfbuzz libqpdf)
find_package(BZip2 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(EXPAT REQUIRED)
find_package(JPEG REQUIRED)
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
list(FILTER sources EXCLUDE REGEX "/host/(helpers|python)/[^/]*$")
add_library(burin_host STATIC ${sources})
burin_unify(burin_host)
file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/styles/*.json)
set(BURIN_PRESETS ${presets} PARENT_SCOPE)
burin_embed(burin_host style_preset ${presets})
install(FILES ${presets} DESTINATION ${CMAKE_INSTALL_DATADIR}/burin/styles)
# qpdf 11 without its old smart pointer. Clang cannot compile the headers of qpdf 11.3 as C++20.
set_source_files_properties(output/pdf_layers.cpp PROPERTIES
  COMPILE_DEFINITIONS POINTERHOLDER_TRANSITION=4 COMPILE_OPTIONS -std=c++17 SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(burin_host SYSTEM PRIVATE ${BURIN_NIFTI_DIR} ${BURIN_GDCM_DIR})
target_link_libraries(burin_host
  PUBLIC burin_options nlohmann_json::nlohmann_json
  PRIVATE BZip2::BZip2 Eigen3::Eigen EXPAT::EXPAT JPEG::JPEG PkgConfig::DRAWING PkgConfig::ISAL PNG::PNG TBB::tbb TIFF::TIFF ZLIB::ZLIB ${BURIN_TEEM} ${BURIN_NIFTI} ${gdcm})

# GDCM runs in a program of its own, which the library finds beside itself.
add_executable(burin-dicom helpers/dicom_main.cpp)
set_target_properties(burin-dicom PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/burin)
target_link_libraries(burin-dicom PRIVATE burin_host)
target_link_options(burin-dicom PRIVATE LINKER:--gc-sections LINKER:--as-needed)
install(TARGETS burin-dicom DESTINATION ${CMAKE_INSTALL_LIBDIR}/burin COMPONENT runtime)

# Scene and other public structs grow from release to release, so Burin promises source compatibility and no stable
# ABI. The SONAME holds a hash of the public headers: a program built against other headers fails to load, where it
# would otherwise misread its structs.
file(GLOB headers CONFIGURE_DEPENDS include/burin/*.h ${PROJECT_SOURCE_DIR}/cuda/include/burin/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
set(abi "")
foreach(header IN LISTS headers)
  file(SHA256 ${header} header_hash)
  string(SHA256 abi "${abi}${header_hash}")
endforeach()
string(SUBSTRING ${abi} 0 8 abi)

# One shared library holds every kernel, and hides the dependencies.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(burin SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
add_library(burin::burin ALIAS burin)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/empty.cpp PROPERTIES GENERATED ON)
set_target_properties(burin PROPERTIES SOVERSION ${PROJECT_VERSION}-${abi} EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(burin PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,burin_host,burin_cpu>" $<TARGET_NAME_IF_EXISTS:burin_cuda>)
target_link_options(burin PRIVATE LINKER:--no-undefined LINKER:-Bsymbolic-functions)
add_dependencies(burin burin-dicom)
target_compile_features(burin PUBLIC cxx_std_20)
target_include_directories(burin PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cuda/include> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

# The project's own programs link that library too, and may use any header.
add_library(burin_internal INTERFACE)
target_link_libraries(burin_internal INTERFACE burin burin_options nlohmann_json::nlohmann_json)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/burin)
install(TARGETS burin EXPORT burin LIBRARY COMPONENT runtime NAMELINK_COMPONENT Unspecified
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ ../cuda/include/ TYPE INCLUDE)
install(EXPORT burin NAMESPACE burin:: FILE burin-config.cmake DESTINATION ${package_dir})
# find_package() precedes a compilation, so its version rule is about source: every later version will do.
write_basic_package_version_file(burin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/burin-config-version.cmake DESTINATION ${package_dir})
