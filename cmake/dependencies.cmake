# Finds what the library needs. Sets tabsketch_header_dependencies (include
# directories) and tabsketch_link_dependencies (targets).

# Stops with a message that names the Debian package, unless the variable
# `found` is true. A fourth argument names the option that does without it.
function(tabsketch_require found what package)
  if(${found})
    return()
  endif()
  set(advice "On Debian or Ubuntu: apt-get install ${package}")
  if(ARGC GREATER 3)
    string(APPEND advice "\nOr do without it: -D${ARGV3}=OFF")
  endif()
  message(FATAL_ERROR "tabsketch needs ${what}, which was not found.\n${advice}")
endfunction()

if(TABSKETCH_STATIC_TOOL AND BUILD_SHARED_LIBS)
  message(FATAL_ERROR "TABSKETCH_STATIC_TOOL cannot be combined with BUILD_SHARED_LIBS.")
endif()
if(TABSKETCH_STATIC_TOOL OR SKBUILD)
  set(CMAKE_FIND_LIBRARY_SUFFIXES ${CMAKE_STATIC_LIBRARY_SUFFIX})
endif()
if(NOT TABSKETCH_STATIC_TOOL STREQUAL "${TABSKETCH_FOUND_FOR_STATIC_TOOL}")
  # The cache may hold libraries of the other kind.
  if(DEFINED TABSKETCH_FOUND_FOR_STATIC_TOOL)
    unset(TABSKETCH_UTF8PROC_LIBRARY CACHE)
    unset(ZLIB_LIBRARY_RELEASE CACHE)
  endif()
  set(TABSKETCH_FOUND_FOR_STATIC_TOOL ${TABSKETCH_STATIC_TOOL} CACHE INTERNAL "")
endif()

# Highway and xxHash are used as headers alone: no symbol of theirs is linked.
find_path(TABSKETCH_HIGHWAY_INCLUDE_DIR hwy/highway.h)
tabsketch_require(TABSKETCH_HIGHWAY_INCLUDE_DIR "Highway" libhwy-dev)
find_path(TABSKETCH_XXHASH_INCLUDE_DIR xxhash.h)
tabsketch_require(TABSKETCH_XXHASH_INCLUDE_DIR "xxHash" libxxhash-dev)
find_path(TABSKETCH_UTF8PROC_INCLUDE_DIR utf8proc.h)
tabsketch_require(TABSKETCH_UTF8PROC_INCLUDE_DIR "utf8proc" libutf8proc-dev)
set(tabsketch_header_dependencies
  ${TABSKETCH_HIGHWAY_INCLUDE_DIR} ${TABSKETCH_XXHASH_INCLUDE_DIR}
  ${TABSKETCH_UTF8PROC_INCLUDE_DIR})

include(${CMAKE_CURRENT_LIST_DIR}/utf8proc.cmake)
tabsketch_require(TABSKETCH_UTF8PROC_LIBRARY "utf8proc" libutf8proc-dev)
find_package(Threads REQUIRED)
set(tabsketch_link_dependencies tabsketch::utf8proc Threads::Threads)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64|i.86)$")
  find_package(CpuFeatures CONFIG QUIET)
  tabsketch_require(CpuFeatures_FOUND "cpu_features" libcpu-features-dev)
  list(APPEND tabsketch_link_dependencies CpuFeatures::cpu_features)
endif()
