// Highway, set up for the one target TABSKETCH_HWY_TARGET, and all that differs
// between its versions or needs a raw intrinsic.
//
// A target per translation unit, in place of foreach_target.h, compiles exactly
// the targets that we dispatch to under every Highway version, and uses neither
// Highway's global state nor its shared library.

#ifndef TABSKETCH_KERNELS_SIMD_SIMD_INL_H_
#define TABSKETCH_KERNELS_SIMD_SIMD_INL_H_

#include <bit>
#include <cstddef>
#include <cstdint>

#define HWY_BASELINE_TARGETS TABSKETCH_HWY_TARGET
#define HWY_COMPILE_ONLY_STATIC
#define HWY_WANT_AVX3_DL
// So that AVX2 needs neither; kernels/hash/aes.h makes its own arrangements.
#define HWY_DISABLE_PCLMUL_AES
// Highway's debug assertions call into libhwy.
#define HWY_IS_DEBUG_BUILD 0
#include <hwy/base.h>
#include <hwy/detect_targets.h>

// Highway 1.0.3 lets the compiler use AVX-VNNI on this target. Ice Lake and
// Zen 4 lack it, so it is turned off and not required.
#if TABSKETCH_HWY_TARGET == HWY_AVX3_DL
#undef HWY_PUSH_ATTRIBUTES
#ifdef __clang__
#define HWY_PUSH_ATTRIBUTES(features) \
  HWY_PRAGMA(clang attribute push(    \
      __attribute__((target(features ",no-avxvnni"))), apply_to = function))
#else
#define HWY_PUSH_ATTRIBUTES(features) \
  HWY_PRAGMA(GCC push_options) HWY_PRAGMA(GCC target features ",no-avxvnni")
#endif
#endif

#include <hwy/highway.h>

#if HWY_TARGET == HWY_AVX3_DL
#undef HWY_ATTR
#define HWY_ATTR __attribute__((target(HWY_TARGET_STR ",no-avxvnni")))
#endif

// The portable target has one-lane vectors, and lacks the ops that move lanes.
#define TABSKETCH_HAVE_SIMD (HWY_TARGET != HWY_SCALAR)
#define TABSKETCH_HAVE_PERMUTE \
  (HWY_TARGET == HWY_AVX3_DL || HWY_TARGET == HWY_NEON)
#define TABSKETCH_HAVE_AVX512 \
  (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL)
#define TABSKETCH_HAVE_AVX2 (HWY_TARGET == HWY_AVX2 || TABSKETCH_HAVE_AVX512)

// For a lambda that is the body of a hot loop.
#define TABSKETCH_INLINED HWY_ATTR __attribute__((always_inline))

namespace tabsketch::internal::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Vector code reads a key's characters as its bytes in memory.
static_assert(!TABSKETCH_HAVE_SIMD ||
              std::endian::native == std::endian::little);

inline constexpr bool kHaveSimd = TABSKETCH_HAVE_SIMD;
inline constexpr bool kHaveGather = kHaveSimd && HWY_TARGET != HWY_NEON;
inline constexpr bool kHavePermute = TABSKETCH_HAVE_PERMUTE;
// One instruction multiplies 64-bit lanes.
inline constexpr bool kHaveWordProducts = TABSKETCH_HAVE_AVX512;

// Vectors of at most 256 bits, for kernels that spend their time in scalar
// code. On Skylake servers one 512-bit instruction lowers the core's clock by
// up to a quarter, which such kernels never win back.
template <class T>
using NarrowTag = hn::CappedTag<T, 32 / sizeof(T)>;

// The same, but of 512 bits on the later CPUs, which keep their clock.
template <class T>
using CoolTag =
    hn::CappedTag<T, (HWY_TARGET == HWY_AVX3_DL ? 64 : 32) / sizeof(T)>;

}  // namespace tabsketch::internal::HWY_NAMESPACE

// Clang warns of a target's region that holds no function.
#if TABSKETCH_HAVE_PERMUTE || TABSKETCH_HAVE_AVX512
HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

#if TABSKETCH_HAVE_AVX512

// In each lane, the 32-bit word that the index's low five bits pick from 32.
HWY_INLINE hn::Vec512<std::uint32_t> pick_word(
    const std::uint8_t* words, hn::Vec512<std::uint32_t> index) {
  return {_mm512_permutex2var_epi32(_mm512_loadu_si512(words), index.raw,
                                    _mm512_loadu_si512(words + 64))};
}

#endif

#if HWY_TARGET == HWY_AVX3_DL

// A table of 256 bytes, held in registers.
class ByteTable {
 public:
  using Tag = hn::ScalableTag<std::uint8_t>;

  HWY_INLINE explicit ByteTable(const std::uint8_t* bytes)
      : quarters_{_mm512_loadu_si512(bytes), _mm512_loadu_si512(bytes + 64),
                  _mm512_loadu_si512(bytes + 128),
                  _mm512_loadu_si512(bytes + 192)} {}

  // VPERMI2B looks up 128 bytes, and keeps the index in lanes that are masked
  // off. So the second half finds its indices where the first left them.
  HWY_INLINE hn::Vec<Tag> operator[](hn::Vec<Tag> index) const {
    const __mmask64 high = _mm512_movepi8_mask(index.raw);
    const __m512i half = _mm512_mask2_permutex2var_epi8(quarters_[2], index.raw,
                                                        high, quarters_[3]);
    return {_mm512_mask2_permutex2var_epi8(quarters_[0], half,
                                           _knot_mask64(high), quarters_[1])};
  }

 private:
  __m512i quarters_[4];
};

#elif HWY_TARGET == HWY_NEON

// A table of 256 bytes, held in registers.
class ByteTable {
 public:
  using Tag = hn::ScalableTag<std::uint8_t>;

  HWY_INLINE explicit ByteTable(const std::uint8_t* bytes)
      : first_(vld1q_u8_x4(bytes)),
        second_(vld1q_u8_x4(bytes + 64)),
        third_(vld1q_u8_x4(bytes + 128)),
        fourth_(vld1q_u8_x4(bytes + 192)) {}

  // TBL looks up 64 bytes, and gives 0 for any other index.
  HWY_INLINE hn::Vec<Tag> operator[](hn::Vec<Tag> index) const {
    const uint8x16_t i = index.raw;
    return hn::Vec<Tag>(
        (vqtbl4q_u8(first_, i) | vqtbl4q_u8(second_, i ^ 64)) |
        (vqtbl4q_u8(third_, i ^ 128) | vqtbl4q_u8(fourth_, i ^ 192)));
  }

 private:
  uint8x16x4_t first_, second_, third_, fourth_;
};

#endif

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif  // TABSKETCH_KERNELS_SIMD_SIMD_INL_H_
