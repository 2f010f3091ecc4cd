// The most heap memory that each stream estimator holds at any time, tables
// included, as the stream grows to 10^7 keys.

#include "bench/harness/cases.h"
#include "bench/harness/heap.h"
#include "tabsketch/tabsketch.h"

namespace tabsketch::bench {
namespace {

// Streams `count` random keys of `key_bits` bits.
template <class Sketcher>
void add_stream_memory(std::vector<Case>& cases, const std::string& name,
                       const typename Sketcher::Parameters& parameters,
                       std::size_t count, int key_bits) {
  const auto measure = [=] {
    std::mt19937_64 random;
    std::vector<std::uint64_t> block(1000);
    // The first call also chooses the kernels' strategies.
    Sketcher(parameters)
        .sketch(std::span(random_keys<std::uint64_t>()).first(10000));
    typename Sketcher::Sketch sketch;
    const std::size_t peak = peak_heap_bytes([&] {
      auto stream = Sketcher(parameters).stream();
      for (std::size_t done = 0; done < count; done += block.size()) {
        for (std::uint64_t& key : block) key = random() >> (64 - key_bits);
        stream.add(block);
      }
      sketch = stream.sketch();
    });
    return Counters{{"peak_bytes", peak},
                    {"stored_bytes", to_bytes(sketch).size()}};
  };
  cases.push_back({"memory/" + name, count, {}, measure});
}

const Register kMemoryCases([](std::vector<Case>& cases) {
  for (std::size_t n = 10000; n <= 10000000; n *= 10) {
    // A window is measured until it has turned over once. Distinct keys are the
    // worst case for similarity; repeats add entries when rarity is wanted.
    add_stream_memory<WindowSketcher>(cases, sized("window", n), {.window = n},
                                      2 * n, 64);
    add_stream_memory<WindowSketcher>(cases, sized("window_with_repeats", n),
                                      {.window = n, .max_alpha = 4}, 2 * n, 16);
    add_stream_memory<RaritySketcher>(cases, sized("rarity", n), {}, n, 64);
    add_stream_memory<EntropySketcher>(cases, sized("entropy", n), {}, n, 14);
  }
});

}  // namespace
}  // namespace tabsketch::bench
