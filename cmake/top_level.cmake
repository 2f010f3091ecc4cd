# Settings that apply only when tabsketch is the project being built, so that
# none of them reaches a project that includes it.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra)

set(TABSKETCH_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
if(TABSKETCH_SANITIZE)
  add_compile_options(-fsanitize=${TABSKETCH_SANITIZE} -fno-sanitize-recover=all
    -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${TABSKETCH_SANITIZE})
endif()
