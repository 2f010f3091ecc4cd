// The strategies for kernels/hash/tabulation.h. Each XORs the same entries as
// TabulationKernel::hash(), and reads a key before it writes that key's hash,
// so that `out` may be `keys`.

#ifndef TABSKETCH_KERNELS_HASH_TABULATION_INL_H_
#define TABSKETCH_KERNELS_HASH_TABULATION_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/hash/tabulation.h"
#include "kernels/simd/gather-inl.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/permute-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class K, class Key = typename K::In>
HWY_NOINLINE std::size_t tabulate_scalar(const typename K::Tables& tables,
                                         const Key* keys, std::size_t count,
                                         Key* out) {
  if constexpr (K::kDerived == 0) {
    for_each_unrolled(count, [&](std::size_t i) TABSKETCH_INLINED {
      out[i] = K::hash(tables, keys[i]);
    });
  } else {
    for_each_pipelined(
        count,
        [&](std::size_t i)
            TABSKETCH_INLINED { return K::start(tables, keys[i]); },
        [&](std::size_t i, typename K::Entry entry)
            TABSKETCH_INLINED { out[i] = K::finish(tables, keys[i], entry); });
  }
  return count;
}

#if TABSKETCH_HAVE_SIMD

// One 128-bit load per lookup, where scalar code needs two.
template <class K, class Key = typename K::In>
std::size_t tabulate_rows(const typename K::Tables& tables, const Key* keys,
                          std::size_t count, Key* out) {
  const hn::CappedTag<std::uint64_t, 2> d;
  // Keys per trip through the buffer. Within a stage the keys' lookups are
  // independent, so the core overlaps many of them.
  constexpr std::size_t kStageSize = 128;
  Row rows[kStageSize];
  for (std::size_t start = 0; start < count; start += kStageSize) {
    const std::size_t size = std::min(kStageSize, count - start);
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t tail = keys[start + i] >> K::kTailShift;
      auto sum = hn::Zero(d);
#pragma GCC unroll 8
      for (int c = 0; c < K::kFirstChars; ++c) {
        // A rotation and a mask give the row's offset in two instructions.
        const std::uint64_t offset =
            std::rotr(tail, c * K::kBits - 4) & ((K::kAlphabet - 1) << 4);
        const auto* table =
            reinterpret_cast<const char*>(&tables.first[c * K::kAlphabet]);
        sum = hn::Xor(sum, hn::Load(d, reinterpret_cast<const std::uint64_t*>(
                                           table + offset)));
      }
      hn::Store(sum, d, reinterpret_cast<std::uint64_t*>(rows + i));
    }
    for (std::size_t i = 0; i < size; ++i) {
      out[start + i] = K::finish(tables, keys[start + i], rows[i]);
    }
  }
  return count;
}

// The first stage on 64-bit lanes. Entries that are not wide come back whole,
// as both parts.
template <class K, class D>
HWY_INLINE void gather_first(D d, const typename K::Tables& tables,
                             const typename K::In* keys, hn::Vec<D>& hash,
                             hn::Vec<D>& derived) {
  const auto* words = reinterpret_cast<const std::uint64_t*>(&tables.first);
  const auto tail = hn::ShiftRight<K::kTailShift>(load_wide(d, keys));
  constexpr int kStride = K::kWide ? 2 : 1;
  derived = hash = gather<K::kFirstChars, K::kBits, kStride>(d, words, tail);
  if constexpr (K::kWide) {
    derived = gather<K::kFirstChars, K::kBits, 2>(d, words + 1, tail);
  }
  if constexpr (K::kHashBytes == 0) hash = hn::Zero(d);
}

