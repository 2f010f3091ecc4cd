#ifndef TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_INL_H_
#define TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/hash/narrow_mixed-inl.h"
#include "kernels/hash/threshold_filter.h"
#include "kernels/simd/compress-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/permute-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/simd/small_keys-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// The low half of a word never decides a comparison with this.
HWY_INLINE std::uint64_t word_limit(const Screen& screen) {
  return std::uint64_t{screen.limit} << 32 | 0xFFFFFFFF;
}

// A branch per key: it is rarely taken, and costs less than a store would.
// The lookups are scalar: on Skylake, a second stage by byte shuffles or word
// permutes is within 3% of them, and prefetching the keys is slower.
template <class Lookups, class Key>
HWY_NOINLINE std::size_t screen_keys(const Screen& screen, const Key* keys,
                                     std::size_t count, Key* out) {
  const std::uint64_t limit = word_limit(screen);
  Key* next = out;
  Lookups::hash(*screen.mixed, keys, count,
                [&](std::size_t i, std::uint64_t, std::uint64_t hash)
                    TABSKETCH_INLINED {
                      if (HWY_UNLIKELY(hash <= limit)) *next++ = keys[i];
                    });
  return next - out;
}

#if TABSKETCH_HAVE_PERMUTE

// Finds the top byte of every hash, which takes five of an entry's eight bytes
// in the first stage and one in the second. Only a key whose top byte is within
// the limit's can pass, and only those are hashed in full.
template <class Key>
std::size_t screen_permute(const Screen& screen, const Key* keys,
                           std::size_t count, Key* out) {
  const ByteTable::Tag d;
  const NarrowMixed& mixed = *screen.mixed;
  const auto top_limit =
      hn::Set(d, static_cast<std::uint8_t>(screen.limit >> 24));
  std::size_t kept = 0;
  std::size_t start = 0;
  for (; start + kPlaneSize <= count; start += kPlaneSize) {
    Plane characters[sizeof(Key)];
    split_into_planes(keys + start, characters);
    Plane sums[5] = {};
    permute_planes(mixed.first_planes.data(), characters, sizeof(Key), sums, 5);
    permute_planes(mixed.second_planes.data(), sums + 1, 4, sums, 1);

    std::uint64_t passed[kPlaneSize / 64 + 1];  // StoreMaskBits wants slack.
    for (std::size_t i = 0; i < kPlaneSize; i += hn::Lanes(d)) {
      const auto top = hn::Load(d, sums[0].bytes + i);
      hn::StoreMaskBits(d, hn::Eq(top, hn::Min(top, top_limit)),
                        reinterpret_cast<std::uint8_t*>(passed) + i / 8);
    }
    for (std::size_t word = 0; word < kPlaneSize / 64; ++word) {
      for (std::uint64_t bits = passed[word]; bits != 0; bits &= bits - 1) {
        const Key key = keys[start + 64 * word + std::countr_zero(bits)];
        out[kept] = key;
        kept += second_stage(mixed, mixed.shift, first_stage(mixed, key)) <=
                word_limit(screen);
      }
    }
  }
  return kept + screen_keys<ScalarLoads<Key>>(screen, keys + start,
                                              count - start, out + kept);
}

#endif  // TABSKETCH_HAVE_PERMUTE

template <class Key>
constexpr auto strategies(ScreenKernel<Key> /*kernel*/) {
  Strategies<ScreenKernel<Key>> all;
  all.scalar = by_key_size<&screen_keys<ScalarLoads<std::uint32_t>, Key>,
                           &screen_keys<ScalarLoads<Key, true>, Key>>;
  if constexpr (kHaveGather) all.gather = screen_keys<Gathers, Key>;
#if TABSKETCH_HAVE_PERMUTE
  all.permute = screen_permute<Key>;
#endif
  return all;
}

