find_path(TABSKETCH_CLI11_INCLUDE_DIR CLI/CLI.hpp)
tabsketch_require(TABSKETCH_CLI11_INCLUDE_DIR "CLI11" libcli11-dev TABSKETCH_BUILD_TOOL)
find_package(ZLIB QUIET)
tabsketch_require(ZLIB_FOUND "zlib" zlib1g-dev TABSKETCH_BUILD_TOOL)

file(GLOB tool_sources CONFIGURE_DEPENDS *.cc commands/*.cc input/*.cc)
add_executable(tabsketch_tool ${tool_sources})
set_target_properties(tabsketch_tool PROPERTIES
  OUTPUT_NAME tabsketch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(tabsketch_tool PRIVATE TABSKETCH_VERSION="${PROJECT_VERSION}")
target_include_directories(tabsketch_tool PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(tabsketch_tool SYSTEM PRIVATE
  ${TABSKETCH_CLI11_INCLUDE_DIR} ${TABSKETCH_UTF8PROC_INCLUDE_DIR})
target_link_libraries(tabsketch_tool PRIVATE
  tabsketch $<TARGET_NAME_IF_EXISTS:tabsketch_verify> tabsketch::utf8proc ZLIB::ZLIB)

# CLI11 runs once, and takes far longer to optimise than the rest of the program.
set_source_files_properties(arguments.cc PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

# Debian has no static simdjson.
if(TABSKETCH_STATIC_TOOL)
  target_compile_definitions(tabsketch_tool PRIVATE TABSKETCH_NO_JSONL)
else()
  find_package(simdjson CONFIG QUIET)
  tabsketch_require(simdjson_FOUND "simdjson" libsimdjson-dev TABSKETCH_BUILD_TOOL)
  target_link_libraries(tabsketch_tool PRIVATE simdjson::simdjson)
endif()
