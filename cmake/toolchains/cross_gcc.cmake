# cmake --toolchain cross_gcc.cmake -DTRIPLE=aarch64-linux-gnu [-DCMAKE_FIND_ROOT_PATH=SYSROOT]
# For Debian's cross-compilers. A sysroot holds our dependencies but no libc, so it must not be
# CMAKE_SYSROOT.
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES TRIPLE)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR ${TRIPLE})
if(TRIPLE MATCHES mingw)
  set(CMAKE_SYSTEM_NAME Windows)
  set(CMAKE_RC_COMPILER ${TRIPLE}-windres)
  set(variant -posix) # The other has no std::thread.
else()
  set(CMAKE_SYSTEM_NAME Linux)
endif()
set(CMAKE_C_COMPILER ${TRIPLE}-gcc${variant})
set(CMAKE_CXX_COMPILER ${TRIPLE}-g++${variant})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
