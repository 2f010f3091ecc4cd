// Aes64, and the sketches on each family but the default.

#include "reference/bottom_k.h"
#include "tabsketch/aes.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/oph.h"
#include "tools/verify/algorithms.h"
#include "tools/verify/fixture_family.h"

namespace tabsketch::verify {
namespace {

struct NamedFamily {
  HashFamily hash;
  std::string name;
};

// expected(the family's reference, the keys) gives the sketch's entries.
template <class Sketcher, class Expected>
void add_on_family(Algorithms& all, const std::string& kind,
                   const NamedFamily& family, std::size_t size,
                   std::size_t count, Expected expected) {
  using Keys = std::span<const std::uint64_t>;
  const HashFamily hash = family.hash;
  all.push_back(
      {kind + "_" + family.name + "_size" + std::to_string(size) + "_keys" +
           std::to_string(count),
       kind,
       {{"size", size}, {"hash", family.name}, {"keys", count}},
       [=](std::uint64_t seed) -> Computation {
         const Sketcher sketcher({.size = size, .seed = seed, .hash = hash});
         return [=](Keys keys) {
           const auto sketch = sketcher.sketch(keys.first(count));
           return to_words(sketch.entries());
         };
       },
       [=](std::uint64_t seed) -> Computation {
         return [=, hashes = reference_family(hash, seed)](Keys keys) {
           return to_words(expected(hashes, keys.first(count)));
         };
       }});
}

void add_fast_on_family(Algorithms& all, const NamedFamily& family,
                        std::size_t size, std::size_t count) {
  add_on_family<FastSketcher>(
      all, "fast", family, size, count, [size](const auto& hashes, auto keys) {
        return reference::FamilySketch(hashes, size)(keys);
      });
}

template <class Sketcher, auto kReference>
void add_set_on_family(Algorithms& all, const std::string& kind,
                       const NamedFamily& family, std::size_t size) {
  add_on_family<Sketcher>(
      all, kind, family, size, 10000, [size](const auto& hashes, auto keys) {
        const auto first = [&](std::uint64_t key) { return hashes(key, 0); };
        return kReference(hash_each(first, keys), size);
      });
}

}  // namespace

void add_family_algorithms(Algorithms& all) {
  all.push_back({"aes64",
                 "aes",
                 {},
                 [](std::uint64_t seed) { return batch_hashes(Aes64(seed)); },
                 [](std::uint64_t seed) {
                   return reference_hashes(reference::Aes64(seed), 64);
                 }});
  const NamedFamily aes = {HashFamily::kAes, "aes"};
  const NamedFamily ready_made = {HashFamily::kReadyMade, "ready-made"};
  const NamedFamily mixed16 = {HashFamily::kMixedTabulation16,
                               "mixed-tabulation-16"};
  for (const NamedFamily& family : {aes, ready_made, mixed16}) {
    add_fast_on_family(all, family, 100, 2);
    add_fast_on_family(all, family, 128, 200);
  }
  for (const NamedFamily& family : {aes, ready_made}) {
    add_fast_on_family(all, family, 128, 20);
    add_fast_on_family(all, family, 3, 10000);
  }
  add_set_on_family<OphSketcher, reference::oph>(all, "oph", aes, 100);
  add_set_on_family<BottomKSketcher, reference::bottom_k>(all, "bottomk", aes,
                                                          100);
  for (const NamedFamily& family : {aes, mixed16}) {
    add_set_on_family<HyperLogLogSketcher, reference::hyperloglog>(all, "hll",
                                                                   family, 64);
  }
}

}  // namespace tabsketch::verify
