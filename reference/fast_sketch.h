// Figure 2 of "Fast Similarity Sketching" (Dahlgaard, Knudsen and Thorup).

#ifndef TABSKETCH_REFERENCE_FAST_SKETCH_H_
#define TABSKETCH_REFERENCE_FAST_SKETCH_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "reference/family.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

// The value is the paper's real number in [round, round + 1), as 32 bits that
// keep its order.
struct Offer {
  std::uint64_t bin;
  std::uint64_t value;
};

// What a 64-bit hash offers in round 0, on any family but the default.
inline Offer first_offer(std::uint64_t t, std::uint64_t hash) {
  const std::uint64_t low = hash & 0xFFFFFFFF;
  return {(low * t) >> 32, (low ^ (hash >> 32)) / 2};
}

// What the 32-bit hash w offers in a round after 0, with t slots.
inline Offer later_offer(std::uint64_t t, std::uint64_t round,
                         std::uint64_t w) {
  const auto bits = static_cast<int>(std::bit_width(t));
  const std::uint64_t field = std::min(round, t) - 1;
  return {round < t ? w % t : round - t,
          (1U << 31) + (field << (31 - bits)) + (w >> (bits + 1))};
}

// offer_of(round, key) gives an Offer.
template <class OfferOf>
std::vector<std::uint32_t> fast_sketch(std::uint64_t t,
                                       std::span<const std::uint64_t> keys,
                                       const OfferOf& offer_of) {
  constexpr std::uint32_t kInfinity = 0xFFFFFFFF;
  std::vector<std::uint32_t> slots(t, kInfinity);
  std::size_t filled = 0;
  for (std::uint64_t round = 0; round < 2 * t && filled < t; ++round) {
    for (const std::uint64_t key : keys) {
      const auto [bin, value] = offer_of(round, key);
      if (slots[bin] == kInfinity) ++filled;
      slots[bin] = std::min(slots[bin], static_cast<std::uint32_t>(value));
    }
  }
  return slots;
}

// On one mixed tabulation function of the key's characters and the round.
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
    return fast_sketch(t_, keys, [&](std::uint64_t round, std::uint64_t key) {
      const auto [w, y] = hash(round, key);
      if (round > 0) return later_offer(t_, round, w);
      // The bin implies the low bits of w, so y takes their place.
      const int k = static_cast<int>(std::bit_width(t_)) - 1;
      return Offer{w % t_, ((w >> k << k) + (y >> (32 - k))) / 2};
    });
  }

  Hash hash(std::uint64_t round, std::uint64_t key) const {
    std::uint64_t sum = rounds_[round];
    for (int i = 0; i < 8; ++i) sum ^= first_[i][(key >> (8 * i)) % 256];
    const std::uint64_t y = sum & 0xFFFFFFFF;
    for (int j = 0; j < 4; ++j) sum ^= second_[j][(y >> (8 * j)) % 256];
    return {sum >> 32, y};
  }

 private:
  std::uint64_t t_;
  std::vector<std::uint64_t> rounds_;
  std::vector<std::vector<std::uint64_t>> first_;
  std::vector<std::vector<std::uint64_t>> second_;
};

// On any other family: round 0 takes a whole hash, and each later one a half.
class FamilySketch {
 public:
  FamilySketch(Family family, std::size_t size)
      : family_(std::move(family)), t_(size) {}

  std::vector<std::uint32_t> operator()(
      std::span<const std::uint64_t> keys) const {
    return fast_sketch(t_, keys, [&](std::uint64_t round, std::uint64_t key) {
      const std::uint64_t hash = family_(key, (round + 1) / 2);
      if (round == 0) return first_offer(t_, hash);
      return later_offer(t_, round,
                         round % 2 == 1 ? hash & 0xFFFFFFFF : hash >> 32);
    });
  }

 private:
  Family family_;
  std::uint64_t t_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_FAST_SKETCH_H_
