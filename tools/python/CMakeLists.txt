find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "tabsketch needs Python's headers. On Debian or Ubuntu: apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${sources})
tabsketch_batch_by_folder(_core)
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(_core PRIVATE tabsketch_program)
set_target_properties(tabsketch_program tabsketch_verify PROPERTIES POSITION_INDEPENDENT_CODE ON)
# The host process may hold another copy of utf8proc or cpu_features, so only the entry is exported.
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
file(WRITE ${exports} "{ global: PyInit__core; local: *; };\n")
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:-Wl,--version-script=${exports}>)

# nanobind compiles the module for size. The loops over items are compiled for speed.
file(GLOB input_sources CONFIGURE_DEPENDS input/*.cc)
add_library(_core_input OBJECT ${input_sources})
tabsketch_batch_by_folder(_core_input)
set_target_properties(_core_input PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(_core_input PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(_core_input PRIVATE tabsketch::corpus nanobind-static)
target_link_libraries(_core PRIVATE _core_input)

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
