# Fetches and builds a pinned release of a dependency. Except for xz, its own
# build files are not used, so that none of their options, tests or install
# rules reaches a project that includes tabsketch.

include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

# Sets `result` to the folder of the unpacked sources.
function(tabsketch_unpack result name reason)
  file(STRINGS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/releases.txt release REGEX "^${name} ")
  string(REPLACE " " ";" release "${release}")
  list(POP_FRONT release name version url hash debian_package debian_hash)
  if(TABSKETCH_ARCHIVES)
    file(GLOB url "${TABSKETCH_ARCHIVES}/${name}-${version}.tar.*")
    if(NOT EXISTS "${url}")
      message(FATAL_ERROR "${reason}.\n"
        "${TABSKETCH_ARCHIVES} should hold one archive named ${name}-${version}.tar.*")
    endif()
    file(SHA256 ${url} found_hash)
    if(found_hash STREQUAL "${debian_hash}")
      set(hash ${debian_hash})
    endif()
  endif()
  message(STATUS "tabsketch: ${reason}; using ${url}")
  FetchContent_Declare(tabsketch_${name} URL ${url} URL_HASH SHA256=${hash} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(tabsketch_${name})
  set(${result} ${tabsketch_${name}_SOURCE_DIR} PARENT_SCOPE)
endfunction()

# Someone else's code: optimised in any build, without warnings, not exported.
function(tabsketch_compile_as_foreign target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF
    C_VISIBILITY_PRESET hidden EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)
  target_compile_options(${target} PRIVATE -w $<$<CONFIG:>:-O2>)
endfunction()

# These three work on tabsketch_fetch()'s `target` and `source`.
macro(tabsketch_headers include_directory)
  add_library(${target} INTERFACE)
  target_include_directories(${target} SYSTEM INTERFACE ${source}/${include_directory})
endmacro()

macro(tabsketch_sources type include_directory)
  set(patterns ${ARGN})
  list(TRANSFORM patterns PREPEND ${source}/)
  file(GLOB files ${patterns})
  add_library(${target} ${type} ${files})
  target_include_directories(${target} SYSTEM PUBLIC ${source}/${include_directory})
  target_link_libraries(${target} PRIVATE Threads::Threads)
  tabsketch_compile_as_foreign(${target})
endmacro()

macro(tabsketch_xz)
  foreach(off BUILD_SHARED_LIBS BUILD_TESTING XZ_NLS XZ_DOC
      XZ_TOOL_XZ XZ_TOOL_XZDEC XZ_TOOL_LZMADEC XZ_TOOL_LZMAINFO)
    set(${off} OFF)
  endforeach()
  set(CMAKE_REQUIRED_QUIET ON)
  add_subdirectory(${source} ${CMAKE_CURRENT_BINARY_DIR}/xz EXCLUDE_FROM_ALL)
  tabsketch_compile_as_foreign(liblzma)
  tabsketch_headers(src/liblzma/api)
  target_sources(${target} INTERFACE $<TARGET_OBJECTS:liblzma>)
endmacro()

# Defines tabsketch::NAME. What our libraries link is an OBJECT library, which
# ends up inside them, so that its users need nothing more.
function(tabsketch_fetch name reason)
  tabsketch_unpack(source ${name} "${reason}")
  set(target tabsketch_${name})
  if(name MATCHES "highway|xxhash")
    tabsketch_headers("")
  elseif(name STREQUAL "utf8proc")
    tabsketch_sources(OBJECT "" utf8proc.c)
    target_compile_definitions(${target} PUBLIC UTF8PROC_STATIC)
  elseif(name STREQUAL "cpu_features")
    tabsketch_sources(OBJECT include
      src/impl_x86_*.c src/filesystem.c src/stack_line_reader.c src/string_view.c)
    target_include_directories(${target} PRIVATE ${source}/include/internal)
    target_compile_definitions(${target} PRIVATE
      STACK_LINE_READER_BUFFER_SIZE=1024 $<$<PLATFORM_ID:Darwin>:HAVE_SYSCTLBYNAME>)
  elseif(name STREQUAL "cli11")
    tabsketch_headers(include)
  elseif(name STREQUAL "simdjson")
    tabsketch_sources(OBJECT singleheader singleheader/simdjson.cpp)
    target_compile_features(${target} PRIVATE cxx_std_17)
  elseif(name STREQUAL "zlib")
    tabsketch_sources(OBJECT "" adler32.c crc32.c deflate.c inf*.c trees.c zutil.c)
  elseif(name STREQUAL "zstd")
    tabsketch_sources(OBJECT lib lib/common/*.c lib/compress/*.c lib/decompress/*.c)
    target_compile_definitions(${target} PRIVATE ZSTD_DISABLE_ASM ZSTD_MULTITHREAD)
  elseif(name STREQUAL "xz")
    tabsketch_xz()
  elseif(name STREQUAL "bzip2")
    tabsketch_sources(OBJECT ""
      blocksort.c bzlib.c compress.c crctable.c decompress.c huffman.c randtable.c)
  elseif(name STREQUAL "googletest")
    tabsketch_sources(STATIC googletest/include
      googletest/src/gtest-all.cc googletest/src/gtest_main.cc)
    target_include_directories(${target} PRIVATE ${source}/googletest)
  elseif(name STREQUAL "benchmark")
    tabsketch_sources(STATIC include src/*.cc)
    target_compile_definitions(${target} PUBLIC BENCHMARK_STATIC_DEFINE PRIVATE HAVE_STD_REGEX)
  endif()
  add_library(tabsketch::${name} ALIAS ${target})
endfunction()
