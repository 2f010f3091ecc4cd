file(GLOB bench_sources CONFIGURE_DEPENDS harness/*.cc */*_cases.cc)
add_executable(tabsketch_bench ${bench_sources})
tabsketch_batch_by_folder(tabsketch_bench)
target_link_libraries(tabsketch_bench PRIVATE tabsketch_verify tabsketch::benchmark)
# The baselines get the same protection for their jumps as the kernels.
list(FILTER kernel_options EXCLUDE REGEX =256)
target_compile_options(tabsketch_bench PRIVATE ${kernel_options})

add_subdirectory(accuracy)
