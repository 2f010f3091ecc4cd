# The libraries, their headers, the program, a CMake package, pkg-config files and
# the licences. Every path into the installed tree is relative, so it can be moved.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tabsketch)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(origin "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")

# Installs a library with its pkg-config file, PACKAGE.pc. Sets TARGET_needs to what the user of a
# static library must link besides: the name, library, folder and Debian package of each. What was
# fetched is in it.
function(tabsketch_install target package description pc_requires)
  install(TARGETS ${target} EXPORT ${package}-targets)
  install(EXPORT ${package}-targets NAMESPACE tabsketch:: DESTINATION ${package_dir})

  # A static library's dependencies go in Libs, so that a plain --libs links, also from C.
  set(pc_libs -l${target})
  set(needs)
  if(NOT BUILD_SHARED_LIBS)
    foreach(name IN LISTS ${target}_linked)
      if(tabsketch_${name}_path)
        cmake_path(GET tabsketch_${name}_path PARENT_PATH directory)
        list(APPEND needs ${name} ${tabsketch_${name}_library} ${directory} ${tabsketch_${name}_package})
        if(NOT directory IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
          string(APPEND pc_libs " -L${directory}")
        endif()
        string(APPEND pc_libs " -l${tabsketch_${name}_library}")
      endif()
    endforeach()
    set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
    list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
    list(TRANSFORM runtime PREPEND -l)
    list(JOIN runtime " " runtime)
    string(APPEND pc_libs "${${target}_system_libs} ${runtime} -pthread")
  endif()
  set(${target}_needs ${needs} PARENT_SCOPE)
  file(RELATIVE_PATH pc_to_include
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/tabsketch.pc.in ${package}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${package}.pc DESTINATION ${pkgconfig_dir})
endfunction()

tabsketch_install(tabsketch tabsketch "${PROJECT_DESCRIPTION}" "")
install(DIRECTORY include/tabsketch TYPE INCLUDE PATTERN corpus EXCLUDE)
install(FILES LICENSE NOTICES DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/tabsketch)
if(TABSKETCH_BUILD_CORPUS)
  if(BUILD_SHARED_LIBS)
    set_target_properties(tabsketch_corpus PROPERTIES INSTALL_RPATH ${origin})
  endif()
  tabsketch_install(tabsketch_corpus tabsketch-corpus
    "Deduplication, indexes and sketches of files" "tabsketch = ${PROJECT_VERSION}")
  install(DIRECTORY include/tabsketch/corpus DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tabsketch)
endif()
if(TABSKETCH_BUILD_TOOL)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(tabsketch_tool PROPERTIES INSTALL_RPATH ${origin}/${bin_to_lib})
  endif()
  install(TARGETS tabsketch_tool)
endif()

get_target_property(library_type tabsketch TYPE)
configure_file(cmake/tabsketch-config.cmake.in tabsketch-config.cmake @ONLY)
# A program written against an earlier release keeps working.
write_basic_package_version_file(tabsketch-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/tabsketch-config.cmake
  ${PROJECT_BINARY_DIR}/tabsketch-config-version.cmake
  DESTINATION ${package_dir})
