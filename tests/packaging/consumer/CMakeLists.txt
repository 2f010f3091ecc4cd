# A project that uses tabsketch in the way that FROM names, and builds MAIN against it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

set(before "${CMAKE_BUILD_TYPE}|${CMAKE_CXX_FLAGS}|${CMAKE_CXX_STANDARD}")
if(FROM STREQUAL "package")
  find_package(tabsketch ${VERSION} REQUIRED)
elseif(FROM STREQUAL "subdirectory")
  add_subdirectory(${SOURCE} _deps/tabsketch-build)
elseif(FROM STREQUAL "git")
  include(FetchContent)
  FetchContent_Declare(tabsketch GIT_REPOSITORY ${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(tabsketch)
endif()

if(NOT before STREQUAL "${CMAKE_BUILD_TYPE}|${CMAKE_CXX_FLAGS}|${CMAKE_CXX_STANDARD}")
  message(FATAL_ERROR "tabsketch changed this project's settings")
endif()
if(NOT FROM STREQUAL "package")
  get_directory_property(targets DIRECTORY ${tabsketch_SOURCE_DIR} BUILDSYSTEM_TARGETS)
  get_directory_property(subdirectories DIRECTORY ${tabsketch_SOURCE_DIR} SUBDIRECTORIES)
  list(FILTER targets EXCLUDE REGEX "^tabsketch_(highway|xxhash|utf8proc|cpu_features)$")
  if(NOT targets STREQUAL "tabsketch" OR subdirectories)
    message(FATAL_ERROR "tabsketch builds more than the library: ${targets} ${subdirectories}")
  endif()
endif()

add_executable(consumer ${MAIN})
target_link_libraries(consumer PRIVATE tabsketch::tabsketch)

# A static library must be position-independent to go into a plug-in.
add_library(plugin MODULE ${MAIN})
target_link_libraries(plugin PRIVATE tabsketch::tabsketch)
