foreach(example group_by libsvm_files reconcile walkthrough)
  add_executable(${example} ${example}.cc)
  target_link_libraries(${example} PRIVATE tabsketch::tabsketch)
endforeach()
target_link_libraries(group_by PRIVATE Threads::Threads)
if(TABSKETCH_BUILD_CORPUS)
  add_executable(dedup_shards dedup_shards.cc)
  target_link_libraries(dedup_shards PRIVATE tabsketch::corpus)
endif()

if(NOT TABSKETCH_BUILD_TESTS)
  return()
endif()

add_test(NAME Example.Walkthrough
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/walkthrough.sh $<TARGET_FILE:walkthrough>)

add_test(NAME Example.Readme
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/readme.sh $<TARGET_FILE:tabsketch_tool>)

add_test(NAME Example.DedupShards COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/dedup_shards.sh
  $<TARGET_FILE:dedup_shards> $<TARGET_FILE:tabsketch_tool>)

add_test(NAME Example.GroupBy
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/group_by.sh $<TARGET_FILE:group_by>)

add_test(NAME Example.Reconcile
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/reconcile.sh $<TARGET_FILE:reconcile>)

# The documents are the pages of CMake's manual, which come with CMake.
add_test(NAME Example.Classify
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/classify.sh $<TARGET_FILE:libsvm_files>
          ${CMAKE_ROOT}/Help)
set_tests_properties(Example.Classify PROPERTIES SKIP_RETURN_CODE 77)
