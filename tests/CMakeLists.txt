find_package(GTest QUIET)
tabsketch_require(GTest_FOUND "GoogleTest" libgtest-dev TABSKETCH_BUILD_TESTS)
include(GoogleTest)

set(TABSKETCH_TEST_FILES "*_test.cc" CACHE STRING "Patterns of the test files to build")
file(GLOB test_sources CONFIGURE_DEPENDS ${TABSKETCH_TEST_FILES})
if(NOT test_sources)
  return()
endif()

# GoogleTest's headers cost more to compile than most test files, so files are
# compiled in batches. Helper names must therefore differ between files.
add_executable(tabsketch_tests ${test_sources})
set_target_properties(tabsketch_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
target_compile_options(tabsketch_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(tabsketch_tests PRIVATE TABSKETCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_include_directories(tabsketch_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tabsketch_tests PRIVATE
  tabsketch $<TARGET_NAME_IF_EXISTS:tabsketch_verify> GTest::gtest_main)
if(TARGET tabsketch_tool)
  target_compile_definitions(tabsketch_tests PRIVATE TABSKETCH_TOOL="$<TARGET_FILE:tabsketch_tool>")
  add_dependencies(tabsketch_tests tabsketch_tool)
endif()

# The statistical suites repeat the same code many times over, which tells a
# sanitizer nothing new.
set(filter "*")
if(TABSKETCH_SANITIZE)
  set(filter "-Accuracy*:*/Accuracy*")
endif()
gtest_discover_tests(tabsketch_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  TEST_FILTER ${filter} PROPERTIES TIMEOUT 600)
