// Seed to tables, for the kernels of kernels/hash/tabulation.h.

#ifndef TABSKETCH_SRC_HASH_TABULATION_TABLES_H_
#define TABSKETCH_SRC_HASH_TABULATION_TABLES_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/hash/tabulation.h"
#include "src/base/random_stream.h"

namespace tabsketch::internal {

// Where a scheme's tables start among its streams.
inline constexpr std::uint64_t kDerivedTables = 16;
inline constexpr std::uint64_t kSecondTables = 32;

constexpr std::uint64_t shape_of(int key_bits, int character_bits,
                                 int derived) {
  return key_bits + 256 * character_bits + 65536 * derived;
}

// Turns random words into a shuffle of their positions, shifted left.
inline void shuffle_by(std::span<std::uint64_t> words, std::size_t shift) {
  for (std::size_t v = 0; v < words.size(); ++v) {
    const std::size_t place = words[v] % (v + 1);
    words[v] = words[place];
    words[place] = v << shift;
  }
}

// planes[c] = byte `byte` of field(entries[c]), for 256 entries.
template <class Entry, class Field>
void slice_table(const Entry* entries, const Field& field, int byte,
                 std::uint8_t* __restrict plane) {
  for (std::size_t c = 0; c < 256; ++c) {
    plane[c] = static_cast<std::uint8_t>(field(entries[c]) >> (8 * byte));
  }
}

template <class K>
void slice_tables(typename K::Tables& tables) {
  using Key = typename K::In;
  const auto hash = [](const auto& entry) { return K::hash_part(entry); };
  const auto derived = [](const auto& entry) { return K::derived_part(entry); };
  std::uint8_t* plane = tables.first_planes.data();
  for (std::size_t i = 0; i < K::kFirstChars; ++i) {
    for (int byte = 0; byte < K::kHashBytes; ++byte, plane += 256) {
      slice_table(&tables.first[i * 256], hash, byte, plane);
    }
    for (int byte = 0; byte < K::kDerivedBytes; ++byte, plane += 256) {
      slice_table(&tables.first[i * 256], derived, byte, plane);
    }
  }
  plane = tables.second_planes.data();
  for (std::size_t j = 0; j < tables.second.size(); j += 256) {
    for (int byte = 0; byte < int{sizeof(Key)}; ++byte, plane += 256) {
      slice_table(
          &tables.second[j], [](Key entry) { return entry; }, byte, plane);
    }
  }
}

// read(t, words) fills `words` from table t of docs/specification.md.
template <class K, class Read>
void fill_tables_from(const Read& read, typename K::Tables& tables) {
  using Key = typename K::In;
  const auto top = [](std::uint64_t word) {
    return static_cast<Key>(word >> (64 - K::kKeyBits));
  };
  // Figure 1 of the twisted paper keeps the twister in the hash's own word.
  constexpr bool kOneWord = K::kTwisted && K::kKeyBits == 32;
  std::vector<std::uint64_t> hash(K::kAlphabet);
  std::vector<std::uint64_t> derived(K::kAlphabet);
  for (std::size_t i = 0; i < K::kFirstChars; ++i) {
    const std::size_t position = i + (K::kHeadIsLowest ? 1 : 0);
    if (K::kHashBytes > 0) read(position, hash);
    if (K::kDerived > 0 && !kOneWord) read(kDerivedTables + position, derived);
    for (std::size_t c = 0; c < K::kAlphabet; ++c) {
      tables.first[i * K::kAlphabet + c] =
          K::pack(top(hash[c]), kOneWord ? hash[c] : derived[c]);
    }
  }
  for (std::size_t j = 0; j * K::kAlphabet < tables.second.size(); ++j) {
    read(K::kTwisted ? K::kHeadShift / K::kBits : kSecondTables + j, hash);
    if (K::kFamily == Family::kPermutation)
      shuffle_by(hash, 8 * j + 64 - K::kKeyBits);
    for (std::size_t c = 0; c < K::kAlphabet; ++c) {
      tables.second[j * K::kAlphabet + c] = top(hash[c]);
    }
  }
  for (std::size_t i = 0; i < K::kSplit; ++i) {
    tables.first_hash[i] = K::hash_part(tables.first[i]);
    tables.first_derived[i] =
        static_cast<std::uint32_t>(K::derived_part(tables.first[i]));
  }
  if constexpr (K::kBits == 8) slice_tables<K>(tables);
}

template <class K>
requires requires { K::kFamily; }
void fill_tables(std::uint64_t seed, typename K::Tables& tables) {
  constexpr Scheme kScheme = std::array{
      Scheme::kSimple, Scheme::kTwisted, Scheme::kMixed, Scheme::kDouble,
      Scheme::kPermutation}[static_cast<std::size_t>(K::kFamily)];
  constexpr std::uint64_t kShape = shape_of(K::kKeyBits, K::kBits, K::kDerived);
  fill_tables_from<K>(
      [seed](std::uint64_t table, std::span<std::uint64_t> words) {
        RandomStream(seed, kScheme, table, kShape).fill(words);
      },
      tables);
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_TABULATION_TABLES_H_
