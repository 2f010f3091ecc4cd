// The weighted sketch, as docs/specification-sketches.md defines it: each band
// of each key throws darts, one at a time, until they are too late to matter.

#ifndef TABSKETCH_REFERENCE_WEIGHTED_H_
#define TABSKETCH_REFERENCE_WEIGHTED_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "reference/family.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

class WeightedSketch {
 public:
  WeightedSketch(std::uint64_t seed, std::size_t size)
      : t_(size), hash_(aes_family(Stream{seed, 24}.word(0))) {
    for (int i = 0; i < 256; ++i) {
      knots_.push_back(knots_.back() + series(reciprocal(i) / 256));
    }
  }

  std::vector<std::uint32_t> operator()(std::span<const std::uint64_t> keys,
                                        std::span<const double> weights) const {
    std::vector<std::uint32_t> slots(t_, 0xFFFFFFFF);
    for (std::size_t k = 0; k < keys.size(); ++k) {
      if (weights[k] == 0) continue;
      // Scaling by a power of two is exact.
      const int own = (std::ilogb(weights[k]) + 1152) / 2;
      const auto top = static_cast<std::uint64_t>(
          std::ldexp(weights[k], 32 - 2 * (own - 576)));
      // The key's own band comes last, as it may catch too few to fill a slot.
      const std::uint64_t name = hash_(keys[k], 0);
      for (int band = own - 1;
           band >= 0 && value(1, band) < std::ranges::max(slots); --band) {
        rain(name, band, std::uint64_t{1} << 34, slots);
      }
      rain(name, own, top, slots);
    }
    return slots;
  }

 private:
  static std::uint64_t high(std::uint64_t a, std::uint64_t b) {
    return static_cast<std::uint64_t>(__uint128_t{a} * b >> 64);
  }

  static std::uint64_t series(std::uint64_t r) {
    return r + high(r, r) / 2 + high(high(r, r), r) / 3;
  }

  static std::uint64_t reciprocal(std::uint64_t i) {
    return static_cast<std::uint64_t>((__uint128_t{1} << 72) / (512 - i));
  }

  std::uint64_t gap(std::uint64_t g) const {
    std::uint64_t v = ~g | 1;
    std::uint64_t sum = 0;
    for (; v >> 63 == 0; v *= 2) sum += knots_[256] >> 24;
    const std::uint64_t i = ~v >> 55;
    const std::uint64_t r =
        high(2 * (~v % (std::uint64_t{1} << 55)), reciprocal(i));
    return sum + ((knots_[i] + series(r)) >> 24);
  }

  static std::uint32_t value(std::uint64_t time, int band) {
    std::uint32_t exponent = 64 + 2 * (1087 - band);
    for (; time >> 63 == 0; time *= 2) --exponent;
    return exponent << 20 | static_cast<std::uint32_t>(time >> 43) % (1 << 20);
  }

  void rain(std::uint64_t name, int band, std::uint64_t top,
            std::vector<std::uint32_t>& slots) const {
    std::uint64_t time = 0;
    for (std::uint64_t i = 0;; ++i) {
      const std::uint64_t counter = name + (std::uint64_t{1} << 32) * band + i;
      std::uint64_t g = hash_(counter, 4);
      if (i == 0) {
        const std::uint64_t four = hash_(name + band / 8, 2 + band % 8 / 4);
        g = (four >> (16 * (band % 4))) << 48 | g % (std::uint64_t{1} << 48);
      }
      time += gap(g);
      if (time == 0) continue;
      if (value(time, band) > std::ranges::max(slots)) return;
      const std::uint64_t z = hash_(counter, 5);
      if ((std::uint64_t{1} << 32) + 3 * (z >> 32) < top) {
        std::uint32_t& slot = slots[(z & 0xFFFFFFFF) * t_ >> 32];
        slot = std::min(slot, value(time, band));
      }
    }
  }

  std::uint64_t t_;
  Family hash_;
  std::vector<std::uint64_t> knots_ = {0};
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_WEIGHTED_H_
