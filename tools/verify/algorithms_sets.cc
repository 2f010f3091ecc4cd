// The sketches of docs/specification-sketches.md, which also says what the
// outputs of each name are.

#include <bit>
#include <cmath>
#include <type_traits>

#include "reference/b_bit.h"
#include "reference/bloom_filter.h"
#include "reference/bottom_k.h"
#include "reference/entropy.h"
#include "reference/hyperloglog.h"
#include "reference/minhash.h"
#include "reference/oph.h"
#include "reference/pcsa.h"
#include "reference/polynomial.h"
#include "reference/rarity.h"
#include "reference/tabulation.h"
#include "reference/ultraloglog.h"
#include "reference/weighted.h"
#include "reference/window.h"
#include "tabsketch/tabsketch.h"
#include "tools/verify/algorithms.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {
namespace {

using KeySpan = std::span<const std::uint64_t>;
using SeededComputation = Words (*)(std::uint64_t seed, const Words& keys);

// On the first `count` keys. With `top_bits` below 64 they repeat.
void add_sketch(Algorithms& all, std::string name, const std::string& kind,
                Settings settings, std::size_t count, int top_bits,
                SeededComputation library, SeededComputation reference) {
  const auto bind = [=](SeededComputation compute) {
    return [=](std::uint64_t seed) -> Computation {
      return [=](KeySpan all_keys) {
        Words keys = to_words(all_keys.first(count));
        for (std::uint64_t& key : keys) key >>= 64 - top_bits;
        return compute(seed, keys);
      };
    };
  };
  name += "_keys" + std::to_string(count);
  settings.emplace_back("keys", count);
  if (top_bits < 64) {
    name += "_top" + std::to_string(top_bits);
    settings.emplace_back("top_bits", top_bits);
  }
  all.push_back({name, kind, settings, bind(library), bind(reference)});
}

Words mixed_hashes(std::uint64_t seed, const Words& keys) {
  return hash_each(reference::MixedTabulation(seed, 64), keys);
}

template <class Entry>
Words flattened(std::span<const Entry> entries) {
  Words words;
  for (const Entry& entry : entries) {
    if constexpr (std::is_integral_v<Entry>) {
      words.push_back(entry);
    } else if constexpr (std::is_same_v<Entry, BloomCell>) {
      words.insert(words.end(), {entry.count, entry.key_sum, entry.check_sum});
    } else if constexpr (std::is_same_v<Entry, SampledEdge>) {
      words.insert(words.end(), {entry.hash, entry.source});
      words.insert(words.end(), entry.counter.begin(), entry.counter.end());
    } else {
      const auto [hash, count_or_age] = entry;
      words.insert(words.end(), {hash, count_or_age});
    }
  }
  return words;
}

template <class Sketcher, auto kReference, std::size_t kSize>
void add_basic(Algorithms& all, const std::string& kind, std::size_t count,
               int top_bits = 64) {
  add_sketch(
      all, kind + "_size" + std::to_string(kSize), kind, {{"size", kSize}},
      count, top_bits,
      [](std::uint64_t seed, const Words& keys) {
        return flattened(Sketcher({kSize, seed}).sketch(keys).entries());
      },
      [](std::uint64_t seed, const Words& keys) {
        return to_words(kReference(mixed_hashes(seed, keys), kSize));
      });
}

// The ordinary sketch, by way of lists and rows, their stored form, a merge of
// them all, and the compact form.
template <class Sketcher, auto kReference>
void add_grouped(Algorithms& all, const std::string& kind) {
  add_sketch(
      all, kind + "_by_groups_size256", kind, {{"size", 256}}, 600, 64,
      [](std::uint64_t seed, const Words& keys) {
        Words groups = keys;
        for (std::uint64_t& group : groups) group = std::countr_zero(group);
        auto parts = Sketcher({256, seed}).grouped();
        parts.add(groups, keys);
        parts = parts.from_bytes(parts.to_bytes());
        parts.merge(parts, Words(parts.size(), 0));
        const auto bytes = to_compact_bytes(parts[0]);
        return flattened(
            from_bytes<typename Sketcher::Sketch>(bytes).entries());
      },
      [](std::uint64_t seed, const Words& keys) {
        return to_words(kReference(mixed_hashes(seed, keys), 256));
      });
}

template <Densification kScheme, auto kReference>
void add_dense_oph(Algorithms& all, const std::string& scheme) {
  add_sketch(
      all, "oph_" + scheme + "_size100", "dense-oph",
      {{"size", 100}, {"densification", scheme}}, 20, 64,
      [](std::uint64_t seed, const Words& keys) {
        const OphSketch bins = OphSketcher({100, seed}).sketch(keys);
        return to_words(densify(bins, kScheme).slots());
      },
      [](std::uint64_t seed, const Words& keys) {
        const auto bins = reference::oph(mixed_hashes(seed, keys), 100);
        return to_words(kReference(bins, seed));
      });
}

template <int kScale>
void add_weighted(Algorithms& all) {
  static constexpr auto kWeightsOf = [](const Words& keys) {
    std::vector<double> weights;
    for (const std::uint64_t key : keys)
      weights.push_back(std::ldexp(static_cast<double>(key >> 54), kScale));
    return weights;
  };
  add_sketch(
      all, kScale == 0 ? "weighted_size20" : "weighted_size20_subnormal",
      "weighted", {{"size", 20}, {"weight_scale", kScale}}, 12, 64,
      [](std::uint64_t seed, const Words& keys) {
        return to_words(WeightedSketcher({20, seed})
                            .sketch(keys, kWeightsOf(keys))
                            .slots());
      },
      [](std::uint64_t seed, const Words& keys) {
        return to_words(
            reference::WeightedSketch(seed, 20)(keys, kWeightsOf(keys)));
      });
}

void add_stream_sketches(Algorithms& all) {
  add_basic<RaritySketcher, reference::counted_sample, 100>(all, "rarity", 5000,
                                                            11);
  add_sketch(
      all, "window_size8_window500_alpha2", "window",
      {{"size", 8}, {"window", 500}, {"max_alpha", 2}}, 1500, 7,
      [](std::uint64_t seed, const Words& keys) {
        return flattened(
            WindowSketcher({8, seed, 500, 2}).sketch(keys).entries());
      },
      [](std::uint64_t seed, const Words& keys) {
        return reference::window_arrivals(mixed_hashes(seed, keys), 8, 500, 2);
      });
  add_sketch(
      all, "entropy_size20_counter16", "entropy",
      {{"size", 20}, {"counter_size", 16}}, 600, 6,
      [](std::uint64_t seed, const Words& keys) {
        return flattened(EntropySketcher({20, seed, 16}).sketch(keys).edges());
      },
      [](std::uint64_t seed, const Words& keys) {
        return reference::entropy_sample(keys, seed, 20, 16);
      });
}

}  // namespace

