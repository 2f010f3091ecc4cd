// The tabulation hashes, MinHash and the fast sketch.

#include "reference/fast_sketch.h"
#include "reference/highly_independent.h"
#include "reference/minhash.h"
#include "reference/permutation.h"
#include "reference/tabulation.h"
#include "reference/tornado.h"
#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/tabulation.h"
#include "tools/verify/algorithms.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {
namespace {

// The options are in the order of the reference's last parameters.
template <class Hash, class Reference, class... Option>
void add_tabulation(Algorithms& all, const std::string& family,
                    const std::string& suffix, Option... options) {
  constexpr int kKeyBits = 8 * sizeof(typename Hash::key_type);
  Settings settings = {{"key_bits", kKeyBits}};
  [[maybe_unused]] const char* name = "character_bits";
  (settings.emplace_back(std::exchange(name, "derived_characters"), options),
   ...);
  all.push_back({family + std::to_string(kKeyBits) + suffix,
                 family + "_tabulation", settings,
                 [=](std::uint64_t seed) {
                   if constexpr (sizeof...(options) == 0) {
                     return batch_hashes(Hash(seed));
                   } else {
                     return batch_hashes(Hash(seed, {options...}));
                   }
                 },
                 [=](std::uint64_t seed) {
                   return reference_hashes(
                       Reference(seed, kKeyBits, options...), kKeyBits);
                 }});
}

template <class Key>
void add_tabulations(Algorithms& all) {
  for (const int bits : {8, 16}) {
    const std::string suffix = bits == 16 ? "_c16" : "";
    add_tabulation<SimpleTabulation<Key>, reference::SimpleTabulation>(
        all, "simple", suffix, bits);
    add_tabulation<TwistedTabulation<Key>, reference::TwistedTabulation>(
        all, "twisted", suffix, bits);
    for (const int derived : {4, 2}) {
      add_tabulation<MixedTabulation<Key>, reference::MixedTabulation>(
          all, "mixed", suffix + (derived == 2 ? "_d2" : ""), bits, derived);
    }
  }
  add_tabulation<DoubleTabulation<Key>, reference::DoubleTabulation>(
      all, "double", "");
  add_tabulation<PermutationTabulation<Key>, reference::PermutationTabulation>(
      all, "permutation", "");
  add_tabulation<TornadoTabulation<Key>, reference::TornadoTabulation>(
      all, "tornado", "");
  add_tabulation<HighlyIndependentTabulation<Key>,
                 reference::HighlyIndependentTabulation>(
      all, "highly_independent", "");
}

template <class Reference>
void add_aligned(Algorithms& all, AlignedKind kind, std::size_t size,
                 std::size_t count) {
  using Keys = std::span<const std::uint64_t>;
  all.push_back(
      {std::string(name_of(kind)) + "_size" + std::to_string(size) + "_keys" +
           std::to_string(count),
       std::string(name_of(kind)),
       {{"size", size}, {"keys", count}},
       [=](std::uint64_t seed) -> Computation {
         return [=, sketcher = AlignedSketcher({kind, size, seed})](Keys keys) {
           return to_words(sketcher.sketch(keys.first(count)).slots());
         };
       },
       [=](std::uint64_t seed) -> Computation {
         return [=, sketch = Reference(seed, size)](Keys keys) {
           return to_words(sketch(keys.first(count)));
         };
       }});
}

}  // namespace

void add_core_algorithms(Algorithms& all) {
  add_tabulations<std::uint32_t>(all);
  add_tabulations<std::uint64_t>(all);
  add_aligned<reference::MinHash>(all, AlignedKind::kMinHash, 128, 3);
  add_aligned<reference::MinHash>(all, AlignedKind::kMinHash, 100, 2000);
  for (const std::size_t size : {128, 100}) {
    for (const std::size_t count : {1, 20, 200, 2000}) {
      add_aligned<reference::FastSketch>(all, AlignedKind::kFast, size, count);
    }
  }
  add_aligned<reference::FastSketch>(all, AlignedKind::kFast, 3, 10000);
}

}  // namespace tabsketch::verify
