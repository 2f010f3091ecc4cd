foreach(example libsvm_files reconcile walkthrough)
  add_executable(${example} ${example}.cc)
  target_link_libraries(${example} PRIVATE tabsketch::tabsketch)
endforeach()

if(NOT TABSKETCH_BUILD_TESTS)
  return()
endif()

add_test(NAME Example.Walkthrough
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/walkthrough.sh $<TARGET_FILE:walkthrough>)

add_test(NAME Example.Reconcile
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/reconcile.sh $<TARGET_FILE:reconcile>)

# The documents are the pages of CMake's manual, which come with CMake.
add_test(NAME Example.Classify
  COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/classify.sh $<TARGET_FILE:libsvm_files>
          ${CMAKE_ROOT}/Help)
set_tests_properties(Example.Classify PROPERTIES SKIP_RETURN_CODE 77)
