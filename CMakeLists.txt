cmake_minimum_required(VERSION 3.21)
project(tabsketch VERSION 0.1.0 LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Threads REQUIRED)
find_package(CpuFeatures REQUIRED)

file(GLOB library_sources CONFIGURE_DEPENDS
  kernels/*.cc kernels/targets/*.cc dispatch/*.cc sketches/*.cc)
add_library(tabsketch ${library_sources})
add_library(tabsketch::tabsketch ALIAS tabsketch)
target_compile_features(tabsketch PUBLIC cxx_std_20)
target_include_directories(tabsketch PUBLIC include PRIVATE .)
target_link_libraries(tabsketch PRIVATE Threads::Threads CpuFeatures::cpu_features utf8proc)
set_target_properties(tabsketch PROPERTIES POSITION_INDEPENDENT_CODE ON)