void add_set_algorithms(Algorithms& all) {
  add_basic<OphSketcher, reference::oph, 100>(all, "oph", 10000);
  add_dense_oph<Densification::kOptimal, reference::densify_optimally>(
      all, "optimal");
  add_dense_oph<Densification::kRotation, reference::densify_by_rotation>(
      all, "rotation");
  add_basic<BottomKSketcher, reference::bottom_k, 100>(all, "bottomk", 10000);
  add_sketch(
      all, "bottomk_polynomial_size10", "bottomk",
      {{"size", 10}, {"hash", "polynomial"}, {"degree", 31}}, 1500, 64,
      [](std::uint64_t seed, const Words& keys) {
        const BottomKSketcher sketcher({10, seed, HashFamily::kPolynomial});
        return to_words(sketcher.sketch(keys).entries());
      },
      [](std::uint64_t seed, const Words& keys) {
        const reference::Polynomial hash(seed, 64, 32);
        return reference::bottom_k(hash_each(hash, keys), 10);
      });
  add_basic<HyperLogLogSketcher, reference::hyperloglog, 64>(all, "hll", 10000);
  add_basic<UltraLogLogSketcher, reference::ultraloglog, 64>(all, "ull", 10000);
  add_grouped<HyperLogLogSketcher, reference::hyperloglog>(all, "hll");
  add_grouped<UltraLogLogSketcher, reference::ultraloglog>(all, "ull");
  add_weighted<0>(all);
  add_weighted<-1074>(all);
  add_basic<PcsaSketcher, reference::pcsa, 64>(all, "pcsa", 10000);
  add_stream_sketches(all);
  add_sketch(
      all, "b_bit_minhash_size30_bits3", "b-bit",
      {{"of", "minhash"}, {"size", 30}, {"bits", 3}}, 20, 64,
      [](std::uint64_t seed, const Words& keys) {
        return to_words(
            BBitSignature(MinHasher({30, seed}).sketch(keys), 3).words());
      },
      [](std::uint64_t seed, const Words& keys) {
        return reference::b_bit_words(reference::MinHash(seed, 30)(keys), 3);
      });
  add_sketch(
      all, "bloom_size50", "bloom", {{"size", 50}}, 600, 64,
      [](std::uint64_t seed, const Words& keys) {
        InvertibleBloomFilter filter({50, seed});
        filter.insert(keys);
        return flattened(filter.cells());
      },
      [](std::uint64_t seed, const Words& keys) {
        return reference::bloom_cells(keys, seed, 50);
      });
}

}  // namespace tabsketch::verify
