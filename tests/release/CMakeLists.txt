# Programs written against earlier releases, with what those stored. A release's
# folder is never edited: when one of these fails, the change is at fault.

# A later compiler may warn about code that can no longer be changed.
function(add_release_caller test target folder source)
  add_executable(${target} ${folder}/${source})
  set_target_properties(${target} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O0> -Wno-error)
  target_link_libraries(${target} PRIVATE tabsketch)
  add_test(NAME ${test} COMMAND ${target} ${folder})
endfunction()

foreach(release 0.1 0.2)
  string(REPLACE . _ name ${release})
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  add_release_caller(Release.${name}.Library tabsketch_release_${name} ${folder} library.cc)
  if(release VERSION_GREATER_EQUAL 0.2)
    add_release_caller(Release.${name}.C tabsketch_release_${name}_c ${folder} interface.c)
  endif()
  add_test(NAME Release.${name}.Program
    COMMAND bash ${folder}/program.sh $<TARGET_FILE:tabsketch_tool>)
endforeach()
add_test(NAME Release.Unedited COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/unedited.sh)
