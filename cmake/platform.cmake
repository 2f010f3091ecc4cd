# Refuses the systems and compilers that the code cannot be built for.

if(NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "tabsketch needs a 64-bit target: its arithmetic uses 128-bit integers, "
    "which compilers do not offer on 32-bit ones.")
endif()
if(MSVC)
  message(FATAL_ERROR "tabsketch needs GCC or Clang. On Windows, use MinGW-w64.")
endif()
if(TABSKETCH_STATIC_TOOL AND BUILD_SHARED_LIBS)
  message(FATAL_ERROR "TABSKETCH_STATIC_TOOL cannot be combined with BUILD_SHARED_LIBS.")
endif()
