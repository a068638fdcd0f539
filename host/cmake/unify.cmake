# Compiles a target's sources in batches from one folder each. The standard library's headers are then
# parsed once for a batch, which makes a clean build and the linter several times as fast. So names that
# are private to a file must still be unique within its folder.
function(burin_unify target)
  if(NOT BURIN_UNITY)
    return()
  endif()
  set(batch_size 8)
  if(BURIN_LINT)
    set(batch_size 1000)  # The linter spends most of its time in the headers.
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    math(EXPR seen_${folder} "0${seen_${folder}} + 1")
    math(EXPR batch "(${seen_${folder}} - 1) / ${batch_size}")
    # Clang's analyzer looks into included sources only from a file that has this word in its name.
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${folder}_${batch})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()