// Leaves a word for each key that passes: its top 16 bits, its position and its
// register. If kLimitFirst, the common limit spares most keys their register.
template <class Lookups, bool kLimitFirst, class Key>
HWY_NOINLINE std::uint64_t* compare_ranks(const RankScreen& screen,
                                          const Key* keys, std::size_t count,
                                          std::uint64_t* out) {
  const std::uint8_t* registers = screen.registers.values.data();
  const std::uint16_t* ceilings = screen.registers.ceilings->data();
  const std::uint64_t mask = screen.registers.values.size() - 1;
  const std::uint64_t limit = screen.limit | ~std::uint64_t{0} >> 16;
  Lookups::hash(*screen.ends, keys, count,
                [&](std::size_t i, std::uint64_t, std::uint64_t hash)
                    TABSKETCH_INLINED {
                      if (kLimitFirst && HWY_LIKELY(hash > limit)) return;
                      const std::uint64_t index = hash & mask;
                      const std::uint64_t top = hash >> 48;
                      if (HWY_UNLIKELY(top <= ceilings[registers[index]])) {
                        *out++ = top << 48 | i << 16 | index;
                      }
                    });
  return out;
}

// A register drops its own keys, where the common limit suits only the lowest
// register. But the limit is the cheaper test, once it is rarely passed.
template <class Lookups, class Key>
std::size_t screen_ranks(const RankScreen& screen, const Key* keys,
                         std::size_t count, std::uint64_t* out) {
  std::uint64_t* next =
      screen.limit >> 59 == 0
          ? compare_ranks<Lookups, true>(screen, keys, count, out)
          : compare_ranks<Lookups, false>(screen, keys, count, out);
  // Kept out of that loop, which has no CPU register to spare.
  for (std::uint64_t& word : std::span(out, next)) {
    word = word >> 48 != 0
               ? word & 0xFFFF00000000FFFF
               : RankScreen::Whole::hash(*screen.whole, keys[word >> 16]);
  }
  return next - out;
}

template <class Key>
constexpr auto strategies(RankScreenKernel<Key> /*kernel*/) {
  Strategies<RankScreenKernel<Key>> all;
  all.scalar = by_key_size<&screen_ranks<ScalarLoads<std::uint32_t>, Key>,
                           &screen_ranks<ScalarLoads<Key>, Key>>;
  if constexpr (kHaveGather) all.gather = screen_ranks<Gathers, Key>;
  return all;
}

// If kFolded, the limit applies to a word with its low half XORed into its high
// half.
template <bool kFolded>
HWY_NOINLINE std::size_t keep_words(const std::uint64_t& limit,
                                    const std::uint64_t* words,
                                    std::size_t count, std::uint64_t* out) {
  const NarrowTag<std::uint64_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const auto limits = hn::Set(d, limit);
  const auto compared = [&](std::size_t i) TABSKETCH_INLINED {
    const auto word = hn::LoadU(d, words + i);
    return kFolded ? hn::Xor(word, hn::ShiftLeft<32>(word)) : word;
  };
  std::size_t kept = 0;
  // A whole vector is stored at out[kept], which is in bounds as kept <= i.
  const auto keep_vector = [&](std::size_t i) TABSKETCH_INLINED {
    const auto keep = hn::Not(hn::Lt(limits, compared(i)));
    hn::StoreU(compress(d, hn::LoadU(d, words + i), keep), d, out + kept);
    kept += hn::CountTrue(d, keep);
  };
  // Where few words pass, one branch skips four vectors. The least high half
  // and the least low half make a word that is above none of theirs.
  [[maybe_unused]] const bool few_pass = limit < kNoLimit / 64;
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    prefetch_next_page(words + i, 4 * lanes);  // For ready-made hashes.
#if TABSKETCH_HAVE_SIMD
    if (few_pass) {
      const hn::Repartition<std::uint32_t, decltype(d)> halves;
      auto least = hn::BitCast(halves, compared(i));
#pragma GCC unroll 4
      for (std::size_t v = 1; v < 4; ++v) {
        least = hn::Min(least, hn::BitCast(halves, compared(i + v * lanes)));
      }
      if (HWY_LIKELY(hn::AllTrue(d, hn::Lt(limits, hn::BitCast(d, least))))) {
        continue;
      }
    }
#endif
#pragma GCC unroll 4
    for (std::size_t v = 0; v < 4; ++v) keep_vector(i + v * lanes);
  }
  for (; i < count; ++i) {
    out[kept] = words[i];
    kept += (kFolded ? words[i] ^ words[i] << 32 : words[i]) <= limit;
  }
  return kept;
}

constexpr Strategies<KeepAtMostKernel> strategies(KeepAtMostKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = keep_words<false>};
  return {.scalar = keep_words<false>};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_INL_H_
