// One pass of the weighted sketch: every dart up to a given time.
//
// Heights are cut into bands, each four times as high and as rainy as the one
// below. One AES block tells of eight bands whether their first dart can come
// in time, which for most it cannot. The others become chains, which advance
// side by side so that AES works on many blocks at once. A dart that is later
// than the limit does no harm, so chains may overshoot and need no branch.

#ifndef TABSKETCH_SRC_SKETCH_WEIGHTED_DARTS_H_
#define TABSKETCH_SRC_SKETCH_WEIGHTED_DARTS_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "kernels/hash/hash_run.h"
#include "kernels/simd/lookup.h"
#include "src/base/exponential.h"

namespace tabsketch::internal {

inline constexpr int kHighestBand = 1087;
inline constexpr int kTimeMantissaBits = 20;

// A weight is `top` / 2^32 times the bottom of its band, 4^(band - 576).
struct Height {
  int band = 0;  // 0 only for the weight 0.
  std::uint64_t top = 0;
};

inline Height height_of(double weight) {
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(weight) << 1 >> 1;
  if (bits == 0) return {};
  // A subnormal number has its leading bit further down.
  const int shift = std::max(std::countl_zero(bits), 11);
  const int power =
      std::max(static_cast<int>(bits >> 52), 1) - 1012 - shift + 1152;
  const std::uint64_t mantissa = bits << shift | std::uint64_t{1} << 63;
  return {power / 2, mantissa >> (31 - power % 2)};
}

// A band's own time, which is above 0, as the floating-point slot value that
// orders the darts of all bands.
inline std::uint32_t slot_value(std::uint64_t time, int band) {
  const int zeros = std::countl_zero(time);
  const auto mantissa =
      static_cast<std::uint32_t>(time << zeros >> (63 - kTimeMantissaBits));
  // The leading bit adds one to the exponent.
  return (static_cast<std::uint32_t>(63 - zeros + 2 * (kHighestBand - band))
          << kTimeMantissaBits) +
         mantissa;
}

class DartPass {
 public:
  static constexpr std::size_t kKeys = 64;

  // Offers the slots at least the darts whose value is at most `limit`. In no
  // key's band may that be a time of 2^63 or more.
  DartPass(const KeyHashes& aes, std::uint32_t limit,
           std::span<std::uint32_t> slots)
      : aes_(aes), slots_(slots) {
    const int exponent = static_cast<int>(limit >> kTimeMantissaBits);
    lowest_ = std::max(0, kHighestBand - (exponent - 1) / 2);
    const std::uint64_t mantissa =
        std::uint64_t{limit} << (63 - kTimeMantissaBits) |
        std::uint64_t{1} << 63 | ~std::uint64_t{0} >> (kTimeMantissaBits + 1);
    for (std::size_t i = 0; i < kBands; ++i) {
      const int band = lowest_ / 8 * 8 + static_cast<int>(i);
      const int width = std::min(exponent - 2 * (kHighestBand - band), 63);
      ends_[i] = width > 0 ? mantissa >> (64 - width) : 0;
      const std::uint64_t screen =
          std::min<std::uint64_t>((ends_[i] + 1) >> 25, 0x7FFF);
      screens_[i / 4] |= (screen | 0x8000) << (16 * (i % 4));
    }
  }

  // At most kKeys of them.
  void add(std::span<const std::uint64_t> keys, const Height* heights) {
    std::array<std::uint64_t, kKeys> names;
    aes_.hash({}, keys, names.data());
    std::array<std::uint64_t, kKeys * kBands / 8> blocks;
    std::array<std::uint16_t, kKeys * kBands / 8> owners;
    std::size_t count = 0;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      if (heights[k].band < std::max(lowest_, 1)) continue;
      for (int group = lowest_ / 8; group <= heights[k].band / 8; ++group) {
        owners[count] = static_cast<std::uint16_t>(k);
        blocks[count++] = names[k] + group;
      }
    }
    std::array<std::uint64_t, 2 * kKeys * kBands / 8> firsts;
    aes_.hash({2, 2}, {blocks.data(), count}, firsts.data());
    for (std::size_t b = 0; b < count; ++b) {
      const std::size_t k = owners[b];
      start_chains(names[k], static_cast<int>(blocks[b] - names[k]), heights[k],
                   &firsts[2 * b]);
    }
  }

