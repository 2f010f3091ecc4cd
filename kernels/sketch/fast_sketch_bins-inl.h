// How the fast sketch's hashes reach their slots, in the rounds after 0.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_BINS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_BINS_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/simd/compress-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// w mod size without a division. The quotient from a 32-bit reciprocal is at
// most one short.
struct AnySize {
  explicit AnySize(const FastSketchShape& tables)
      : size(tables.size), reciprocal(tables.reciprocal) {}

  HWY_INLINE std::uint32_t bin(std::uint32_t w) const {
    const auto quotient =
        static_cast<std::uint32_t>(std::uint64_t{w} * reciprocal >> 32);
    const std::uint32_t rest = w - quotient * size;
    return std::min(rest, rest - size);
  }

#if TABSKETCH_HAVE_SIMD
  template <class D>
  HWY_INLINE hn::Vec<D> bins(D d, hn::Vec<D> w) const {
    const hn::RepartitionToWide<D> wide;
    const auto factor = hn::Set(d, reciprocal);
    const auto high = hn::BitCast(d, hn::ShiftRight<32>(hn::BitCast(wide, w)));
    const auto quotient =
        hn::OddEven(hn::BitCast(d, hn::MulEven(high, factor)),
                    hn::BitCast(d, hn::ShiftRight<32>(hn::MulEven(w, factor))));
    const auto rest = hn::Sub(w, hn::Mul(quotient, hn::Set(d, size)));
    return hn::Min(rest, hn::Sub(rest, hn::Set(d, size)));
  }
#endif

  std::uint32_t size;
  std::uint32_t reciprocal;
};

// About size × (ln(open) + 0.6).
HWY_INLINE std::size_t hashes_to_fill(std::size_t open, std::size_t size) {
  return size * (7 * std::bit_width(open) + 3) / 10;
}

// The bins that a round can still change: those that no earlier round reached.
// After a few rounds they are few, and a bitmap in one register drops the other
// bins' hashes a vector at a time. Bins share bits when there are many, which
// only lets more hashes through.
class OpenBins {
 public:
  // Hashes per call of place(). Arrays need kSlack readable entries more.
  static constexpr std::size_t kCapacity = 1024;
  static constexpr std::size_t kSlack = HWY_TARGET == HWY_AVX3_DL ? 16 : 8;

  static constexpr CoolTag<std::uint32_t> kTag{};

  OpenBins(const FastSketchShape& tables, std::uint32_t* slots)
      : tables_(tables), slots_(slots) {}

  // Looks at the slots before `round`, and returns how many are open.
  HWY_NOINLINE std::size_t survey(std::size_t round) {
    const std::size_t lanes = hn::Lanes(kTag);
    const std::uint32_t closed = tables_.prefix(round) - 1;
    // Bin b is bit b / lanes % 32 of lane b % lanes.
    auto bitmap = hn::Zero(kTag);
    auto bit = hn::Set(kTag, 1);
    auto counts = hn::Zero(kTag);
    std::size_t bin = 0;
    for (; bin + lanes <= tables_.size; bin += lanes) {
      const auto open = hn::VecFromMask(
          kTag, hn::Lt(hn::Set(kTag, closed), hn::LoadU(kTag, slots_ + bin)));
      bitmap = hn::Or(bitmap, hn::And(open, bit));
      counts = hn::Sub(counts, open);
      bit = hn::RotateRight<31>(bit);
    }
    hn::Store(bitmap, kTag, bitmap_);
    std::size_t count = hn::GetLane(hn::SumOfLanes(kTag, counts));
    for (; bin < tables_.size; ++bin) {
      const std::uint32_t open = slots_[bin] > closed;
      bitmap_[bin % lanes] |= open << (bin / lanes % 32);
      count += open;
    }
    return open_count_ = count;
  }

