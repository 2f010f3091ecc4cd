// Hashes of any family, reduced into a row of entries: the low bits of a hash
// pick an entry, and its other bits compete for it. A rule says how:
//
//   Entry and kName;
//   update(row, hash), which enters one hash;
//   limit(row), above which no hash can change the row.

#ifndef TABSKETCH_KERNELS_SKETCH_REDUCE_H_
#define TABSKETCH_KERNELS_SKETCH_REDUCE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "kernels/hash/threshold_filter.h"
#include "kernels/simd/lookup.h"

namespace tabsketch::internal {

// Each entry is the least 32-bit value offered to it. The low half of a hash,
// scaled, picks the entry.
//
// One-permutation hashing offers the high half. Round 0 of the fast sketch
// (kFolded) offers 31 bits of the XOR of both halves, and its limit applies to
// that XOR.
template <bool kFolded_>
struct MinimumRule {
  using Entry = std::uint32_t;

  static constexpr bool kFolded = kFolded_;
  static constexpr const char* kName = kFolded ? "slots" : "bins";
  static constexpr Entry kLargestValue = 0xFFFFFFFE;  // All ones means empty.

  static void update(std::span<Entry> row, std::uint64_t hash) {
    const auto low = static_cast<Entry>(hash);
    auto value = static_cast<Entry>(hash >> 32);
    if constexpr (kFolded) {
      value = (value ^ low) >> 1;
    } else {
      value -= value > kLargestValue ? 1 : 0;  // Of min(), GCC makes a branch.
    }
    lower(row[std::uint64_t{low} * row.size() >> 32], value);
  }

  static std::uint64_t limit(std::span<const Entry> row) {
    Entry largest = 0;
    for (const Entry entry : row) largest = std::max(largest, entry);
    if (kFolded && largest >> 31 != 0) return kNoLimit;
    return ((std::uint64_t{largest} + 1) << (kFolded ? 33 : 32)) - 1;
  }
};

using BinRule = MinimumRule<false>;
using SlotRule = MinimumRule<true>;

// With 2^p entries, the low p bits of a hash pick one, and its rank is the
// number of leading zeros in the other 64 - p bits.
inline int rank_of(std::uint64_t hash, std::size_t size) {
  return std::countl_zero(hash | (size - 1));
}

// The largest hash of at least this rank.
inline std::uint64_t limit_for_rank(int rank) { return kNoLimit >> rank; }

// HyperLogLog: a register is one more than the highest rank that it has seen.
struct RegisterRule {
  using Entry = std::uint8_t;

  static constexpr const char* kName = "registers";

  // For each register, the lowest rank that would change it.
  static constexpr auto kWanted = [] {
    std::array<std::uint8_t, 256> wanted{};
    for (int entry = 0; entry < 256; ++entry)
      wanted[entry] = std::min(entry, 63);
    return wanted;
  }();

  static void update(std::span<Entry> row, std::uint64_t hash) {
    Entry& entry = row[hash & (row.size() - 1)];
    entry = std::max<Entry>(entry, rank_of(hash, row.size()) + 1);
  }

  static std::uint64_t limit(std::span<const Entry> row) {
    Entry least = 0xFF;
    for (const Entry entry : row) least = std::min(least, entry);
    return limit_for_rank(least);
  }
};

// UltraLogLog: four times HyperLogLog's register, plus 2 if it has seen the
// rank below its highest, plus 1 if it has seen the one below that.
struct UltraRule {
  using Entry = std::uint8_t;

  static constexpr const char* kName = "ultra_registers";

  // A bit for each rank that the register remembers.
  static constexpr std::uint64_t ranks(Entry entry) {
    return std::uint64_t{4U | (entry & 3)} << (entry / 4) >> 3;
  }

  static constexpr Entry packed(std::uint64_t ranks) {
    const int width = 64 - std::countl_zero(ranks);
    return static_cast<Entry>(4 * width + (ranks << 3 >> width & 3));
  }

  // For each register, the lowest rank that would change it.
  static constexpr auto kWanted = [] {
    std::array<std::uint8_t, 256> wanted{};
    for (int entry = 0; entry < 256; ++entry) {
      const int highest = entry / 4;
      // The ranks below 0 count as seen.
      const int seen =
          (entry & 3) | (highest < 3 ? 1 : 0) | (highest < 2 ? 2 : 0);
      wanted[entry] = seen == 3 ? highest : highest - 3 + seen % 2;
    }
    return wanted;
  }();

  static void update(std::span<Entry> row, std::uint64_t hash) {
    // What each register becomes on seeing each rank. One load replaces three
    // shifts by a variable, and only a few dozen cache lines are ever in use.
    static constexpr auto kAfter = [] {
      std::array<Entry[64], 256> after{};
      for (int entry = 0; entry < 256; ++entry) {
        Entry* const by_rank = after[entry];
        const std::uint64_t seen = ranks(entry);
        for (int rank = 0; rank < 63; ++rank) {
          by_rank[rank] = packed(seen | std::uint64_t{1} << rank);
        }
      }
      return after;
    }();
    Entry& entry = row[hash & (row.size() - 1)];
    entry = kAfter[entry][rank_of(hash, row.size())];
  }

  static std::uint64_t limit(std::span<const Entry> row) {
    // Three more than kWanted, or less while a register is low. Unlike a table,
    // this vectorises.
    Entry least = 0xFF;
    for (const Entry entry : row) {
      const Entry above = (entry & 3) == 3 ? 3 : entry & 1;
      least = std::min<Entry>(least, entry / 4 + above);
    }
    return limit_for_rank(std::max(least - 3, 0));
  }
};

// PCSA: bit r of a bitmap says that it has seen rank r.
struct BitmapRule {
  using Entry = std::uint64_t;

  static constexpr const char* kName = "bitmaps";

  static void update(std::span<Entry> row, std::uint64_t hash) {
    row[hash & (row.size() - 1)] |= Entry{1} << rank_of(hash, row.size());
  }

  static std::uint64_t limit(std::span<const Entry> row) {
    Entry in_all = ~Entry{0};
    for (const Entry bitmap : row) in_all &= bitmap;
    return limit_for_rank(std::countr_one(in_all));
  }
};

// A row's limit, kept from call to call. An old limit is never wrong, only
// loose. Finding a new one reads the whole row, so it waits until enough hashes
// have passed to pay for that.
struct RowLimit {
  std::uint64_t value = kNoLimit;
  std::size_t passed = 0;
};

struct Reduction {
  std::size_t size;
  RowLimit* limit;  // The kernel brings it up to date.
};

// Enters the hashes into the `size` entries of `out`.
template <class Rule>
struct ReduceKernel {
  using Tables = Reduction;
  using In = std::uint64_t;
  using Out = typename Rule::Entry;

  static std::string name() { return std::string("reduce_") + Rule::kName; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_REDUCE_H_
