# Names all the libraries that are missing at once, by their Debian packages. find_package() would stop at the first, and
# name only a file.
block()
  set(needs
    libbz2-dev=bzlib.h libcairo2-dev=cairo/cairo.h libeigen3-dev=eigen3/Eigen/Core libexpat1-dev=expat.h
    libfmt-dev=fmt/core.h libfontconfig-dev=fontconfig/fontconfig.h libfreetype-dev=freetype2/ft2build.h
    libgdcm-dev=gdcmReader.h libglm-dev=glm/glm.hpp libharfbuzz-dev=harfbuzz/hb.h libhwy-dev=hwy/highway.h
    libisal-dev=isa-l/igzip_lib.h libjpeg-dev=jpeglib.h libnifti2-dev=nifti/nifti2_io.h libpng-dev=png.h
    libqpdf-dev=qpdf/QPDF.hh libtbb-dev=oneapi/tbb.h libteem-dev=teem/nrrd.h libthrust-dev=thrust/scan.h
    libtiff-dev=tiffio.h libznz-dev=nifti/znzlib.h nlohmann-json3-dev=nlohmann/json.hpp zlib1g-dev=zlib.h)
  if(NOT SKBUILD)
    list(APPEND needs libcli11-dev=CLI/CLI.hpp)
  endif()
  set(missing "")
  foreach(need IN LISTS needs)
    string(REGEX MATCH "(.*)=(.*)" need ${need})
    set(package ${CMAKE_MATCH_1})
    unset(found)
    find_path(found ${CMAKE_MATCH_2} PATHS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES gdcm-3.0 gdcm-3.2 cccl NO_CACHE)
    if(NOT found)
      list(APPEND missing ${package})
    endif()
  endforeach()
  find_package(PkgConfig QUIET)
  if(NOT PKG_CONFIG_FOUND)
    list(APPEND missing pkg-config)
  endif()
  if(missing)
    # It is no error yet, since a library may lie where only its own CMake file knows.
    list(JOIN missing " " missing)
    message(WARNING "Burin cannot find some libraries that it needs. On Debian, install them with\n"
      "  sudo apt-get install ${missing}\n")
  endif()
endblock()
