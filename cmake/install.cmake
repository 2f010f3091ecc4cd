# The library, its headers, the program, a CMake package and a pkg-config file.
# Every path in them is relative, so the installed tree can be moved.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tabsketch)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(TARGETS tabsketch EXPORT tabsketch-targets)
install(DIRECTORY include/tabsketch TYPE INCLUDE)
if(TABSKETCH_BUILD_TOOL)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(tabsketch_tool PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  endif()
  install(TARGETS tabsketch_tool)
endif()

get_target_property(library_type tabsketch TYPE)
install(EXPORT tabsketch-targets NAMESPACE tabsketch:: DESTINATION ${package_dir})
configure_file(cmake/tabsketch-config.cmake.in tabsketch-config.cmake @ONLY)
# A program written against an earlier release keeps working.
write_basic_package_version_file(tabsketch-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/tabsketch-config.cmake
  ${PROJECT_BINARY_DIR}/tabsketch-config-version.cmake
  cmake/utf8proc.cmake
  DESTINATION ${package_dir})

# A static library's dependencies go in Libs, so that a plain --libs links.
set(pc_dependencies "-lutf8proc -pthread")
if(CpuFeatures_FOUND)
  string(PREPEND pc_dependencies "-lcpu_features ")
endif()
if(library_type STREQUAL "STATIC_LIBRARY")
  set(pc_libs "-ltabsketch ${pc_dependencies}")
else()
  set(pc_libs "-ltabsketch")
endif()
file(RELATIVE_PATH pc_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/tabsketch.pc.in tabsketch.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tabsketch.pc DESTINATION ${pkgconfig_dir})
