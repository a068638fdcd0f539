include(CheckLanguage)

# Sets CMAKE_CUDA_COMPILER to an nvcc that can build Burin, or else to a false value. If there is an nvcc that
# cannot, it says why. It does so in a warning, since ./run shows no lesser message.
function(burin_find_nvcc)
  if(CMAKE_CUDA_COMPILER)
    list(GET CMAKE_CUDA_COMPILER 0 nvcc)
  elseif(NOT "$ENV{CUDACXX}" STREQUAL "")
    get_filename_component(nvcc "$ENV{CUDACXX}" PROGRAM PROGRAM_ARGS ignored)
  else()
    find_program(BURIN_NVCC nvcc PATHS /usr/local/cuda/bin)
    if(NOT BURIN_NVCC)
      return()
    endif()
    set(nvcc ${BURIN_NVCC})
    set(ENV{CUDACXX} ${nvcc})
  endif()

  # The release is asked for first, as an old nvcc often refuses the system's g++ too.
  execute_process(COMMAND "${nvcc}" --version OUTPUT_VARIABLE banner ERROR_QUIET)
  string(REGEX MATCH "release ([0-9]+\\.[0-9]+)" release "${banner}")
  if(release AND CMAKE_MATCH_1 VERSION_LESS 12)
    set(fault "is ${release}, and C++20 needs 12 or later")
  else()
    check_language(CUDA)
    if(CMAKE_CUDA_COMPILER)
      return()
    endif()
    set(fault "cannot compile a test program; it may need an older g++, named by CUDAHOSTCXX")
  endif()
  message(WARNING "Burin: the nvcc at '${nvcc}' ${fault}. Building the CPU back end alone. To use another nvcc, name "
    "it in CUDACXX and delete the build folder. -DBURIN_CUDA=OFF ends this warning.")
  set(CMAKE_CUDA_COMPILER "" PARENT_SCOPE)
endfunction()
