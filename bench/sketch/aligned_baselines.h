// MinHash and the fast sketch as other libraries compute them.

#ifndef TABSKETCH_BENCH_SKETCH_ALIGNED_BASELINES_H_
#define TABSKETCH_BENCH_SKETCH_ALIGNED_BASELINES_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "bench/hash/baselines.h"
#include "bench/sketch/shapes.h"
#include "kernels/simd/lookup.h"

namespace tabsketch::bench {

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

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_SKETCH_ALIGNED_BASELINES_H_
