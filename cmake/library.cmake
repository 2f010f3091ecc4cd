# tabsketch_library(TARGET NAME SOURCES FILE... LINKS DEPENDENCY...)
# Defines one of the libraries that are installed, which its users know as tabsketch::NAME.
function(tabsketch_library target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "SOURCES;LINKS")
  add_library(${target} ${arg_SOURCES})
  add_library(tabsketch::${name} ALIAS ${target})
  tabsketch_batch_by_folder(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -ffunction-sections -fdata-sections # A linker may then drop what a program does not use.
    # Position-independent code may still inline. Clang for macOS warns of the flag.
    $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>
    $<$<CONFIG:>:-O3>) # A parent project without a build type still gets speed.
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE Threads::Threads)
  foreach(dependency IN LISTS arg_LINKS) # Only a system's library is left for our users to link.
    if(tabsketch_${dependency}_path)
      target_link_libraries(${target} PRIVATE tabsketch::${dependency})
    else()
      target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:tabsketch::${dependency}>)
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    POSITION_INDEPENDENT_CODE ON
    DEFINE_SYMBOL "" # The static and the shared library have the same objects.
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endfunction()
