#include <benchmark/benchmark.h>

#include <array>
#include <exception>
#include <iostream>
#include <string>
#include <string_view>

#include "bench/sketches/tables.h"
#include "tabsketch/cpu.h"

int main(int argc, char** argv) try {
  const std::string_view table = argc == 2 ? argv[1] : "";
  if (table != "speed" && table != "multipoint") {
    std::cerr << "usage: tabsketch_bench_sketches speed|multipoint\n";
    return 2;
  }
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::array<char*, 3> flags = {argv[0], interleave.data(), nullptr};
  int flag_count = 2;
  benchmark::Initialize(&flag_count, flags.data());

  std::cout << tabsketch::cpu_name() << ", target "
            << tabsketch::active_target() << ", best of the repetitions\n\n";
  if (table == "speed") {
    tabsketch::bench::print_sketch_speeds();
  } else {
    tabsketch::bench::print_multipoint_growth();
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "tabsketch_bench_sketches: " << error.what() << '\n';
  return 1;
}
