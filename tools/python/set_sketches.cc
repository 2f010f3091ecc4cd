// The sketches built on BasicSketcher, and the invertible Bloom filter.

#include <type_traits>

#include "tabsketch/bloom_filter.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/entropy.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/oph.h"
#include "tabsketch/pcsa.h"
#include "tabsketch/rarity.h"
#include "tabsketch/ultraloglog.h"
#include "tabsketch/window.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

// Declares <stem>Sketch, <stem>Stream and <stem>Sketcher, and for sketches that
// are rows <stem>Batch.
template <class Sketcher>
nb::class_<Sketcher> bind_family(nb::module_& module, const std::string& stem,
                                 const char* doc) {
  using Sketch = typename Sketcher::Sketch;
  auto sketch =
      bind_sketch<Sketch>(module, (stem + "Sketch").c_str(),
                          ("What a " + stem + "Sketcher gives.").c_str());
  if constexpr (requires {
                  requires std::is_integral_v<typename Sketch::Entry>;
                }) {
    def_array(
        sketch, "entries",
        [](const Sketch& self) { return view_of(self, self.entries()); },
        "A read-only view of the entries; also numpy.asarray(sketch).");
  }
  if constexpr (requires { typename Sketcher::Entry; }) {
    bind_batch<Sketch>(module, (stem + "Batch").c_str());
  }
  auto sketcher = bind_sketcher<Sketcher>(module, stem, doc);
  def_sketcher<Sketcher>(sketch);
  return sketcher;
}

// OPH, HyperLogLog and PCSA: a hash picks one of `size` entries.
template <class Sketcher>
void bind_partition(nb::module_& module, const char* stem, const char* doc) {
  const typename Sketcher::Parameters defaults;
  bind_family<Sketcher>(module, stem, doc)
      .def(
          "__init__",
          [](Sketcher* self, std::int64_t size, std::uint64_t seed,
             HashFamily hash) {
            new (self) Sketcher({natural("size", size), seed, hash});
          },
          "size"_a = defaults.size, "seed"_a = 0, "hash"_a = defaults.hash);
}

// Bottom-k and rarity: the `size` smallest hashes.
template <class Sketcher>
void bind_sample(nb::module_& module, const char* stem, const char* doc) {
  const BottomKParameters defaults;
  bind_family<Sketcher>(module, stem, doc)
      .def(
          "__init__",
          [](Sketcher* self, std::int64_t size, std::uint64_t seed,
             HashFamily hash, std::int64_t degree) {
            new (self) Sketcher(
                {natural("size", size), seed, hash, natural("degree", degree)});
          },
          "size"_a = defaults.size, "seed"_a = 0, "hash"_a = defaults.hash,
          "degree"_a = defaults.degree);
}

void bind_oph(nb::module_& module) {
  bind_partition<OphSketcher>(
      module, "Oph", "One-permutation hashing: each bin keeps its minimum.");
  nb::enum_<Densification>(module, "Densification",
                           "How an empty bin borrows from a filled one.")
      .value("OPTIMAL", Densification::kOptimal)
      .value("ROTATION", Densification::kRotation);
  auto dense = bind_sketch<DenseOphSketch>(
      module, "DenseOphSketch",
      "An OPH sketch without empty bins. It cannot be merged.");
  def_array(
      dense, "slots",
      [](const DenseOphSketch& self) { return view_of(self, self.slots()); },
      "A read-only view of the slots; also numpy.asarray(sketch).");
  module.def("densify", &densify, "sketch"_a,
             "densification"_a = Densification::kOptimal,
             "Fills the empty bins from the others.");
  module.def("aligned", &aligned, "sketch"_a,
             "An optimally densified sketch as an AlignedSketch, for LshIndex "
             "and BBitSignature.");
  def_jaccard<OphSketch>(module, "Over the bins that either set fills.");
  def_jaccard<DenseOphSketch>(module, "The share of equal slots.");
  def_merge<OphSketch>(module, "The minimum of each bin.");
}

template <class Sketch>
void def_distinct_count(nb::module_& module) {
  module.def(
      "distinct_count",
      [](const Sketch& sketch) {
        const Estimate count = distinct_count(sketch);
        warn_if_saturated(count);
        return count;
      },
      "sketch"_a, "The number of distinct keys.");
}

void bind_counters(nb::module_& module) {
  bind_partition<HyperLogLogSketcher>(
      module, "HyperLogLog",
      "Counts distinct keys to 1.04 / sqrt(size), in `size` bytes; a power of "
      "two.\n\nDo not shard its keys by MixedTabulation64 of the same seed, "
      "which is its own hash: the count "
      "would be far too low or too high. Shard by another seed, or count on "
      "HashFamily.AES.");
  bind_partition<UltraLogLogSketcher>(
      module, "UltraLogLog",
      "Counts distinct keys to 0.761 / sqrt(size), in `size` bytes; a power of "
      "two.\n\nHyperLogLogSketcher's warning about sharded keys holds here "
      "too.");
  def_distinct_count<UltraLogLogSketch>(module);
  def_merge<UltraLogLogSketch>(module, "At the smaller of the two sizes.");
  module.def("hyperloglog", &hyperloglog, "sketch"_a,
             "The HyperLogLog sketch of the same keys.");
  bind_partition<PcsaSketcher>(
      module, "Pcsa",
      "Counts distinct keys to 0.65 / sqrt(size), in 8 "
      "`size` bytes; a power of two.");
  def_distinct_count<HyperLogLogSketch>(module);
  def_distinct_count<PcsaSketch>(module);
  def_merge<HyperLogLogSketch>(module, "At the smaller of the two sizes.");
  def_merge<PcsaSketch>(module, "At the smaller of the two sizes.");
}

