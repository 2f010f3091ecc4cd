// MinHash and the fast sketch through the public API.

#include "bench/harness/cases.h"
#include "bench/sketch/shapes.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"

namespace tabsketch::bench {
namespace {

const std::vector<std::uint64_t>& keys_below_2_to_32() {
  const auto& narrow = random_keys<std::uint32_t>();
  static const std::vector<std::uint64_t> keys(narrow.begin(), narrow.end());
  return keys;
}

template <class Key>
void add_sketcher(std::vector<Case>& cases, const std::string& name,
                  AlignedKind kind, std::size_t size, std::size_t count,
                  const std::vector<Key>& (*keys)() = random_keys<Key>) {
  cases.push_back(
      {name, count, [=] {
         return sketching_into(AlignedSketcher({kind, size, 0}), count, keys());
       }});
}

template <class Key>
void add_set_sizes(std::vector<Case>& cases) {
  for (const std::size_t count : kAlignedSetSizes) {
    const std::string tail = bits_of<Key>() + "/" + std::to_string(count);
    add_sketcher<Key>(cases, "fast" + tail, AlignedKind::kFast, kSlots, count);
    add_sketcher<Key>(cases, "minhash" + tail, AlignedKind::kMinHash, kSlots,
                      count);
  }
}

const Register kAlignedCases([](std::vector<Case>& cases) {
  add_set_sizes<std::uint32_t>(cases);
  add_set_sizes<std::uint64_t>(cases);
  add_sketcher(cases, "fast64_small/2000", AlignedKind::kFast, kSlots, 2000,
               keys_below_2_to_32);
  add_sketcher(cases, "minhash64_small/2000", AlignedKind::kMinHash, kSlots,
               2000, keys_below_2_to_32);

  for (std::size_t size = 16; size <= 4096; size *= 2) {
    for (const AlignedKind kind : {AlignedKind::kFast, AlignedKind::kMinHash}) {
      add_sketcher<std::uint64_t>(
          cases,
          "slots/" + std::string(name_of(kind)) + "/" + std::to_string(size),
          kind, size, 2000);
    }
  }

  constexpr std::size_t kSets = 10000;
  constexpr std::size_t kSetSize = 200;
  for (const std::size_t threads : {1, 2}) {
    cases.push_back(
        {threads == 1 ? "batch/1_thread" : "batch/2_threads", kSets * kSetSize,
         [=] {
           std::vector<std::uint64_t> offsets(kSets + 1);
           for (std::size_t i = 0; i <= kSets; ++i) offsets[i] = i * kSetSize;
           return [=, sketcher = FastSketcher(),
                   out = std::vector<std::uint32_t>(kSets * kSlots)]() mutable {
             sketcher.sketch_batch(random_keys<std::uint64_t>(), offsets, out,
                                   threads);
           };
         }});
  }
});

}  // namespace
}  // namespace tabsketch::bench
