include(GoogleTest)

set(TABSKETCH_TEST_FILES "*/*_test.cc" CACHE STRING "Patterns of the test files to build")
file(GLOB test_sources CONFIGURE_DEPENDS ${TABSKETCH_TEST_FILES})

add_executable(tabsketch_tests ${test_sources})
tabsketch_batch_by_folder(tabsketch_tests)
target_compile_options(tabsketch_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(tabsketch_tests PRIVATE
  TABSKETCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TABSKETCH_TOOL="$<TARGET_FILE:tabsketch_tool>")
target_include_directories(tabsketch_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tabsketch_tests PRIVATE tabsketch_corpus tabsketch_verify tabsketch::googletest)
add_dependencies(tabsketch_tests tabsketch_tool)

# The statistical suites repeat the same code many times over, which tells a
# sanitizer nothing new.
set(filter "*")
if(TABSKETCH_SANITIZE)
  target_compile_definitions(tabsketch_tests PRIVATE TABSKETCH_SANITIZED)
  set(filter "-Accuracy*:*/Accuracy*")
endif()
gtest_discover_tests(tabsketch_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  TEST_FILTER ${filter} PROPERTIES TIMEOUT 600)

add_test(NAME Includes.GoOneWay COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/includes.sh)

add_executable(tabsketch_first_use dispatch/first_use.cc)
target_compile_options(tabsketch_first_use PRIVATE $<$<CONFIG:Release>:-O0>)
target_link_libraries(tabsketch_first_use PRIVATE tabsketch Threads::Threads)
add_test(NAME FirstUse.FromManyThreads COMMAND tabsketch_first_use)

# It replaces operator new, and so is a program of its own.
add_executable(tabsketch_out_of_memory base/out_of_memory.cc)
target_compile_options(tabsketch_out_of_memory PRIVATE $<$<CONFIG:Release>:-O0>)
target_link_libraries(tabsketch_out_of_memory PRIVATE tabsketch Threads::Threads)
add_test(NAME OutOfMemory.ChangesNothing COMMAND tabsketch_out_of_memory)

if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  add_test(NAME Views.OfTemporariesDrawAWarning COMMAND ${CMAKE_CXX_COMPILER} -std=c++20
    -fsyntax-only -Xclang -verify -I${PROJECT_SOURCE_DIR}/include
    ${CMAKE_CURRENT_SOURCE_DIR}/sketch/dangling_views.cpp)
endif()

add_executable(tabsketch_c_api c_api/c_api_test.c)
set_target_properties(tabsketch_c_api PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(tabsketch_c_api PRIVATE -pedantic-errors)
target_compile_definitions(tabsketch_c_api PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
target_link_libraries(tabsketch_c_api PRIVATE tabsketch)
add_test(NAME CInterface.FromC99 COMMAND tabsketch_c_api ${CMAKE_CURRENT_SOURCE_DIR}/release/0.1)