void bind_bottom_k(nb::module_& module) {
  bind_sample<BottomKSketcher>(
      module, "BottomK",
      "The `size` smallest distinct hashes: a uniform sample of the set.");
  def_distinct_count<BottomKSketch>(module);
  def_jaccard<BottomKSketch>(module,
                             "Exact while the union is below the size.");
  def_merge<BottomKSketch>(module, "The smallest hashes of both.");
  module.def("containment", &containment, "a"_a, "b"_a, "len(A & B) / len(A).");
  module.def("intersection_size", &intersection_size, "a"_a, "b"_a,
             "len(A & B).");
  module.def("difference_size", &difference_size, "a"_a, "b"_a, "len(A - B).");
}

template <class Sketch>
void def_stream_estimators(nb::module_& module) {
  module.def("rarity", nb::overload_cast<const Sketch&, std::uint64_t>(&rarity),
             "sketch"_a, "alpha"_a,
             "The share of the distinct keys that occur exactly alpha times.");
  module.def("bottom_k", nb::overload_cast<const Sketch&>(&bottom_k),
             "sketch"_a, "The bottom-k sketch of the same keys.");
}

void bind_stream_sketches(nb::module_& module) {
  bind_sample<RaritySketcher>(module, "Rarity",
                              "Bottom-k with a count for each sampled key.");
  def_stream_estimators<RaritySketch>(module);
  def_merge<RaritySketch>(module, "One stream after the other: counts add up.");

  const WindowParameters window;
  bind_family<WindowSketcher>(module, "Window",
                              "Bottom-k over the last `window` keys.")
      .def(
          "__init__",
          [](WindowSketcher* self, std::int64_t size, std::uint64_t seed,
             std::int64_t length, std::int64_t max_alpha, HashFamily hash,
             std::int64_t degree) {
            new (self) WindowSketcher({natural("size", size), seed,
                                       natural("window", length),
                                       natural("max_alpha", max_alpha), hash,
                                       natural("degree", degree)});
          },
          "size"_a = window.size, "seed"_a = 0, "window"_a = window.window,
          "max_alpha"_a = window.max_alpha, "hash"_a = window.hash,
          "degree"_a = window.degree);
  def_stream_estimators<WindowSketch>(module);
  def_jaccard<WindowSketch>(module, "The similarity of two windows.");

  const EntropyParameters walk;
  bind_family<EntropySketcher>(
      module, "Entropy",
      "Samples the edges of a random walk, whose vertices are the keys.")
      .def(
          "__init__",
          [](EntropySketcher* self, std::int64_t size, std::uint64_t seed,
             std::int64_t counter_size) {
            new (self) EntropySketcher({natural("size", size), seed,
                                        natural("counter_size", counter_size)});
          },
          "size"_a = walk.size, "seed"_a = 0,
          "counter_size"_a = walk.counter_size);
  module.def("entropy", &entropy, "sketch"_a,
             "The walk's entropy, in bits per step.");
}

// Many keys go into a filter of their own without the GIL, which is then added
// to `filter` with it. So the filter needs no lock, and Ctrl-C leaves it as is.
template <bool kInsert>
void update_filter(InvertibleBloomFilter& filter, nb::handle source) {
  const auto update = [](InvertibleBloomFilter& target, auto keys) {
    kInsert ? target.insert(keys) : target.erase(keys);
  };
  if (is_one_number(source)) return update(filter, number_key(source));
  const StringHasher hasher(filter.seed());
  const Keys keys(source, &hasher);
  constexpr std::size_t kPiece = 65536;
  if (keys.size() < std::max(kPiece, filter.size())) {
    return update(filter, keys.column());
  }
  InvertibleBloomFilter change(filter.parameters());
  in_pieces(keys.size(), kPiece, [&](std::size_t begin, std::size_t length) {
    update(change, keys.column().slice(begin, length));
  });
  filter = merge(filter, change);
}

void bind_bloom_filter(nb::module_& module) {
  using Filter = InvertibleBloomFilter;
  const std::string signature =
      "(self, " + kKeysParameter + " | float) -> None";
  bind_sketch<Filter>(module, "InvertibleBloomFilter",
                      "Takes any number of keys, and lists them when few are "
                      "left: up to d, given a size of 1.5 d + 100.")
      .def(
          "__init__",
          [](Filter* self, std::int64_t size, std::uint64_t seed) {
            new (self) Filter({natural("size", size), seed});
          },
          "size"_a = BloomParameters{}.size, "seed"_a = 0)
      .def("insert", &update_filter<true>, kKeysArgument,
           nb::sig(("def insert" + signature).c_str()),
           "Inserts keys, or one number. Repeats count.")
      .def("erase", &update_filter<false>, kKeysArgument,
           nb::sig(("def erase" + signature).c_str()),
           "Erases keys, or one number, whether or not they were inserted.")
      .def("list", &Filter::list, "The keys that are left.");
  module.def("subtract", &subtract, "a"_a, "b"_a,
             "A filter that lists A - B as inserted and B - A as erased.");
  def_merge<Filter>(module, "`a` with b's keys inserted.");
}

}  // namespace

void bind_set_sketches(nb::module_& module) {
  bind_oph(module);
  bind_counters(module);
  bind_bottom_k(module);
  bind_stream_sketches(module);
  bind_bloom_filter(module);
}

}  // namespace tabsketch::python
