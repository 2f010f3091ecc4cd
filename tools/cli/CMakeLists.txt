# All but main() is a library, which Python's extension holds too.
file(GLOB program_sources CONFIGURE_DEPENDS *.cc)
list(FILTER program_sources EXCLUDE REGEX "/main.cc$")
tabsketch_embed(license_bytes.inc NOTICES LICENSE)
add_library(tabsketch_program STATIC ${program_sources})
tabsketch_batch_by_folder(tabsketch_program)
target_compile_definitions(tabsketch_program PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
target_include_directories(tabsketch_program PUBLIC ${PROJECT_SOURCE_DIR}
  PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(tabsketch_program PUBLIC tabsketch_corpus
  PRIVATE tabsketch_verify tabsketch::cli11)

add_executable(tabsketch_tool main.cc)
if(WIN32)
  target_sources(tabsketch_tool PRIVATE windows.rc)
endif()
set_target_properties(tabsketch_tool PROPERTIES
  OUTPUT_NAME tabsketch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(tabsketch_tool PRIVATE tabsketch_program)

# CLI11 runs once, and takes far longer to optimise than the rest of the program.
set_source_files_properties(arguments.cc PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
