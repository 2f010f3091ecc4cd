// Every kind of stored data, declared once. The stored format, the C interface,
// the jobs, the program and `verify` take their kinds from this table.

#ifndef TABSKETCH_SRC_STORE_KINDS_H_
#define TABSKETCH_SRC_STORE_KINDS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <variant>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/stored.h"

namespace tabsketch::internal {

// The version of the one kind of file whose parts are read singly. Its envelope
// holds only its first part.
inline constexpr int kDiskIndexVersion = 3;
// The version of compact counters and of grouped sketches.
inline constexpr int kCompactVersion = 4;

struct KindFacts {
  StoredKind number;
  std::string_view name;
  // The format versions that can hold it.
  int first_version = 1;
  int newest_version = 2;
  // For a kind that is not one sketch: what it is, and what reads it.
  std::string_view is = {};
};

// A kind with a `Maker` is made of a set by a size, a seed and a hash family
// alone, and so the C interface and the program offer it by name.
template <class Type = void, class Maker = void>
struct Kind : KindFacts {
  using Sketch = Type;
  using Sketcher = Maker;
};

inline constexpr std::tuple kKinds = {
    Kind<AlignedSketch, AlignedSketcher>{{StoredKind::kFast, "fast"}},
    Kind<AlignedSketch, AlignedSketcher>{{StoredKind::kMinHash, "minhash"}},
    Kind<OphSketch, OphSketcher>{{StoredKind::kOph, "oph"}},
    Kind<DenseOphSketch>{{StoredKind::kDenseOph, "dense-oph"}},
    Kind<BottomKSketch, BottomKSketcher>{{StoredKind::kBottomK, "bottomk"}},
    Kind<HyperLogLogSketch, HyperLogLogSketcher>{
        {StoredKind::kHyperLogLog, "hll", 1, kCompactVersion}},
    Kind<PcsaSketch, PcsaSketcher>{
        {StoredKind::kPcsa, "pcsa", 1, kCompactVersion}},
    Kind<RaritySketch>{{StoredKind::kRarity, "rarity"}},
    Kind<WindowSketch>{{StoredKind::kWindow, "window"}},
    Kind<EntropySketch>{{StoredKind::kEntropy, "entropy"}},
    Kind<BBitSignature>{{StoredKind::kBBit, "b-bit"}},
    Kind<InvertibleBloomFilter>{{StoredKind::kBloomFilter, "bloom"}},
    Kind<>{{StoredKind::kLshIndex, "lsh-index", 1, kDiskIndexVersion,
            "an LSH index, not a sketch"}},
    Kind<>{{StoredKind::kBatch, "batch", 2, 2, "a batch, not one sketch"}},
    Kind<AlignedSketch>{{StoredKind::kWeighted, "weighted", 2}},
    Kind<UltraLogLogSketch, UltraLogLogSketcher>{
        {StoredKind::kUltraLogLog, "ull", 2, kCompactVersion}},
    Kind<AlignedSketch>{{StoredKind::kAlignedOph, "aligned-oph", 2}},
    Kind<>{{StoredKind::kNeighborSearch, "neighbor-search", 2, 2,
            "a neighbor search, not a sketch"}},
    Kind<>{{StoredKind::kGrouped, "grouped", kCompactVersion, kCompactVersion,
            "a grouped sketch, not one sketch"}},
};

// In the order of AlignedKind.
inline constexpr std::array kAlignedKinds = {
    StoredKind::kFast, StoredKind::kMinHash, StoredKind::kWeighted,
    StoredKind::kAlignedOph};

template <class Visit>
constexpr void for_each_kind(const Visit& visit) {
  std::apply([&](const auto&... kind) { (visit(kind), ...); }, kKinds);
}

// Nothing if no kind has that number.
constexpr std::optional<KindFacts> facts_of(int number) {
  std::optional<KindFacts> found;
  for_each_kind([&](const KindFacts& kind) {
    if (static_cast<int>(kind.number) == number) found = kind;
  });
  return found;
}

// Of an AlignedSketch, those of the fast sketch.
template <class Sketch>
inline constexpr KindFacts kFactsOf = [] {
  KindFacts found = {};
  for_each_kind([&]<class Row>(const Row& kind) {
    if (std::is_same_v<typename Row::Sketch, Sketch> && found.name.empty()) {
      found = kind;
    }
  });
  return found;
}();

inline AlignedKind aligned_kind(StoredKind kind) {
  const auto* at = std::ranges::find(kAlignedKinds, kind);
  if (at == kAlignedKinds.end()) {
    throw FormatError("the stored sketches are of kind " +
                      std::string(name_of(kind)) + ", which is not aligned");
  }
  return static_cast<AlignedKind>(at - kAlignedKinds.begin());
}

// Adds the rows' sketchers to a variant, each once.
template <class Variant, class... Rows>
struct WithSketchers : std::type_identity<Variant> {};

template <class... Have, class Row, class... Rest>
struct WithSketchers<std::variant<Have...>, Row, Rest...>
    : WithSketchers<
          std::conditional_t<OneOf<typename Row::Sketcher, void, Have...>,
                             std::variant<Have...>,
                             std::variant<Have..., typename Row::Sketcher>>,
          Rest...> {};

template <class... Rows>
auto sketchers_in(const std::tuple<Rows...>&) ->
    typename WithSketchers<std::variant<AlignedSketcher>, Rows...>::type;

// A sketcher of any kind that is offered by name.
using AnySketcher = decltype(sketchers_in(kKinds));

// What every such sketcher takes. Unset values are the kind's defaults.
struct SetSettings {
  std::optional<std::size_t> size = {};
  std::uint64_t seed = 0;
  std::optional<HashFamily> hash = {};

  template <class Parameters>
  Parameters applied_to(Parameters parameters) const {
    parameters.size = size.value_or(parameters.size);
    parameters.seed = seed;
    parameters.hash = hash.value_or(parameters.hash);
    return parameters;
  }
};

// These two throw InvalidArgument unless the kind is among set_kinds().
AnySketcher make_sketcher(StoredKind kind, const SetSettings& settings);
SketchVariant empty_sketch(StoredKind kind, const SetSettings& settings);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_STORE_KINDS_H_
