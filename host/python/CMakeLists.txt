# The extension module. In a build folder, build/python holds the whole package, for the tests.
if(NOT SKBUILD AND NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3)  # Debian's packages are for this one.
endif()
find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND AND NOT CMAKE_CROSSCOMPILING)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  if(BURIN_PYTHON)
    message(FATAL_ERROR "Burin's module needs the headers of Python 3.11 or later, and pybind11. On Debian, install "
      "them with\n  sudo apt-get install python3-dev pybind11-dev\n")
  endif()
  message(STATUS "Burin: building no Python module")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(burin_python NO_EXTRAS ${sources})
burin_unify(burin_python)
target_link_libraries(burin_python PRIVATE burin_internal)
target_compile_definitions(burin_python PRIVATE BURIN_VERSION="${PROJECT_VERSION}")
target_compile_options(burin_python PRIVATE -O1)
set(package ${PROJECT_BINARY_DIR}/python/burin)
set_target_properties(burin_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH "$ORIGIN/${CMAKE_INSTALL_LIBDIR}")
install(TARGETS burin_python LIBRARY DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)

file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/burin burin/*.py burin/*.pyi burin/py.typed)
foreach(name IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/burin/${name} ${package}/${name} SYMBOLIC)
endforeach()
