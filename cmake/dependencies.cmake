# Defines a target tabsketch::NAME for each dependency of the parts being built:
# the system's copy if it fits, and otherwise a pinned release, built here.

include(${CMAKE_CURRENT_LIST_DIR}/system_library.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/fetched_library.cmake)
find_package(Threads REQUIRED)

# Highway and xxHash are used as headers alone: no symbol of theirs is linked.
tabsketch_find(highway libhwy-dev HEADER hwy/highway.h
  VERSION 1.0.3 HWY_MAJOR HWY_MINOR HWY_PATCH ALSO_IN hwy/base.h)
# XXH3's bits are stable from 0.8.
tabsketch_find(xxhash libxxhash-dev HEADER xxhash.h
  VERSION 0.8 XXH_VERSION_MAJOR XXH_VERSION_MINOR)
# 2.8 is the first with Unicode 15.0, which defines the keys of text.
tabsketch_find(utf8proc libutf8proc-dev HEADER utf8proc.h LIBRARIES utf8proc
  VERSION 2.8 UTF8PROC_VERSION_MAJOR UTF8PROC_VERSION_MINOR)
set(tabsketch_linked utf8proc)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  # It has no version macro. The field came with 0.7.
  tabsketch_find(cpu_features libcpu-features-dev HEADER cpuinfo_x86.h LIBRARIES cpu_features
    CONTAINS "char brand_string.49.;")
  list(APPEND tabsketch_linked cpu_features)
endif()

if(TABSKETCH_BUILD_TOOL OR TABSKETCH_BUILD_TESTS)
  tabsketch_find(cli11 libcli11-dev HEADER CLI/CLI.hpp
    VERSION 2.1 CLI11_VERSION_MAJOR CLI11_VERSION_MINOR ALSO_IN CLI/Version.hpp)
endif()
if(TABSKETCH_BUILD_CORPUS)
  set(tabsketch_corpus_linked simdjson zlib zstd xz bzip2 utf8proc)
  tabsketch_find(simdjson libsimdjson-dev HEADER simdjson.h LIBRARIES simdjson
    VERSION 3 SIMDJSON_VERSION_MAJOR ALSO_IN simdjson/simdjson_version.h)
  tabsketch_find(zlib zlib1g-dev HEADER zlib.h LIBRARIES z)
  tabsketch_find(zstd libzstd-dev HEADER zstd.h LIBRARIES zstd
    VERSION 1.4 ZSTD_VERSION_MAJOR ZSTD_VERSION_MINOR)
  tabsketch_find(xz liblzma-dev HEADER lzma.h LIBRARIES lzma
    VERSION 5.2 LZMA_VERSION_MAJOR LZMA_VERSION_MINOR ALSO_IN lzma/version.h)
  tabsketch_find(bzip2 libbz2-dev HEADER bzlib.h LIBRARIES bz2)
endif()
if(TABSKETCH_BUILD_TESTS)
  tabsketch_find(googletest libgtest-dev HEADER gtest/gtest.h LIBRARIES gtest_main gtest)
endif()
if(TABSKETCH_BUILD_BENCHMARKS)
  tabsketch_find(benchmark libbenchmark-dev HEADER benchmark/benchmark.h LIBRARIES benchmark)
endif()

if(tabsketch_missing AND NOT TABSKETCH_FETCH)
  list(JOIN tabsketch_reasons "\n  " reasons)
  list(JOIN tabsketch_packages " " packages)
  message(FATAL_ERROR "tabsketch lacks these libraries, and TABSKETCH_FETCH is off:\n  ${reasons}\n"
    "On Debian or Ubuntu:\n  apt-get install ${packages}\n")
endif()
if(tabsketch_missing)
  enable_language(C)
  foreach(name reason IN ZIP_LISTS tabsketch_missing tabsketch_reasons)
    tabsketch_fetch(${name} "${reason}")
  endforeach()
endif()
