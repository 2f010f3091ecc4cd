// What a user waits for before throughput matters: tables, the timed choice of
// a strategy, and the calls themselves. Times are per call.

#include <benchmark/benchmark.h>

#include "bench/harness/cases.h"
#include "dispatch/override.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/minhash.h"
#include "tabsketch/tabulation.h"

namespace tabsketch::bench {
namespace {

// use(object) is a small call that needs a kernel.
template <class Make, class Use>
void add_start_up(std::vector<Case>& cases, const std::string& name, Make make,
                  Use use) {
  cases.push_back({"build/" + name, 1, [make] {
                     return [make] { benchmark::DoNotOptimize(make()); };
                   }});
  cases.push_back({"first_call/" + name, 1, [make, use] {
                     return [object = make(), use] {
                       internal::set_override(internal::current_override());
                       use(object);
                     };
                   }});
}

template <class Hash, class Key = typename Hash::key_type>
void add_hash_latency(std::vector<Case>& cases, const std::string& name) {
  constexpr std::size_t kMost = 16;
  add_start_up(
      cases, name, [] { return Hash(0); },
      [](const Hash& hash) {
        std::array<Key, 64> keys = {};
        hash(keys, keys);
      });
  for (std::size_t count = 1; count <= kMost; count *= 2) {
    const std::string tail = "/" + name + "/" + std::to_string(count);
    const auto add = [&](const std::string& form, auto call) {
      cases.push_back({form + tail, 1, [=] {
                         return [=, hash = Hash(0), sets = Sets<Key>(count),
                                 out = std::array<Key, kMost>()]() mutable {
                           call(hash, sets.next(),
                                std::span(out.data(), count));
                         };
                       }});
    };
    add("one_batch",
        [](const Hash& hash, auto keys, auto out) { hash(keys, out); });
    add("one_by_one", [](const Hash& hash, auto keys, auto out) {
      for (std::size_t i = 0; i < keys.size(); ++i) out[i] = hash(keys[i]);
    });
  }
}

template <class Sketcher>
void add_sketcher_latency(std::vector<Case>& cases, const std::string& name) {
  add_start_up(
      cases, name, [] { return Sketcher(); },
      [](const Sketcher& sketcher) {
        const std::span keys(random_keys<std::uint64_t>());
        benchmark::DoNotOptimize(sketcher.sketch(keys.first(200)));
      });
}

const Register kLatencyCases([](std::vector<Case>& cases) {
  add_hash_latency<TwistedTabulation32>(cases, "twisted32");
  add_hash_latency<MixedTabulation64>(cases, "mixed64");
  add_sketcher_latency<FastSketcher>(cases, "fast");
  add_sketcher_latency<MinHasher>(cases, "minhash");
  add_sketcher_latency<HyperLogLogSketcher>(cases, "hyperloglog");
});

}  // namespace
}  // namespace tabsketch::bench
