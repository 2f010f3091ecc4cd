# Programs written against earlier releases, with what those stored. A release's
# folder is never edited: when one of these fails, the change is at fault.

add_executable(tabsketch_release_0_1 0.1/library.cc)
target_compile_options(tabsketch_release_0_1 PRIVATE $<$<CONFIG:Release>:-O0> -Wno-error)
target_link_libraries(tabsketch_release_0_1 PRIVATE tabsketch)
add_test(NAME Release.0_1.Library
  COMMAND tabsketch_release_0_1 ${CMAKE_CURRENT_SOURCE_DIR}/0.1)
add_test(NAME Release.0_1.Program
  COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/0.1/program.sh $<TARGET_FILE:tabsketch_tool>)
add_test(NAME Release.Unedited COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/unedited.sh)
