file(GLOB tool_sources CONFIGURE_DEPENDS *.cc commands/*.cc input/*.cc)
if(WIN32)
  list(FILTER tool_sources EXCLUDE REGEX "/platform.cc$")
  list(APPEND tool_sources windows.rc)
  # So that the macros of <windows.h> reach no other file.
  set_source_files_properties(platform_windows.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
else()
  list(FILTER tool_sources EXCLUDE REGEX "/platform_windows.cc$")
endif()
tabsketch_embed(license_bytes.inc NOTICES LICENSE)
add_executable(tabsketch_tool ${tool_sources})
tabsketch_batch_by_folder(tabsketch_tool)
set_target_properties(tabsketch_tool PROPERTIES
  OUTPUT_NAME tabsketch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(tabsketch_tool PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
target_include_directories(tabsketch_tool PRIVATE
  ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(tabsketch_tool PRIVATE tabsketch tabsketch_verify
  tabsketch::cli11 tabsketch::simdjson tabsketch::utf8proc
  tabsketch::zlib tabsketch::zstd tabsketch::xz tabsketch::bzip2)

# CLI11 runs once, and takes far longer to optimise than the rest of the program.
set_source_files_properties(arguments.cc PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

if(SKBUILD)
  install(TARGETS tabsketch_tool DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
