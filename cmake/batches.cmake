# The standard headers cost more to compile than most of our files, so the files of one folder are
# compiled together. Names in anonymous namespaces must therefore differ between files.
# CMAKE_UNITY_BUILD, if it is set, decides instead: OFF compiles each file alone.

function(tabsketch_batch_by_folder target)
  if(DEFINED CMAKE_UNITY_BUILD)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${name})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()
