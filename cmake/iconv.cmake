# --encoding uses the iconv of the C library, or the one that comes with macOS. A static program goes
# without: glibc would load its converters at run time, and those of another glibc can crash it.

if(APPLE)
  find_library(TABSKETCH_ICONV_LIBRARY iconv)
  if(TABSKETCH_ICONV_LIBRARY)
    target_link_libraries(tabsketch_corpus PRIVATE iconv)
    set(tabsketch_corpus_system_libs " -liconv")
    target_compile_definitions(tabsketch_corpus PRIVATE TABSKETCH_HAS_ICONV)
  endif()
elseif(NOT WIN32 AND NOT TABSKETCH_STATIC_TOOL)
  include(CheckCXXSymbolExists)
  check_cxx_symbol_exists(iconv_open iconv.h TABSKETCH_LIBC_HAS_ICONV)
  if(TABSKETCH_LIBC_HAS_ICONV)
    target_compile_definitions(tabsketch_corpus PRIVATE TABSKETCH_HAS_ICONV)
  endif()
endif()
