// What tabsketch is measured against: the fast hashes and sketches in common
// use, none of which has a proof for every input.

#ifndef TABSKETCH_BENCH_BASELINES_H_
#define TABSKETCH_BENCH_BASELINES_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "kernels/simd/lookup.h"

namespace tabsketch::bench {

inline constexpr std::size_t kSlots = 128;

inline std::uint64_t splitmix64(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15;
  x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27) * 0x94D049BB133111EB;
  return x ^ x >> 31;
}

// MurmurHash3 x86-32 of four bytes.
inline std::uint32_t murmur3_32(std::uint32_t key, std::uint32_t seed) {
  std::uint32_t h = seed ^ std::rotl(key * 0xCC9E2D51, 15) * 0x1B873593;
  h = (std::rotl(h, 13) * 5 + 0xE6546B64) ^ 4;
  h = (h ^ h >> 16) * 0x85EBCA6B;
  h = (h ^ h >> 13) * 0xC2B2AE35;
  return h ^ h >> 16;
}

// MurmurHash3 x64-128 of eight bytes.
inline std::array<std::uint64_t, 2> murmur3_128(std::uint64_t key,
                                                std::uint64_t seed) {
  const auto mix = [](std::uint64_t h) {
    h = (h ^ h >> 33) * 0xFF51AFD7ED558CCD;
    h = (h ^ h >> 33) * 0xC4CEB9FE1A85EC53;
    return h ^ h >> 33;
  };
  std::uint64_t second = seed ^ 8;
  std::uint64_t first =
      second ^ std::rotl(key * 0x87C37B91114253D5, 31) * 0x4CF5AD432745937F;
  first += second;
  second = mix(second + first);
  first = mix(first) + second;
  return {first, second + first};
}

template <std::size_t kBytes>
struct Vectors {
  using Words [[gnu::vector_size(kBytes)]] = std::uint64_t;
  using Halves [[gnu::vector_size(kBytes)]] = std::uint32_t;
};

// Baseline M: slot j is the least (a_j x + b_j) >> 32, on vectors of kBytes.
// Minima of 32-bit lanes leave that in each high half, so the shift can wait.
template <std::size_t kBytes>
class MultiplyShiftMinHash {
 public:
  MultiplyShiftMinHash() {
    for (std::size_t j = 0; j < kSlots; ++j) {
      a_[j] = splitmix64(2 * j) | 1;
      b_[j] = splitmix64(2 * j + 1);
    }
  }

  template <class Key>
  const auto& sketch(std::span<const Key> keys) {
    for (std::size_t first = 0; first < kSlots; first += kAtOnce * kLanes) {
      Words a[kAtOnce];
      Words b[kAtOnce];
      std::memcpy(a, &a_[first], sizeof a);
      std::memcpy(b, &b_[first], sizeof b);
      Halves least[kAtOnce];
      for (Halves& lanes : least) lanes = ~Halves{};
      for (const std::uint64_t key : keys) {
        for (std::size_t v = 0; v < kAtOnce; ++v) {
          const auto hash = reinterpret_cast<Halves>(a[v] * key + b[v]);
          least[v] = hash < least[v] ? hash : least[v];
        }
      }
      for (std::size_t j = 0; j < kAtOnce * kLanes; ++j) {
        slots_[first + j] = least[j / kLanes][j % kLanes * 2 + 1];
      }
    }
    return slots_;
  }

 private:
  static constexpr std::size_t kLanes = kBytes / 8;
  static constexpr std::size_t kAtOnce = 4;
  using Words = typename Vectors<kBytes>::Words;
  using Halves = typename Vectors<kBytes>::Halves;

  std::array<std::uint64_t, kSlots> a_;
  std::array<std::uint64_t, kSlots> b_;
  std::array<std::uint32_t, kSlots> slots_;
};

enum class Update : std::uint8_t {
  kCompareAndStore,  // As Figure 2 of the paper and FastSketchLSH have it.
  kBranchFree,       // Our improvement on that.
};

// Baseline F: the fast sketch on splitmix64(splitmix64(key) XOR the round's
// seed). Hashing is a loop of its own, so that it is vectorised.
template <Update kUpdate>
class SplitmixFastSketch {
 public:
  template <class Key>
  const auto& sketch(std::span<const Key> keys) {
    const std::size_t count = keys.size();
    if (mixed_.size() < count + 8) mixed_.resize(count + 8);
    for (std::size_t i = 0; i < count; ++i) mixed_[i] = splitmix64(keys[i]);
    slots_.fill(kEmpty);
    for (std::uint64_t round = 0; round < kSlots; ++round) {
      for (std::size_t start = 0; start < count; start += kBlock) {
        run_block(round, &mixed_[start], std::min(kBlock, count - start));
      }
      std::uint64_t all = 0;
      for (const std::uint64_t slot : slots_) all |= slot;
      if (all >> 63 == 0) return slots_;
    }
    for (std::uint64_t bin = 0; bin < kSlots; ++bin) {
      if (slots_[bin] != kEmpty) continue;
      const std::uint64_t seed = splitmix64(kSlots + bin);
      for (std::size_t i = 0; i < count; ++i) {
        const std::uint64_t hash = splitmix64(mixed_[i] ^ seed);
        slots_[bin] = std::min(slots_[bin], kSlots << 52 | hash >> 12);
      }
    }
    return slots_;
  }

 private:
  static constexpr std::uint64_t kEmpty = ~std::uint64_t{0};
  static constexpr std::size_t kBlock = 256;

  void run_block(std::uint64_t round, const std::uint64_t* mixed,
                 std::size_t count) {
    const std::uint64_t seed = splitmix64(round);
    alignas(64) std::uint64_t bins[kBlock];
    alignas(64) std::uint64_t values[kBlock];
    for (std::size_t i = 0; i < (count + 7) / 8 * 8; ++i) {
      const std::uint64_t hash = splitmix64(mixed[i] ^ seed);
      bins[i] = hash % kSlots;
      values[i] = round << 52 | hash >> 12;
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t& slot = slots_[bins[i]];
      if constexpr (kUpdate == Update::kBranchFree) {
        internal::lower(slot, values[i]);
      } else if (values[i] < slot) {
        slot = values[i];
      }
    }
  }

  std::vector<std::uint64_t> mixed_;
  alignas(64) std::array<std::uint64_t, kSlots> slots_;
};

// Baseline H: MurmurHash3 x64-128 into byte registers, as in the HyperLogLog of
// Apache DataSketches.
class MurmurHyperLogLog {
 public:
  static constexpr std::size_t kRegisters = 4096;

  const auto& sketch(std::span<const std::uint64_t> keys) {
    registers_.fill(0);
    for (const std::uint64_t key : keys) {
      const auto [first, second] = murmur3_128(key, 9001);
      const auto rank =
          static_cast<std::uint8_t>(std::countl_zero(second | 2) + 1);
      std::uint8_t& largest = registers_[first % kRegisters];
      if (rank > largest) largest = rank;
    }
    return registers_;
  }

 private:
  std::array<std::uint8_t, kRegisters> registers_;
};

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_BASELINES_H_