  // Offers each of `count` 32-bit words to its bin. The round's prefix for word
  // i is prefixes[i % period], and the period is a multiple of kSlack.
  HWY_INLINE void place(const void* words, std::size_t count,
                        const std::uint32_t* prefixes,
                        std::size_t period) const {
    const auto* w = static_cast<const std::uint32_t*>(words);
    std::has_single_bit(tables_.size)
        ? place_in<true>(w, count, prefixes, period)
        : place_in<false>(w, count, prefixes, period);
  }

#if TABSKETCH_HAVE_SIMD
  // For each vector of [0, count), calls keep(i, bins_at(i), which of those are
  // open, how many were open before). Returns how many were open in all.
  template <class BinsAt, class Keep>
  HWY_INLINE std::size_t filter(std::size_t count, const BinsAt& bins_at,
                                const Keep& keep) const {
    const std::size_t lanes = hn::Lanes(kTag);
    const auto bitmap = hn::Load(kTag, bitmap_);
    const auto lane_mask = hn::Set(kTag, static_cast<std::uint32_t>(lanes - 1));
    std::size_t kept = 0;
    const auto step = [&](std::size_t i, std::size_t valid) TABSKETCH_INLINED {
      const auto bin = bins_at(i);
      const auto word = hn::TableLookupLanes(
          bitmap, hn::IndicesFromVec(kTag, hn::And(bin, lane_mask)));
      const auto position = hn::And(
          hn::ShiftRightSame(bin, std::countr_zero(lanes)), hn::Set(kTag, 31));
      auto open = hn::TestBit(hn::Shr(word, position), hn::Set(kTag, 1));
      if (valid < lanes) open = hn::And(open, hn::FirstN(kTag, valid));
      keep(i, bin, open, kept);
      kept += hn::CountTrue(kTag, open);
    };
    std::size_t i = 0;
    for (; i < count / lanes * lanes; i += lanes) step(i, lanes);
    if (i < count) step(i, count - i);
    return kept;
  }
#endif

 private:
  template <bool kPowerOfTwo>
  HWY_NOINLINE void place_in(const std::uint32_t* w, std::size_t count,
                             const std::uint32_t* prefixes,
                             std::size_t period) const {
    const AnySize any(tables_);
    const int prefix_bits = tables_.prefix_bits();
    std::uint32_t* slots = slots_;
#if TABSKETCH_HAVE_SIMD
    const auto bins_at = [&](std::size_t i) TABSKETCH_INLINED {
      const auto hash = hn::LoadU(kTag, w + i);
      return kPowerOfTwo ? hn::And(hash, hn::Set(kTag, any.size - 1))
                         : any.bins(kTag, hash);
    };
    std::size_t phase = 0;
    const auto values_at = [&](std::size_t i) TABSKETCH_INLINED {
      const auto prefix = hn::LoadU(kTag, prefixes + phase);
      phase += hn::Lanes(kTag);
      phase = phase == period ? 0 : phase;
      return hn::Or(hn::ShiftRightSame(hn::LoadU(kTag, w + i), prefix_bits),
                    prefix);
    };
    alignas(64) std::uint32_t bins[kCapacity + kSlack];
    alignas(64) std::uint32_t values[kCapacity + kSlack];
    std::size_t kept = count;
    if (4 * open_count_ > 3 * std::size_t{any.size}) {  // Too many would pass.
      for (std::size_t i = 0; i < count; i += hn::Lanes(kTag)) {
        hn::Store(bins_at(i), kTag, bins + i);
        hn::Store(values_at(i), kTag, values + i);
      }
    } else {
      kept = filter(count, bins_at,
                    [&](std::size_t i, auto bin, auto open,
                        std::size_t at) TABSKETCH_INLINED {
                      const auto value = compress(kTag, values_at(i), open);
                      hn::StoreU(compress(kTag, bin, open), kTag, bins + at);
                      hn::StoreU(value, kTag, values + at);
                    });
    }
    for_each_unrolled(kept, [&](std::size_t j) TABSKETCH_INLINED {
      lower(slots[bins[j]], values[j]);
    });
#else
    for (std::size_t i = 0, phase = 0; i < count; ++i) {
      std::uint32_t hash = 0;  // The words may be halves of 64-bit hashes.
      std::memcpy(&hash, w + i, sizeof hash);
      lower(slots[kPowerOfTwo ? hash & (any.size - 1) : any.bin(hash)],
            prefixes[phase] | hash >> prefix_bits);
      phase = phase + 1 == period ? 0 : phase + 1;
    }
#endif
  }

  const FastSketchShape& tables_;
  std::uint32_t* slots_;
  std::size_t open_count_ = tables_.size;
  alignas(64) std::uint32_t bitmap_[kSlack];
};

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_BINS_INL_H_
