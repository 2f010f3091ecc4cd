// Figure 2 of "Fast Similarity Sketching" (Dahlgaard, Knudsen and Thorup), with
// one mixed tabulation function of the key's characters and the round.

#ifndef TABSKETCH_REFERENCE_FAST_SKETCH_H_
#define TABSKETCH_REFERENCE_FAST_SKETCH_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

class FastSketch {
 public:
  struct Hash {
    std::uint64_t w;  // The 32-bit hash.
    std::uint64_t y;  // The four derived characters.
  };

  FastSketch(std::uint64_t seed, std::size_t size)
      : t_(size), rounds_(Stream{seed, 10, 8, 0}.words(2 * size)) {
    for (std::uint64_t i = 0; i < 8; ++i) {
      first_.push_back(Stream{seed, 10, i, 0}.words(256));
    }
    for (std::uint64_t j = 0; j < 4; ++j) {
      second_.push_back(Stream{seed, 10, 32 + j, 0}.words(256));
    }
  }

  std::vector<std::uint32_t> operator()(
      std::span<const std::uint64_t> keys) const {
    constexpr std::uint32_t kInfinity = 0xFFFFFFFF;
    std::vector<std::uint32_t> slots(t_, kInfinity);
    std::size_t filled = 0;
    for (std::uint64_t i = 0; i < 2 * t_ && filled < t_; ++i) {
      for (const std::uint64_t key : keys) {
        const Hash h = hash(i, key);
        const std::uint64_t bin = i < t_ ? h.w % t_ : i - t_;
        if (slots[bin] == kInfinity) ++filled;
        slots[bin] = std::min(slots[bin], value(i, h));
      }
    }
    return slots;
  }

  Hash hash(std::uint64_t round, std::uint64_t key) const {
    std::uint64_t sum = rounds_[round];
    for (int i = 0; i < 8; ++i) sum ^= first_[i][(key >> (8 * i)) % 256];
    const std::uint64_t y = sum & 0xFFFFFFFF;
    for (int j = 0; j < 4; ++j) sum ^= second_[j][(y >> (8 * j)) % 256];
    return {sum >> 32, y};
  }

 private:
  // The paper's real number in [i, i + 1), as 32 bits that keep its order.
  std::uint32_t value(std::uint64_t round, Hash h) const {
    const auto bits = static_cast<int>(std::bit_width(t_));
    if (round == 0) {
      // The bin implies the low bits of w, so y takes their place.
      const int k = bits - 1;
      return static_cast<std::uint32_t>(((h.w >> k << k) + (h.y >> (32 - k))) /
                                        2);
    }
    const std::uint64_t field = std::min(round, t_) - 1;
    return static_cast<std::uint32_t>((1U << 31) + (field << (31 - bits)) +
                                      (h.w >> (bits + 1)));
  }

  std::uint64_t t_;
  std::vector<std::uint64_t> rounds_;
  std::vector<std::vector<std::uint64_t>> first_;
  std::vector<std::vector<std::uint64_t>> second_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_FAST_SKETCH_H_
