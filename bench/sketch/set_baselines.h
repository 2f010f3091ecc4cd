// What one would write without tabsketch: the same sketches on MurmurHash3
// x64-128, and exact tables where no sketch is in common use. Each has the
// library's default size.

#ifndef TABSKETCH_BENCH_SKETCH_SET_BASELINES_H_
#define TABSKETCH_BENCH_SKETCH_SET_BASELINES_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "bench/hash/baselines.h"
#include "bench/sketch/shapes.h"

namespace tabsketch::bench {

using KeySet = std::span<const std::uint64_t>;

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

struct MurmurOph {
  const auto& sketch(KeySet keys) {
    bins.fill(0xFFFFFFFF);
    for (const std::uint64_t key : keys) {
      const auto [first, second] = murmur3_128(key, 9001);
      std::uint32_t& bin = bins[first % bins.size()];
      bin = std::min(bin, static_cast<std::uint32_t>(second));
    }
    return bins;
  }

  std::array<std::uint32_t, 128> bins;
};

struct MurmurPcsa {
  const auto& sketch(KeySet keys) {
    bitmaps.fill(0);
    for (const std::uint64_t key : keys) {
      const auto [first, second] = murmur3_128(key, 9001);
      bitmaps[first % bitmaps.size()] |= second & -second;
    }
    return bitmaps;
  }

  std::array<std::uint64_t, 1024> bitmaps;
};

// Hashes below the k-th smallest so far gather until there are 2 k.
struct MurmurBottomK {
  static constexpr std::size_t kSize = 1024;

  const auto& sketch(KeySet keys) {
    hashes.clear();
    std::uint64_t limit = ~std::uint64_t{0};
    for (const std::uint64_t key : keys) {
      const std::uint64_t hash = murmur3_128(key, 9001)[0];
      if (hash >= limit) continue;
      hashes.push_back(hash);
      if (hashes.size() == 2 * kSize && trim()) limit = hashes.back();
    }
    trim();
    return hashes;
  }

  // Whether k are left.
  [[gnu::noinline]] bool trim() {
    const auto fresh = std::is_sorted_until(hashes.begin(), hashes.end());
    std::sort(fresh, hashes.end());
    std::inplace_merge(hashes.begin(), fresh, hashes.end());
    hashes.erase(std::unique(hashes.begin(), hashes.end()), hashes.end());
    hashes.resize(std::min(hashes.size(), kSize));
    return hashes.size() == kSize;
  }

  std::vector<std::uint64_t> hashes;
};

// One hash gives the four cells and the checksum.
struct MurmurBloomFilter {
  const auto& sketch(KeySet keys) {
    for (const std::uint64_t key : keys) {
      const auto [places, check] = murmur3_128(key, 9001);
      for (std::size_t i = 0; i < 4; ++i) {
        auto& cell = cells[256 * i + (places >> (16 * i)) % 256];
        cell[0] += 1;
        cell[1] += key;
        cell[2] += check;
      }
    }
    return cells;
  }

  std::array<std::array<std::uint64_t, 3>, 1024> cells{};
};

// How often each key occurs among the last kWindow.
struct ExactWindow {
  static auto sketch(KeySet keys) {
    std::unordered_map<std::uint64_t, std::uint32_t> counts;
    counts.reserve(std::min(keys.size(), kWindow));
    for (std::size_t i = 0; i < keys.size(); ++i) {
      ++counts[keys[i]];
      if (i < kWindow) continue;
      const auto old = counts.find(keys[i - kWindow]);
      if (--old->second == 0) counts.erase(old);
    }
    return counts;
  }
};

// The degree of each vertex of a walk on 32-bit vertices.
struct ExactDegrees {
  static auto sketch(KeySet walk) {
    std::unordered_set<std::uint64_t> edges;
    edges.reserve(walk.size());
    std::unordered_map<std::uint64_t, std::uint32_t> degrees;
    for (std::size_t i = 1; i < walk.size(); ++i) {
      const auto [u, v] = std::minmax(walk[i - 1], walk[i]);
      if (!edges.insert(u << 32 | v).second) continue;
      ++degrees[u];
      if (v != u) ++degrees[v];
    }
    return degrees;
  }
};

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_SKETCH_SET_BASELINES_H_
