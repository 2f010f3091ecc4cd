# Defines tabsketch::utf8proc if the library is there. Debian ships no CMake
# package for it. The installed package reads this file too.

find_library(TABSKETCH_UTF8PROC_LIBRARY utf8proc)
if(TABSKETCH_UTF8PROC_LIBRARY AND NOT TARGET tabsketch::utf8proc)
  add_library(tabsketch::utf8proc UNKNOWN IMPORTED)
  set_target_properties(tabsketch::utf8proc PROPERTIES
    IMPORTED_LOCATION "${TABSKETCH_UTF8PROC_LIBRARY}")
endif()
