# Sets kernel_options to those of these x86 tuning flags that the toolchain has.
# None enables an instruction.
#  - Loops that the compiler vectorises keep to 256 bits, and so do its inlined
#    memcpy and memset. On Skylake servers, a stray 512-bit instruction lowers
#    the clock by a quarter for the scalar code around it.
#  - No jump crosses a 32-byte boundary. From Skylake to Comet Lake, a loop with
#    such a jump is decoded anew on every pass.

include(CheckCXXCompilerFlag)
set(kernel_options)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set(CMAKE_REQUIRED_QUIET ON)
  set(aligned_jumps -mbranches-within-32B-boundaries)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    string(PREPEND aligned_jumps "-Wa,")
  endif()
  foreach(flag -mprefer-vector-width=256 -mmove-max=256 -mstore-max=256 ${aligned_jumps})
    string(MAKE_C_IDENTIFIER "TABSKETCH_HAS${flag}" has_flag)
    check_cxx_compiler_flag(${flag} ${has_flag})
    if(${has_flag})
      list(APPEND kernel_options ${flag})
    endif()
  endforeach()
endif()

# QEMU 7.2, which Debian 12 ships, takes a gather's indices as 0 if they are in
# YMM4. Only GCC can be told to leave that register alone.
set(avx2_options)
if(kernel_options AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(avx2_options -ffixed-xmm4)
endif()

# On Windows, GCC spills wide vectors by aligned moves to a stack that it has
# not aligned (its bug 54412).
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND kernel_options -Wa,-muse-unaligned-vector-move)
endif()
