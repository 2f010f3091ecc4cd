cmake_minimum_required(VERSION 3.22)
project(tabsketch VERSION 0.2.0 LANGUAGES CXX
  DESCRIPTION "SIMD tabulation hashing and sketches")

# Inside another project, only the library is built.
option(TABSKETCH_BUILD_TOOL "Build the tabsketch program" ${PROJECT_IS_TOP_LEVEL})
option(TABSKETCH_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TABSKETCH_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(TABSKETCH_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(TABSKETCH_BUILD_PYTHON "Build the Python extension; pip sets this" OFF)
option(TABSKETCH_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(TABSKETCH_STATIC_TOOL "Link the program statically" OFF)
option(TABSKETCH_SYSTEM_LIBRARIES "Use the system's dependencies where they fit" ON)
option(TABSKETCH_FETCH "Fetch the dependencies that the system lacks" ON)
set(TABSKETCH_ARCHIVES "$ENV{TABSKETCH_ARCHIVES}" CACHE PATH "Fetch from this folder, not the network")
set(TABSKETCH_AVX512_OPTIONS "" CACHE STRING "Compiler options for the AVX-512 kernels, under emulation")

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/top_level.cmake)
endif()
include(GNUInstallDirs)
include(cmake/platform.cmake)
include(cmake/batches.cmake)
include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/kernel_options.cmake)

# No -march flag: each file of kernels/targets/ enables its instruction
# set by pragma, and dispatch/ decides at run time which one may be called.
file(GLOB target_sources CONFIGURE_DEPENDS kernels/targets/*.cc)
set_property(SOURCE ${target_sources} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE ${target_sources} PROPERTY COMPILE_OPTIONS ${kernel_options})
set_property(SOURCE kernels/targets/avx2.cc APPEND PROPERTY COMPILE_OPTIONS ${avx2_options})
set_property(SOURCE kernels/targets/avx512.cc kernels/targets/avx512_vbmi.cc
  APPEND PROPERTY COMPILE_OPTIONS ${TABSKETCH_AVX512_OPTIONS})
file(GLOB library_sources CONFIGURE_DEPENDS kernels/hash/*.cc dispatch/*.cc src/*/*.cc)
set_property(SOURCE src/c_api/boundary.cc
  PROPERTY COMPILE_DEFINITIONS TABSKETCH_VERSION="${PROJECT_VERSION}")
add_library(tabsketch ${target_sources} ${library_sources})
add_library(tabsketch::tabsketch ALIAS tabsketch)
tabsketch_batch_by_folder(tabsketch)
target_compile_features(tabsketch PUBLIC cxx_std_20)
target_compile_options(tabsketch PRIVATE
  # Position-independent code may still inline. Clang for macOS warns of the flag.
  $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>
  $<$<CONFIG:>:-O3>) # A parent project without a build type still gets speed.
target_include_directories(tabsketch
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tabsketch PRIVATE Threads::Threads
  $<BUILD_INTERFACE:tabsketch::highway> $<BUILD_INTERFACE:tabsketch::xxhash>)
foreach(name IN LISTS tabsketch_linked) # Only a system's library is left for our users to link.
  if(tabsketch_${name}_path)
    target_link_libraries(tabsketch PRIVATE tabsketch::${name})
  else()
    target_link_libraries(tabsketch PRIVATE $<BUILD_INTERFACE:tabsketch::${name}>)
  endif()
endforeach()
set_target_properties(tabsketch PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  DEFINE_SYMBOL "" # The static and the shared library have the same objects.
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

if(TABSKETCH_BUILD_TOOL OR TABSKETCH_BUILD_TESTS OR TABSKETCH_BUILD_BENCHMARKS)
  include(cmake/verify.cmake)
endif()

if(TABSKETCH_BUILD_TOOL OR TABSKETCH_BUILD_TESTS)
  add_subdirectory(tools/cli)
  if(TABSKETCH_STATIC_TOOL)
    target_link_options(tabsketch_tool PRIVATE -static)
  endif()
endif()
if(TABSKETCH_BUILD_TESTS)
  enable_language(C)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/release)
endif()
if(TABSKETCH_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(TABSKETCH_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(TABSKETCH_BUILD_PYTHON)
  add_subdirectory(tools/python)
endif()
if(TABSKETCH_INSTALL)
  include(cmake/install.cmake)
endif()
