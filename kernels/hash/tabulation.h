// Five schemes of tabulation, as one kernel in two stages:
//
//   (hash, derived) = XOR of first[i][character i of the key]
//   result          = hash XOR the XOR of second[j][character j of derived]
//
// Simple tabulation has no second stage. Twisted tabulation leaves the head out
// of the first stage and XORs it into its one derived character. Double
// tabulation has no `hash`, and nor has tabulation-permutation, whose second[j]
// permutes character j into its place. An entry of `first` holds both parts
// side by side, so that one load fetches them.

#ifndef TABSKETCH_KERNELS_HASH_TABULATION_H_
#define TABSKETCH_KERNELS_HASH_TABULATION_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include "kernels/simd/lookup.h"

namespace tabsketch::internal {

enum class Family : std::uint8_t {
  kSimple,
  kTwisted,
  kMixed,
  kDouble,
  kPermutation
};

template <Family kFamily_, class Key, int kBits_, int kDerived_>
struct TabulationKernel {
  using In = Key;
  using Out = Key;

  static constexpr Family kFamily = kFamily_;
  static constexpr int kBits = kBits_;
  static constexpr int kDerived = kDerived_;
  static constexpr int kKeyBits = 8 * sizeof(Key);
  static constexpr std::size_t kAlphabet = std::size_t{1} << kBits;
  static constexpr bool kTwisted = kFamily == Family::kTwisted;
  static constexpr int kFirstChars = kKeyBits / kBits - (kTwisted ? 1 : 0);
  // The head is a 32-bit key's highest character, and a 64-bit key's lowest.
  static constexpr bool kHeadIsLowest = kTwisted && kKeyBits == 64;
  static constexpr int kTailShift = kHeadIsLowest ? kBits : 0;
  static constexpr int kHeadShift = kHeadIsLowest ? 0 : kKeyBits - kBits;

  static constexpr int kHashBytes =
      kFamily >= Family::kDouble ? 0 : sizeof(Key);
  static constexpr int kDerivedBytes = kDerived * kBits / 8;
  static constexpr bool kWide = kHashBytes + kDerivedBytes > 8;
  using Entry =
      std::conditional_t<kWide, Row,
                         std::conditional_t<kDerived == 0, Key, std::uint64_t>>;

  // Entries that fit in 64 bits have the hash in the high half.
  static Entry pack(Key hash, std::uint64_t derived) {
    if constexpr (kWide) {
      return {hash, derived};
    } else if constexpr (kDerived == 0) {
      return hash;
    } else if constexpr (kHashBytes == 0) {
      return derived;
    } else {
      return std::uint64_t{hash} << 32 | static_cast<std::uint32_t>(derived);
    }
  }
  static Key hash_part(const Entry& entry) {
    if constexpr (kWide) {
      return static_cast<Key>(entry.hash);
    } else if constexpr (kHashBytes == 0) {
      return 0;
    } else {
      return static_cast<Key>(entry >> (8 * sizeof(Entry) - kKeyBits));
    }
  }
  static std::uint64_t derived_part(const Entry& entry) {
    if constexpr (kWide) {
      return entry.derived;
    } else {
      return entry;
    }
  }

  // The same tables sliced into bytes, for 8-bit characters: [character][byte
  // of the entry, the hash's first][value of the character].
  static constexpr std::size_t kPlane = kBits == 8 ? 256 : 0;
  static constexpr int kEntryBytes = kHashBytes + kDerivedBytes;

  // Scalar code takes two loads for a Row. With each half in a table of its
  // own, it needs no shift to scale a character, and a quarter less cache.
  static constexpr std::size_t kSplit =
      kWide && kBits == 8 ? kFirstChars * kAlphabet : 0;

  struct alignas(64) Tables {
    std::array<Entry, kFirstChars * kAlphabet> first;
    std::array<Key, kDerived * kAlphabet> second;
    std::array<Key, kSplit> first_hash;
    std::array<std::uint32_t, kSplit> first_derived;
    std::array<std::uint8_t, kPlane * kFirstChars * kEntryBytes> first_planes;
    std::array<std::uint8_t, kPlane * kDerived * sizeof(Key)> second_planes;
  };

  [[gnu::always_inline]] static Entry start(const Tables& tables, Key key) {
    const std::uint64_t tail = std::uint64_t{key} >> kTailShift;
    if constexpr (kSplit > 0) {
      Key hash = 0;
      std::uint32_t derived = 0;
      for_each_character<kFirstChars, kBits>(
          tail, [&](std::size_t table,
                    std::size_t character) __attribute__((always_inline)) {
            hash ^= (tables.first_hash.data() + table)[character];
            derived ^= (tables.first_derived.data() + table)[character];
            keep_scalar(hash);
            keep_scalar(derived);
          });
      return {hash, derived};
    } else {
      return look_up<kFirstChars, kBits>(tables.first.data(), tail);
    }
  }

  [[gnu::always_inline]] static Key finish(const Tables& tables, Key key,
                                           const Entry& entry) {
    const Key head = kTwisted ? key >> kHeadShift : 0;
    return look_up<kDerived, kBits>(
        tables.second.data(), derived_part(entry) ^ head, hash_part(entry));
  }

  [[gnu::always_inline]] static Key hash(const Tables& tables, Key key) {
    return finish(tables, key, start(tables, key));
  }

  static std::string name() {
    constexpr std::array kNames = {"simple", "twisted", "mixed", "double",
                                   "permutation"};
    return kNames[static_cast<std::size_t>(kFamily)] +
           std::to_string(kKeyBits) + (kBits == 16 ? "_c16" : "") +
           (kDerived == 2 ? "_d2" : "");
  }
};

template <class Key, int kBits>
using SimpleKernel = TabulationKernel<Family::kSimple, Key, kBits, 0>;
template <class Key, int kBits>
using TwistedKernel = TabulationKernel<Family::kTwisted, Key, kBits, 1>;
template <class Key, int kBits, int kDerived>
using MixedKernel = TabulationKernel<Family::kMixed, Key, kBits, kDerived>;
template <class Key>
using DoubleKernel = TabulationKernel<Family::kDouble, Key, 8, 8>;
template <class Key>
using PermutationKernel =
    TabulationKernel<Family::kPermutation, Key, 8, sizeof(Key)>;

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_TABULATION_H_
