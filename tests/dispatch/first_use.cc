// The first use of the library, from many threads at once: CPU detection, the
// environment's override, the timed choice of each kernel, and lazily built
// tables. A process has one first use, so this is a program of its own. CI runs
// it under ThreadSanitizer.

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <latch>
#include <numeric>
#include <thread>
#include <vector>

#include "tabsketch/tabsketch.h"

namespace tabsketch {
namespace {

constexpr std::size_t kThreads = 8;

// Makes a call that threads can race on, and gives its result as numbers.
using Result = std::vector<std::uint64_t>;
using Use = std::function<Result()>;

template <class Key>
std::vector<Key> first_keys() {
  std::vector<Key> keys(20000);
  std::iota(keys.begin(), keys.end(), ~Key{0} / 3);
  return keys;
}

template <class Hash>
Use hashing() {
  return [hash = Hash(1)] {
    auto keys = first_keys<typename Hash::key_type>();
    hash(keys, keys);
    return Result(keys.begin(), keys.end());
  };
}

template <class Sketcher, class Key>
Use sketching() {
  return [sketcher = Sketcher()] {
    const std::vector<std::uint8_t> bytes =
        to_bytes(sketcher.sketch(first_keys<Key>()));
    return Result(bytes.begin(), bytes.end());
  };
}

// Shares no object, so the constructors race too.
Result searching() {
  const FastSketcher sketcher;
  const Shingler shingler({.width = 1});
  const AlignedSketch sketch = sketcher.sketch(shingler.keys("Déjà vu"));
  LshIndex index(sketcher.parameters());
  index.insert(7, sketch);
  return {index.query(sketch).at(0).id};
}

// The library's own threads, and a shared index.
Use searching_together() {
  const std::vector<std::uint32_t> keys(400000, 1);
  std::vector<std::uint64_t> ids(200);
  std::iota(ids.begin(), ids.end(), 0);
  std::vector<std::uint64_t> offsets = {0};
  for (const std::uint64_t id : ids) offsets.push_back((id + 1) * 2000);
  const FastSketcher sketcher;
  LshIndex index(sketcher.parameters());
  index.insert(ids, sketcher.sketch_batch(keys, offsets, /*threads=*/4));
  return [index] {
    return Result{index.query(index.sketch(0)).size(),
                  index.pairs(/*threads=*/2).size()};
  };
}

// The override may change while other threads hash.
Use overriding() {
  return [hash = hashing<TwistedTabulation32>()] {
    force_variant("portable");
    Result result = hash();
    force_variant({});
    return result;
  };
}

template <class Key>
void add_uses(std::vector<Use>& uses) {
  uses.insert(
      uses.end(),
      {hashing<SimpleTabulation<Key>>(), hashing<TwistedTabulation<Key>>(),
       hashing<MixedTabulation<Key>>(), hashing<DoubleTabulation<Key>>(),
       hashing<MultiplyShift<Key>>(), hashing<CarterWegman<Key>>(),
       hashing<Polynomial<Key>>(), sketching<FastSketcher, Key>(),
       sketching<MinHasher, Key>(), sketching<OphSketcher, Key>(),
       sketching<BottomKSketcher, Key>(), sketching<HyperLogLogSketcher, Key>(),
       sketching<PcsaSketcher, Key>()});
}

// Whether every thread gets the result of one thread alone.
bool race(const Use& use) {
  std::vector<Result> results(kThreads);
  std::latch start(kThreads);
  std::vector<std::thread> threads;
  threads.reserve(kThreads);
  for (Result& result : results) {
    threads.emplace_back([&] {
      start.arrive_and_wait();
      result = use();
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results == std::vector(kThreads, use());
}

int failed_races() {
  int failed = race(searching) ? 0 : 1;
  std::vector<Use> uses;
  add_uses<std::uint32_t>(uses);
  add_uses<std::uint64_t>(uses);
  for (const Use& use : uses) failed += race(use) ? 0 : 1;
  failed += race(searching_together()) ? 0 : 1;
  return failed + (race(overriding()) ? 0 : 1);
}

}  // namespace
}  // namespace tabsketch

int main() {
  const int failed = tabsketch::failed_races();
  std::printf("%d calls gave another result from many threads\n", failed);
  return failed == 0 ? 0 : 1;
}
