# The library, its headers, the program, a CMake package, a pkg-config file and
# the licences. Every path into the installed tree is relative, so it can be moved.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tabsketch)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(TARGETS tabsketch EXPORT tabsketch-targets)
install(DIRECTORY include/tabsketch TYPE INCLUDE)
install(FILES LICENSE NOTICES DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/tabsketch)
if(TABSKETCH_BUILD_TOOL)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(tabsketch_tool PROPERTIES
      INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${bin_to_lib}")
  endif()
  install(TARGETS tabsketch_tool)
endif()

# What a user of the static library must link besides. What was fetched is in it.
set(system_names)
set(system_directories)
set(pc_dependencies)
foreach(name IN LISTS tabsketch_linked)
  if(tabsketch_${name}_path)
    cmake_path(GET tabsketch_${name}_path PARENT_PATH directory)
    list(APPEND system_names ${name})
    list(APPEND system_directories ${directory})
    if(NOT directory IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
      string(APPEND pc_dependencies " -L${directory}")
    endif()
    string(APPEND pc_dependencies " -l${name}")
  endif()
endforeach()

get_target_property(library_type tabsketch TYPE)
install(EXPORT tabsketch-targets NAMESPACE tabsketch:: DESTINATION ${package_dir})
configure_file(cmake/tabsketch-config.cmake.in tabsketch-config.cmake @ONLY)
# A program written against an earlier release keeps working.
write_basic_package_version_file(tabsketch-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/tabsketch-config.cmake
  ${PROJECT_BINARY_DIR}/tabsketch-config-version.cmake
  DESTINATION ${package_dir})

# A static library's dependencies go in Libs, so that a plain --libs links, also from C.
set(pc_libs -ltabsketch)
if(library_type STREQUAL "STATIC_LIBRARY")
  set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
  list(TRANSFORM runtime PREPEND -l)
  list(JOIN runtime " " runtime)
  string(APPEND pc_libs "${pc_dependencies} ${runtime} -pthread")
endif()
file(RELATIVE_PATH pc_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/tabsketch.pc.in tabsketch.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tabsketch.pc DESTINATION ${pkgconfig_dir})
