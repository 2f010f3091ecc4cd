// libFuzzer target for the stored format's reader; tools/fuzz.sh runs it.
// Any bytes must give a FormatError, or a sketch that is safe to use and that
// is stored as those same bytes.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "src/store/stored_format.h"
#include "tabsketch/tabsketch.h"
#include "tests/fuzz/must_hold.h"

namespace tabsketch {
namespace {

using FuzzBytes = std::vector<std::uint8_t>;

using fuzz::must_hold;

void must_be_ordered(const Estimate& e) {
  must_hold(e.low <= e.value && e.value <= e.high, "low <= value <= high");
}

// Everything that can be asked of a sketch of this type.
template <class Sketch>
void use_sketch(const Sketch& s) {
  if constexpr (requires { jaccard(s, s); }) {
    must_be_ordered(jaccard(s, s));
    must_hold(jaccard(s, s).value == 1, "a set is like itself");
  }
  if constexpr (requires { merge(s, s); }) {
    if (kind_of(SketchVariant(s)) != StoredKind::kAlignedOph)
      load_sketch(to_bytes(merge(s, s)));
  }
  if constexpr (requires { distinct_count(s); }) {
    must_be_ordered(distinct_count(s));
  }
  if constexpr (requires { containment(s, s); }) {
    must_be_ordered(containment(s, s));
    must_be_ordered(intersection_size(s, s));
    must_be_ordered(difference_size(s, s));
  }
  if constexpr (requires { rarity(s, 1); }) {
    try {
      must_be_ordered(rarity(s, 1));
    } catch (const InvalidArgument&) {  // A window whose max_alpha is 0.
    }
  }
  if constexpr (requires { entropy(s); }) must_be_ordered(entropy(s));
  if constexpr (requires { densify(s); }) densify(s, Densification::kRotation);
  if constexpr (requires { libsvm_features(s); }) libsvm_features(s);
  if constexpr (requires { s.list(); }) s.list();
}

template <class Batch>
void read_as_batch(const FuzzBytes& bytes) {
  try {
    const Batch batch = Batch::from_bytes(bytes);
    must_hold(batch.to_bytes() == bytes, "a batch has one stored form");
    for (std::size_t row = 0; row < batch.size(); ++row) use_sketch(batch[row]);
  } catch (const FormatError&) {
    return;
  }
}

template <class Grouped>
void read_as_grouped(const FuzzBytes& bytes) {
  try {
    Grouped grouped = Grouped::from_bytes(bytes);
    must_hold(grouped.to_bytes() == bytes, "groups have one stored form");
    if (grouped.size() == 0) return;
    if constexpr (Grouped::kCounts) {
      must_hold(
          grouped.distinct_counts()[0] == distinct_count(grouped[0]).value,
          "a group's count is its sketch's");
    }
    grouped.merge(grouped, std::vector<int>(grouped.size(), 0));
    use_sketch(grouped[0]);
  } catch (const FormatError&) {
    return;
  }
}

// A compact counter takes the memory of its size, and a grouped sketch that of
// its tables, however short the file. Sizes that are invalid are still read.
bool is_costly(const FuzzBytes& bytes) {
  internal::StoredReader in(bytes);
  if (in.version() != internal::kCompactVersion) return false;
  std::uint64_t most = 4096;
  if (in.kind() == StoredKind::kGrouped &&
      in.read<std::uint64_t>() == static_cast<int>(StoredKind::kMinHash)) {
    most = 128;
  }
  const auto size = in.read<std::uint64_t>();
  return size > most && size <= HyperLogLogParameters::kMaxSize;
}

// It answers without reading all of the file, so it is used on its own.
void read_from_disk(const FuzzBytes& bytes) {
  const DiskIndex index(
      [&](std::uint64_t offset, std::span<std::uint8_t> out) {
        must_hold(offset <= bytes.size() && out.size() <= bytes.size() - offset,
                  "reads lie within the file");
        std::copy_n(bytes.begin() + offset, out.size(), out.begin());
      },
      bytes.size());
  for (std::uint64_t id = 0; id < index.size(); ++id) {
    for (const Match& match : index.query(index.sketch(id)))
      index.name(match.id);
  }
}

void read_as_either(const FuzzBytes& bytes) {
  try {
    if (read_header(bytes).kind == StoredKind::kLshIndex) {
      const bool on_disk =
          read_header(bytes).version == internal::kDiskIndexVersion;
      read_from_disk(bytes);
      const LshIndex index = LshIndex::from_bytes(bytes);
      must_hold(on_disk || index.to_bytes() == bytes,
                "an index has one stored form");
      index.pairs();
      return;
    }
    if (is_costly(bytes)) return;
    if (read_header(bytes).kind == StoredKind::kGrouped) {
      read_as_grouped<GroupedAlignedSketch>(bytes);
      read_as_grouped<GroupedHyperLogLog>(bytes);
      read_as_grouped<GroupedUltraLogLog>(bytes);
      return;
    }
    if (read_header(bytes).kind == StoredKind::kBatch) {
      read_as_batch<AlignedBatch>(bytes);
      read_as_batch<HyperLogLogBatch>(bytes);
      return;
    }
  } catch (const FormatError&) {
    return;
  }
  LoadedSketch stored;
  try {
    stored = load_sketch(bytes);
  } catch (const FormatError&) {
    return;
  }
  const bool compact = read_header(bytes).version == internal::kCompactVersion;
  must_hold((compact ? to_compact_bytes(stored.sketch, stored.label)
                     : to_bytes(stored.sketch, stored.label)) == bytes,
            "a sketch has one stored form of each version");
  describe(stored.sketch);
  std::visit([](const auto& sketch) { use_sketch(sketch); }, stored.sketch);
}

// No mutation survives the length and the checksum, but a forger would mend
// both.
FuzzBytes mended(FuzzBytes bytes) {
  constexpr std::size_t kTotalBytesAt = 16;
  for (std::size_t i = 0; i < 8; ++i) {
    bytes[kTotalBytesAt + i] = std::uint64_t{bytes.size()} >> (8 * i);
  }
  internal::seal(bytes);
  return bytes;
}

}  // namespace
}  // namespace tabsketch

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) {
  const tabsketch::FuzzBytes bytes(data, data + size);
  tabsketch::looks_stored(bytes);
  tabsketch::read_as_either(bytes);
  if (size >= tabsketch::kStoredHeaderBytes) {
    tabsketch::read_as_either(tabsketch::mended(bytes));
  }
  return 0;
}
