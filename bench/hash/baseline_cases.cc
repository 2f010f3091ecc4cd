// What batch hashing is measured against.

#include <benchmark/benchmark.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "bench/harness/builds.h"
#include "bench/harness/cases.h"
#include "bench/hash/baselines.h"
#include "bench/hash/batch.h"
#include "kernels/simd/lookup.h"

namespace tabsketch::bench {
namespace {

template <class Key, bool kOneAtATime, class Hash>
auto hash_loop(Hash hash) {
  return [hash](auto /*build*/) {
    return [hash, sets = Sets<Key>(kHashBatch),
            out = std::vector<Key>(kHashBatch)]() mutable {
      const Key* keys = sets.next().data();
      Key* __restrict hashes = out.data();
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kHashBatch; ++i) {
        Key key = keys[i];
        if constexpr (kOneAtATime) internal::keep_scalar(key);
        hashes[i] = static_cast<Key>(hash(key));
      }
      benchmark::ClobberMemory();
    };
  };
}

// As libraries call it, one key at a time, and as a compiler can vectorise it.
template <class Key, class Hash>
void add_hash_baseline(std::vector<Case>& cases, const std::string& name,
                       Hash hash) {
  add_baseline(cases, name, kHashBatch, hash_loop<Key, true>(hash));
  add_baseline(cases, name + "_vectorised", kHashBatch,
               hash_loop<Key, false>(hash));
}

template <class Key>
void add_xxh3(std::vector<Case>& cases) {
  add_hash_baseline<Key>(cases, "xxh3_" + bits_of<Key>(), [](Key key) {
    return XXH3_64bits_withSeed(&key, sizeof key, 42);
  });
}

const Register kHashBaselineCases([](std::vector<Case>& cases) {
  add_xxh3<std::uint32_t>(cases);
  add_xxh3<std::uint64_t>(cases);
  add_hash_baseline<std::uint32_t>(cases, "murmur3_32", [](std::uint32_t key) {
    return murmur3_32(key, 42);
  });
  add_hash_baseline<std::uint64_t>(
      cases, "splitmix64", [](std::uint64_t key) { return splitmix64(key); });
});

}  // namespace
}  // namespace tabsketch::bench
