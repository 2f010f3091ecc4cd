# Checks every kernel against reference/, for the program, tests and benchmarks.

# The known answers are embedded as the bytes of an array.
set(answers ${PROJECT_SOURCE_DIR}/tools/verify/known_answers.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${answers})
file(READ ${answers} answer_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," answer_bytes "${answer_bytes}")
string(REPLACE "0x0d,0x0a," "0x0a," answer_bytes "${answer_bytes}") # A checkout with CR LF.
file(CONFIGURE OUTPUT generated/known_answers_bytes.inc CONTENT "${answer_bytes}\n")

file(GLOB verify_sources CONFIGURE_DEPENDS tools/verify/*.cc)
add_library(tabsketch_verify STATIC ${verify_sources})
target_include_directories(tabsketch_verify PUBLIC ${PROJECT_SOURCE_DIR}
  PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(tabsketch_verify PUBLIC tabsketch Threads::Threads
  tabsketch::xxhash tabsketch::utf8proc)
target_compile_definitions(tabsketch_verify PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