  // Call it after the last add().
  void finish() {
    for (bool first = true; count_ > 0; first = false) advance(first);
  }

 private:
  // A time of 63 bits shrinks to 0 within 32 bands, and groups start at eights.
  static constexpr std::size_t kBands = 40;
  static constexpr std::size_t kChains = 256;

  struct Chain {
    std::uint64_t counter;  // The AES input of its next dart.
    std::uint64_t time;  // At first, the top 16 bits of its first gap's draw.
    std::uint64_t top;   // Darts below this height are caught.
    int band;
  };

  // Compares four 15-bit numbers to a word; bit i of the result is for band i.
  static unsigned passing(std::uint64_t firsts, std::uint64_t screens) {
    const std::uint64_t signs =
        (screens - (firsts >> 1 & 0x7FFF7FFF7FFF7FFF)) & 0x8000800080008000;
    return static_cast<unsigned>(signs * 0x0000200040008001 >> 60);
  }

  void start_chains(std::uint64_t name, int group, const Height& height,
                    const std::uint64_t* firsts) {
    const std::uint64_t* screens = &screens_[2 * (group - lowest_ / 8)];
    unsigned bands =
        passing(firsts[0], screens[0]) | passing(firsts[1], screens[1]) << 4;
    bands &= (2U << std::min(height.band - 8 * group, 7)) - 1;
    for (; bands != 0; bands &= bands - 1) {
      const int i = std::countr_zero(bands);
      const int band = 8 * group + i;
      chains_[count_++] = {name + (static_cast<std::uint64_t>(band) << 32),
                           firsts[i / 4] >> (16 * (i % 4)) << 48,
                           band == height.band ? height.top : ~std::uint64_t{0},
                           band};
      ahead_ += end_of(band) >> kExponentialBits;
    }
    if (count_ + 8 > kChains) finish();
  }

  std::uint64_t end_of(int band) const { return ends_[band - lowest_ / 8 * 8]; }

  // Gives every chain the same number of darts, and drops those that are done.
  void advance(bool first) {
    const std::size_t step =
        std::min(ahead_ / (2 * count_) + 1, kChains / count_);
    std::array<std::uint64_t, kChains> counters;
    for (std::size_t i = 0; i < step; ++i) {
      for (std::size_t c = 0; c < count_; ++c)
        counters[c * step + i] = chains_[c].counter + i;
    }
    std::array<std::uint64_t, 2 * kChains> draws;
    aes_.hash({4, 2}, {counters.data(), count_ * step}, draws.data());
    for (std::size_t c = 0; first && c < count_; ++c) {
      std::uint64_t& draw = draws[2 * c * step];
      draw = std::exchange(chains_[c].time, 0) | draw << 16 >> 16;
    }

    const std::span<std::uint32_t> slots = slots_;
    const std::uint64_t* draw = draws.data();
    std::size_t kept = 0;
    std::size_t ahead = 0;
    for (const Chain& chain : std::span(chains_).first(count_)) {
      std::uint64_t time = chain.time;
      for (const std::uint64_t* end = draw + 2 * step; draw != end; draw += 2) {
        time += exponential(draw[0]);
        const bool missed =
            ((std::uint64_t{1} << 32) + 3 * (draw[1] >> 32) >= chain.top) |
            (time == 0);
        lower(slots[(draw[1] & 0xFFFFFFFF) * slots.size() >> 32],
              slot_value(time + (time == 0 ? 1 : 0), chain.band) |
                  (0U - (missed ? 1 : 0)));
      }
      const std::uint64_t end = end_of(chain.band);
      ahead += (end - std::min(time, end)) >> kExponentialBits;
      chains_[kept] = {chain.counter + step, time, chain.top, chain.band};
      kept += time <= end ? 1 : 0;
    }
    count_ = kept;
    ahead_ = ahead;
  }

  const KeyHashes& aes_;
  std::span<std::uint32_t> slots_;
  int lowest_;  // The bands below cannot have a dart in time.
  // From the start of its group: each band's last time, and the most that the
  // top 15 bits of its first draw can then be.
  std::array<std::uint64_t, kBands> ends_;
  std::array<std::uint64_t, kBands / 4> screens_{};
  std::array<Chain, kChains> chains_;
  std::size_t count_ = 0;
  std::size_t ahead_ = 0;  // About how many darts the chains still have.
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_WEIGHTED_DARTS_H_