template <class K, class D>
HWY_INLINE hn::Vec<D> gather_hashes(D d, const typename K::Tables& tables,
                                    const typename K::In* keys) {
  if constexpr (K::kDerived == 0) {
    return gather<K::kFirstChars, K::kBits>(d, tables.first.data(),
                                            hn::LoadU(d, keys));
  } else {
    // The derived characters that fit in a lane.
    constexpr int kLow = std::min(K::kDerived, K::kKeyBits / K::kBits);
    auto hash = hn::Zero(d);
    auto derived = hn::Zero(d);
    if constexpr (K::kKeyBits == 64) {
      gather_first<K>(d, tables, keys, hash, derived);
    } else {
      const hn::RepartitionToWide<D> wide;
      auto hash0 = hn::Zero(wide);
      auto hash1 = hash0;
      auto derived0 = hash0;
      auto derived1 = hash0;
      gather_first<K>(wide, tables, keys, hash0, derived0);
      gather_first<K>(wide, tables, keys + hn::Lanes(wide), hash1, derived1);
      const auto h0 = hn::BitCast(d, hash0);
      const auto h1 = hn::BitCast(d, hash1);
      const auto d0 = hn::BitCast(d, derived0);
      const auto d1 = hn::BitCast(d, derived1);
      hash = K::kWide ? hn::ConcatEven(d, h1, h0) : hn::ConcatOdd(d, h1, h0);
      derived = hn::ConcatEven(d, d1, d0);
      if constexpr (kLow < K::kDerived) {
        hash = hn::Xor(hash, gather<K::kDerived - kLow, K::kBits>(
                                 d, &tables.second[kLow * K::kAlphabet],
                                 hn::ConcatOdd(d, d1, d0)));
      }
    }
    if constexpr (K::kTwisted) {
      derived =
          hn::Xor(derived, hn::ShiftRight<K::kHeadShift>(hn::LoadU(d, keys)));
    }
    return hn::Xor(hash,
                   gather<kLow, K::kBits>(d, tables.second.data(), derived));
  }
}

template <class K, class Key = typename K::In>
std::size_t tabulate_gather(const typename K::Tables& tables, const Key* keys,
                            std::size_t count, Key* out) {
  const hn::ScalableTag<Key> d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    hn::StoreU(gather_hashes<K>(d, tables, keys + i), d, out + i);
  }
  return i + tabulate_scalar<K>(tables, keys + i, count - i, out + i);
}

#endif  // TABSKETCH_HAVE_SIMD
#if TABSKETCH_HAVE_PERMUTE

template <class K, class Key = typename K::In>
std::size_t tabulate_permute(const typename K::Tables& tables, const Key* keys,
                             std::size_t count, Key* out) {
  std::size_t i = 0;
  for (; i + kPlaneSize <= count; i += kPlaneSize) {
    Plane characters[sizeof(Key)];
    split_into_planes(keys + i, characters);
    Plane sums[sizeof(Key) + K::kDerived] = {};  // The hash, then `derived`.
    Plane* derived = sums + sizeof(Key);
    if constexpr (K::kTwisted) *derived = characters[K::kHeadShift / 8];
    permute_planes(tables.first_planes.data(), characters + K::kTailShift / 8,
                   K::kFirstChars, derived - K::kHashBytes, K::kEntryBytes);
    if constexpr (K::kDerived > 0) {
      permute_planes(tables.second_planes.data(), derived, K::kDerived, sums,
                     sizeof(Key));
    }
    join_planes(sums, out + i);
  }
  return i + tabulate_scalar<K>(tables, keys + i, count - i, out + i);
}

#endif  // TABSKETCH_HAVE_PERMUTE

template <Family kFamily, class Key, int kBits, int kDerived>
constexpr auto strategies(
    TabulationKernel<kFamily, Key, kBits, kDerived> /*kernel*/) {
  using K = TabulationKernel<kFamily, Key, kBits, kDerived>;
  Strategies<K> all = {.scalar = tabulate_scalar<K>};
#if TABSKETCH_HAVE_SIMD
  if constexpr (K::kWide) all.rows = tabulate_rows<K>;
  if constexpr (kHaveGather) all.gather = tabulate_gather<K>;
#endif
#if TABSKETCH_HAVE_PERMUTE
  if constexpr (kBits == 8) all.permute = tabulate_permute<K>;
#endif
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_TABULATION_INL_H_
