// Sketches as bytes. The bytes are the same on every CPU, equal sketches with
// equal labels give equal bytes, and every later version of the library opens
// them. docs/format.md defines them.

#ifndef TABSKETCH_STORED_H_
#define TABSKETCH_STORED_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/b_bit.h"
#include "tabsketch/bloom_filter.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/entropy.h"
#include "tabsketch/error.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/oph.h"
#include "tabsketch/pcsa.h"
#include "tabsketch/rarity.h"
#include "tabsketch/ultraloglog.h"
#include "tabsketch/window.h"

namespace tabsketch {

// The kinds of release 0.1. It never gains an alternative, so that a visitor
// that names each keeps compiling.
using AnySketch =
    std::variant<AlignedSketch, OphSketch, DenseOphSketch, BottomKSketch,
                 HyperLogLogSketch, PcsaSketch, RaritySketch, WindowSketch,
                 EntropySketch, BBitSignature, InvertibleBloomFilter>;

// Every kind of this release. Later ones add alternatives, so visit it with
// `auto`.
using SketchVariant =
    std::variant<AlignedSketch, OphSketch, DenseOphSketch, BottomKSketch,
                 HyperLogLogSketch, PcsaSketch, RaritySketch, WindowSketch,
                 EntropySketch, BBitSignature, InvertibleBloomFilter,
                 UltraLogLogSketch>;

enum class StoredKind : std::uint8_t {
  kFast = 1,
  kMinHash = 2,
  kOph = 3,
  kDenseOph = 4,
  kBottomK = 5,
  kHyperLogLog = 6,
  kPcsa = 7,
  kRarity = 8,
  kWindow = 9,
  kEntropy = 10,
  kBBit = 11,
  kBloomFilter = 12,
  kLshIndex = 13,  // An index, a batch or a search has calls of its own.
  kBatch = 14,
  kWeighted = 15,
  kUltraLogLog = 16,
  kAlignedOph = 17,
  kNeighborSearch = 18,
  kGrouped = 19,
};

// "fast", "minhash", "oph", "dense-oph", "bottomk", "hll", "pcsa", "rarity",
// "window", "entropy", "b-bit", "bloom", "lsh-index", "batch", "weighted",
// "ull", "aligned-oph", "neighbor-search" or "grouped".
std::string_view name_of(StoredKind kind);

// The kinds that are made of a set by a size, a seed and a hash family alone.
// The C interface and the program offer these by name.
std::vector<StoredKind> set_kinds();

// The one of those with this name. Throws InvalidArgument, which lists the
// names, if there is none.
StoredKind set_kind_of(std::string_view name);

StoredKind kind_of(const AnySketch& sketch);

// What its keys stand for. Entropy sketches and Bloom filters never state that.
KeyKind key_kind_of(const AnySketch& sketch);

struct Property {
  std::string name;
  std::string value;

  friend bool operator==(const Property&, const Property&) = default;
};

// "kind", "size", "seed", and then whatever else two sketches of that kind must
// share to be compared.
std::vector<Property> describe(const AnySketch& sketch);

inline constexpr std::size_t kMaxLabelBytes = 255;

// Without a label, the bytes get that of the sketch's kind of keys; see
// key_kind.h. A label of the caller's own takes its place, and is only stored.
// Throws InvalidArgument unless it is printable ASCII of at most
// kMaxLabelBytes.
std::vector<std::uint8_t> to_bytes(const AnySketch& sketch,
                                   std::string_view label = {});

// The four calls above, for the kinds that an AnySketch cannot hold. As
// templates, they give way where both forms would do.
template <class = void>
StoredKind kind_of(const SketchVariant& sketch);
template <class = void>
KeyKind key_kind_of(const SketchVariant& sketch);
template <class = void>
std::vector<Property> describe(const SketchVariant& sketch);
template <class = void>
std::vector<std::uint8_t> to_bytes(const SketchVariant& sketch,
                                   std::string_view label = {});

// A shorter form for HyperLogLog, UltraLogLog and PCSA, which the same calls
// read from release 0.3 on: a list while few entries are filled, and else the
// entries packed into bits. Throws InvalidArgument on any other kind, and on a
// label as to_bytes() does.
std::vector<std::uint8_t> to_compact_bytes(const SketchVariant& sketch,
                                           std::string_view label = {});

struct LoadedSketch {
  SketchVariant sketch;  // Its kind of keys is key_kind_of(label).
  std::string label;
};

struct StoredSketch {
  AnySketch sketch;
  std::string label;
};

// Throws FormatError if the bytes are cut short, changed, followed by others,
// or of a newer version. Time and memory are linear in bytes.size(), whatever
// the bytes claim, except that a compact counter takes those of its full size.
LoadedSketch load_sketch(std::span<const std::uint8_t> bytes);

// The same for the kinds of AnySketch; any other is a FormatError.
StoredSketch from_bytes(std::span<const std::uint8_t> bytes);

// The same for a known type; any other is a FormatError.
template <class Sketch>
Sketch from_bytes(std::span<const std::uint8_t> bytes) {
  SketchVariant any = load_sketch(bytes).sketch;
  if (auto* sketch = std::get_if<Sketch>(&any)) return std::move(*sketch);
  throw FormatError("the stored sketch is of kind " +
                    std::string(name_of(kind_of(any))) +
                    ", which is not the kind asked for");
}

inline constexpr std::size_t kStoredHeaderBytes = 32;

// Whether these first bytes of a file, 8 or more if it has them, mark it as
// stored data. One that is cut or changed within the mark still counts, so that
// it gets an error and is not taken for other input.
bool looks_stored(std::span<const std::uint8_t> start);

struct StoredHeader {
  int version = 0;
  StoredKind kind = StoredKind::kFast;
  std::uint64_t seed = 0;
  std::uint64_t total_bytes = 0;  // As claimed: compare before allocating.
};

// Reads the first kStoredHeaderBytes of a file, and so cannot vouch for the
// checksum. Throws FormatError as from_bytes() does.
StoredHeader read_header(std::span<const std::uint8_t> start);

// The label that follows the header, with the same caveat and errors.
std::string stored_label(std::span<const std::uint8_t> start);

}  // namespace tabsketch

#endif  // TABSKETCH_STORED_H_
