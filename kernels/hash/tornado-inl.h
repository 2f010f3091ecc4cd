// The last five lookups of a key each wait for the one before. So both
// strategies take several keys through each of them together. They read a key
// before they write its hash, so that `out` may be `keys`.

#ifndef TABSKETCH_KERNELS_HASH_TORNADO_INL_H_
#define TABSKETCH_KERNELS_HASH_TORNADO_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/hash/tornado.h"
#include "kernels/simd/gather-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class Key, class K = TornadoKernel<Key>>
HWY_NOINLINE std::size_t tornado_scalar(const typename K::Tables& tables,
                                        const Key* keys, std::size_t count,
                                        Key* out) {
  std::size_t i = 0;
  for (; i + 3 <= count; i += 3) {
    Row sums[] = {K::start(tables, keys[i]), K::start(tables, keys[i + 1]),
                  K::start(tables, keys[i + 2])};
#pragma GCC unroll 5
    for (int step = 0; step <= K::kDerived; ++step) {
#pragma GCC unroll 3
      for (Row& sum : sums) K::take(tables, step, sum);
    }
#pragma GCC unroll 3
    for (std::size_t j = 0; j < 3; ++j) out[i + j] = K::result(sums[j]);
  }
  for (; i < count; ++i) out[i] = K::hash(tables, keys[i]);
  return count;
}

#if TABSKETCH_HAVE_SIMD

template <class Key, class K = TornadoKernel<Key>>
std::size_t tornado_gather(const typename K::Tables& tables, const Key* keys,
                           std::size_t count, Key* out) {
  const hn::ScalableTag<std::uint64_t> d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    const auto key = load_wide(d, keys + i);
    auto hash = gather<K::kKept>(d, tables.hash.data(), key);
    auto shares = hn::Xor(gather<K::kKept>(d, tables.shares.data(), key),
                          hn::ShiftRight<8 * K::kKept>(key));
#pragma GCC unroll 5
    for (int step = 0; step <= K::kDerived; ++step) {
      const std::size_t table = (K::kKept + step) * 256;
      const auto character = hn::ShiftRightSame(shares, 8 * step);
      hash = hn::Xor(hash, gather<1>(d, &tables.hash[table], character));
      if (step == K::kDerived) break;
      shares = hn::Xor(shares, gather<1>(d, &tables.shares[table], character));
    }
    if constexpr (sizeof(Key) == 8) {
      hn::StoreU(hash, d, out + i);
    } else {
      const hn::Rebind<Key, decltype(d)> narrow;
      hn::StoreU(hn::TruncateTo(narrow, hn::ShiftRight<32>(hash)), narrow,
                 out + i);
    }
  }
  return i + tornado_scalar(tables, keys + i, count - i, out + i);
}

#endif  // TABSKETCH_HAVE_SIMD

template <class Key>
constexpr auto strategies(TornadoKernel<Key> /*kernel*/) {
  Strategies<TornadoKernel<Key>> all = {.scalar = tornado_scalar<Key>};
#if TABSKETCH_HAVE_SIMD
  if constexpr (kHaveGather) all.gather = tornado_gather<Key>;
#endif
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_TORNADO_INL_H_
