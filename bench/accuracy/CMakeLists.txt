add_executable(tabsketch_accuracy long_runs.cc)
target_include_directories(tabsketch_accuracy PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(tabsketch_accuracy PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(tabsketch_accuracy PRIVATE tabsketch)
