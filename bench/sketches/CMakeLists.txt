add_executable(tabsketch_bench_sketches main.cc multipoint.cc speed.cc ../timings.cc)
set_target_properties(tabsketch_bench_sketches PROPERTIES UNITY_BUILD ON)
target_link_libraries(tabsketch_bench_sketches PRIVATE tabsketch_verify benchmark::benchmark)

# A program of its own, since it replaces operator new.
add_executable(tabsketch_stream_memory stream_memory.cc)
target_link_libraries(tabsketch_stream_memory PRIVATE tabsketch)
