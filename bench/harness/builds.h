// A baseline is plain C++, compiled once for each instruction set and vector
// width. It is timed in each build that the active target could use, and the
// ratios take its best.

#ifndef TABSKETCH_BENCH_HARNESS_BUILDS_H_
#define TABSKETCH_BENCH_HARNESS_BUILDS_H_

#include <string>
#include <string_view>

#include "bench/harness/cases.h"
#include "tabsketch/cpu.h"

namespace tabsketch::bench {

// Build::run(work) inlines all of `work` into a function of that build.
struct PlainBuild {
  static constexpr std::string_view kName = "plain";
  static constexpr std::size_t kVectorBytes = 16;
  template <class Body>
  [[gnu::flatten, gnu::noinline]] static void run(Body& body) {
    body();
  }
};

#ifdef __x86_64__

#define TABSKETCH_AVX2 "avx2,bmi,bmi2,lzcnt"
#define TABSKETCH_AVX512 TABSKETCH_AVX2 ",avx512f,avx512dq,avx512vl,avx512bw"
#ifdef __clang__
#define TABSKETCH_WIDTH(bits) \
  gnu::target(TABSKETCH_AVX512), clang::min_vector_width(bits)
#else
#define TABSKETCH_WIDTH(bits) \
  gnu::target(TABSKETCH_AVX512 ",prefer-vector-width=" #bits)
#endif

struct Avx2Build {
  static constexpr std::string_view kName = "avx2";
  static constexpr std::size_t kVectorBytes = 32;
  template <class Body>
  [[gnu::flatten, gnu::target(TABSKETCH_AVX2)]] static void run(Body& body) {
    body();
  }
};

struct Avx512NarrowBuild {
  static constexpr std::string_view kName = "avx512_256";
  static constexpr std::size_t kVectorBytes = 32;
  template <class Body>
  [[gnu::flatten, TABSKETCH_WIDTH(256)]] static void run(Body& body) {
    body();
  }
};

struct Avx512Build {
  static constexpr std::string_view kName = "avx512";
  static constexpr std::size_t kVectorBytes = 64;
  template <class Body>
  [[gnu::flatten, TABSKETCH_WIDTH(512)]] static void run(Body& body) {
    body();
  }
};

#endif

template <class Visit>
void for_each_build(const Visit& visit) {
#ifdef __x86_64__
  const std::string target = active_target();
  if (target.starts_with("avx512")) {
    visit(Avx512Build{});
    visit(Avx512NarrowBuild{});
  }
  if (target.starts_with("avx")) {
    visit(Avx2Build{});
    return;
  }
#endif
  visit(PlainBuild{});
}

// Adds the case name/BUILD for each build. make(Build{}) returns the work.
template <class Make>
void add_baseline(std::vector<Case>& cases, const std::string& name,
                  std::size_t items, const Make& make) {
  for_each_build([&]<class Build>(Build) {
    cases.push_back({name + "/" + std::string(Build::kName), items, [make] {
                       return [body = make(Build{})]() mutable {
                         Build::run(body);
                       };
                     }});
  });
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HARNESS_BUILDS_H_
