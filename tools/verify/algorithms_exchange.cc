// What machines exchange besides sketches' slots: band keys and stored bytes.

#include "reference/bottom_k.h"
#include "reference/fast_sketch.h"
#include "reference/lsh.h"
#include "reference/stored.h"
#include "reference/tabulation.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/stored.h"
#include "tools/verify/algorithms.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kExchangedSize = 100;
constexpr std::size_t kExchangedKeys = 300;

// From a function of the seed and the keys.
template <class Compute>
auto on_exchanged_keys(Compute compute) {
  return [=](std::uint64_t seed) -> Computation {
    return [=](std::span<const std::uint64_t> keys) {
      return to_words(compute(seed, keys.first(kExchangedKeys)));
    };
  };
}

void add_band_keys(Algorithms& all, LshScheme scheme, const std::string& name) {
  constexpr std::size_t kBands = 13;
  constexpr std::size_t kRows = 7;
  all.push_back(
      {"band_keys_" + name,
       "band_keys",
       {{"size", kExchangedSize},
        {"scheme", name},
        {"bands", kBands},
        {"rows", kRows},
        {"keys", kExchangedKeys}},
       on_exchanged_keys([=](std::uint64_t seed, auto keys) {
         const AlignedSketch sketch =
             FastSketcher({kExchangedSize, seed}).sketch(keys);
         return LshPlan(sketch.parameters(),
                        {.scheme = scheme, .bands = kBands, .rows = kRows})
             .band_keys(sketch);
       }),
       on_exchanged_keys([=](std::uint64_t seed, auto keys) {
         return reference::band_keys(
             reference::FastSketch(seed, kExchangedSize)(keys), seed, kBands,
             kRows, scheme == LshScheme::kSampled);
       })});
}

// The bytes of what the bytes load as, so that the reader is checked too.
std::vector<std::uint8_t> stored_twice(const AnySketch& sketch,
                                       std::string_view label) {
  return to_bytes(from_bytes(to_bytes(sketch, label)).sketch);
}

}  // namespace

void add_exchange_algorithms(Algorithms& all) {
  add_band_keys(all, LshScheme::kBanding, "banding");
  add_band_keys(all, LshScheme::kSampled, "sampled");
  all.push_back({"stored_fast",
                 "stored",
                 {{"of", "fast"},
                  {"size", kExchangedSize},
                  {"label", "integers"},
                  {"keys", kExchangedKeys}},
                 on_exchanged_keys([](std::uint64_t seed, auto keys) {
                   return stored_twice(
                       FastSketcher({kExchangedSize, seed}).sketch(keys),
                       "integers");
                 }),
                 on_exchanged_keys([](std::uint64_t seed, auto keys) {
                   return reference::stored_bytes(
                       1, 1, seed, "integers", {kExchangedSize},
                       reference::FastSketch(seed, kExchangedSize)(keys));
                 })});
  all.push_back({"stored_bottomk",
                 "stored",
                 {{"of", "bottomk"},
                  {"size", kExchangedSize},
                  {"label", ""},
                  {"keys", kExchangedKeys}},
                 on_exchanged_keys([](std::uint64_t seed, auto keys) {
                   return stored_twice(
                       BottomKSketcher({kExchangedSize, seed}).sketch(keys),
                       "");
                 }),
                 on_exchanged_keys([](std::uint64_t seed, auto keys) {
                   const Words hashes =
                       hash_each(reference::MixedTabulation(seed, 64), keys);
                   return reference::stored_bytes(
                       1, 5, seed, "", {kExchangedSize, 0, 0},
                       reference::bottom_k(hashes, kExchangedSize));
                 })});
}

}  // namespace tabsketch::verify
