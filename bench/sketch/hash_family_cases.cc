// The sketches on each hash family but the default, and on repeated keys.

#include "bench/sketch/shapes.h"
#include "bench/sketch/sketching.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"

namespace tabsketch::bench {
namespace {

void add_hash_family(std::vector<Case>& cases, const std::string& name,
                     HashFamily hash) {
  for (const std::size_t count : kAlignedSetSizes) {
    cases.push_back(
        {sized("fast_" + name, count), count, [=] {
           return sketching_into(FastSketcher({kSlots, 0, hash}), count);
         }});
  }
  const std::size_t count = kCountedSetSizes.back();
  add_sketching<HyperLogLogSketcher>(cases, "hyperloglog_" + name, count,
                                     {.hash = hash});
  add_sketching<BottomKSketcher>(cases, "bottom_k_" + name, count,
                                 {.hash = hash});
}

// A million keys with so many distinct values, at 16,384 slots.
void add_repeats(std::vector<Case>& cases, std::size_t distinct) {
  constexpr std::size_t kKeys = 1000000;
  cases.push_back({sized("repeats", distinct), kKeys, [=] {
                     const auto& random = random_keys<std::uint64_t>();
                     std::vector<std::uint64_t> keys(kKeys);
                     for (std::size_t i = 0; i < kKeys; ++i) {
                       keys[i] =
                           random[i < distinct ? i : random[i] % distinct];
                     }
                     return [keys, sketcher = FastSketcher({.size = 16384})] {
                       keep(sketcher.sketch(keys));
                     };
                   }});
}

const Register kHashFamilyCases([](std::vector<Case>& cases) {
  add_hash_family(cases, "mixed16", HashFamily::kMixedTabulation16);
  add_hash_family(cases, "aes", HashFamily::kAes);
  add_hash_family(cases, "ready_made", HashFamily::kReadyMade);
  for (const std::size_t distinct : {1, 1024, 1025, 30000, 1000000}) {
    add_repeats(cases, distinct);
  }
});

}  // namespace
}  // namespace tabsketch::bench
