// The hash families under one interface, for experiments that compare them.

#ifndef TABSKETCH_BENCH_ACCURACY_FAMILIES_H_
#define TABSKETCH_BENCH_ACCURACY_FAMILIES_H_

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "bench/accuracy/key_sets.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/tabulation.h"

namespace tabsketch::accuracy {

// The top 32 bits of a x + b in 64-bit arithmetic, which is 2-independent on
// 32-bit keys. It is the usual choice of MinHash libraries.
class TopOfProduct {
 public:
  using key_type = std::uint32_t;

  explicit TopOfProduct(std::uint64_t seed) {
    std::mt19937_64 random(~seed);
    a_ = random();
    b_ = random();
  }

  void operator()(std::span<const key_type> keys,
                  std::span<key_type> out) const {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      out[i] = static_cast<key_type>((a_ * keys[i] + b_) >> 32);
    }
  }

 private:
  std::uint64_t a_;
  std::uint64_t b_;
};

template <class Hash>
std::vector<typename Hash::key_type> hashes_of(const Hash& hash,
                                               const Keys& keys) {
  std::vector<typename Hash::key_type> hashes(keys.begin(), keys.end());
  hash(hashes, hashes);
  return hashes;
}

// A 32-bit hash fills both halves, so that in OPH its top bits pick the bin and
// the others compete for it.
template <class Hash>
Keys ready_made(const Hash& hash, const Keys& keys) {
  Keys wide;
  wide.reserve(keys.size());
  for (const std::uint64_t h : hashes_of(hash, keys)) {
    wide.push_back(sizeof(typename Hash::key_type) == 8 ? h : h << 32 | h);
  }
  return wide;
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_FAMILIES_H_
