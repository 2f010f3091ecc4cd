find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "tabsketch needs Python's headers. On Debian or Ubuntu: apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
file(GLOB input_sources CONFIGURE_DEPENDS input/*.cc)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${sources} ${input_sources})
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(_core PRIVATE tabsketch)
# The host process may hold another copy of utf8proc or cpu_features.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

# Declarations are compiled together and for size, the loops over items for speed.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(${input_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

# The stubs come from importing the module, in a bare package that hides any installed one.
set(package ${CMAKE_CURRENT_BINARY_DIR}/tabsketch)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(WRITE ${package}/__init__.py "")
configure_file(tabsketch/_types.py ${package} COPYONLY)
nanobind_add_stub(_core_stub MODULE tabsketch._core OUTPUT _core.pyi INCLUDE_PRIVATE
  PATTERN_FILE ${CMAKE_CURRENT_SOURCE_DIR}/stub_patterns.txt
  PYTHON_PATH ${CMAKE_CURRENT_BINARY_DIR} DEPENDS _core)

install(TARGETS _core DESTINATION tabsketch)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_core.pyi DESTINATION tabsketch)
