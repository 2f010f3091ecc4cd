// AES on each kind of AES instruction. These are intrinsics, since Highway's
// rounds do not serve: without AVX-512 they split a VAES vector in two, and on
// Arm they add an XOR to every round.

#include "kernels/hash/aes.h"

#include <hwy/base.h>

#include <algorithm>
#include <cstring>

#include "kernels/simd/lookup.h"
#include "kernels/sketch/reduce.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__AARCH64EL__)
#include <arm_neon.h>
#endif

namespace tabsketch::internal {

#if defined(__x86_64__)

HWY_PUSH_ATTRIBUTES("aes")
namespace {
namespace aes128 {

using Blocks = __m128i;
constexpr std::size_t kBlocks = 1;

HWY_INLINE Blocks load(const std::uint64_t* words) {
  return _mm_loadu_si128(reinterpret_cast<const Blocks*>(words));
}
HWY_INLINE void store(Blocks blocks, std::uint64_t* words) {
  _mm_storeu_si128(reinterpret_cast<Blocks*>(words), blocks);
}
HWY_INLINE Blocks repeat(const AesBlock& block) { return load(block.data()); }
HWY_INLINE Blocks broadcast(std::uint64_t word) {
  return _mm_set1_epi64x(static_cast<std::int64_t>(word));
}
HWY_INLINE Blocks spread(const std::uint64_t* words) {
  return broadcast(*words);
}
HWY_INLINE Blocks firsts(Blocks a, Blocks b) {
  return _mm_unpacklo_epi64(a, b);
}
HWY_INLINE Blocks seconds(Blocks a, Blocks b) {
  return _mm_unpackhi_epi64(a, b);
}
HWY_INLINE Blocks multiply_lows(Blocks a, Blocks b) {
  return _mm_mul_epu32(a, b);
}
template <int kRound>
HWY_INLINE Blocks step(Blocks blocks, Blocks key) {
  if (kRound == 0) return blocks ^ key;
  return kRound < 10 ? _mm_aesenc_si128(blocks, key)
                     : _mm_aesenclast_si128(blocks, key);
}

#include "kernels/hash/aes_loops.inc"

}  // namespace aes128
}  // namespace
HWY_POP_ATTRIBUTES

HWY_PUSH_ATTRIBUTES("aes,avx2,vaes")
namespace {
namespace aes256 {

using Blocks = __m256i;
constexpr std::size_t kBlocks = 2;

HWY_INLINE Blocks load(const std::uint64_t* words) {
  return _mm256_loadu_si256(reinterpret_cast<const Blocks*>(words));
}
HWY_INLINE void store(Blocks blocks, std::uint64_t* words) {
  _mm256_storeu_si256(reinterpret_cast<Blocks*>(words), blocks);
}
HWY_INLINE Blocks repeat(const AesBlock& block) {
  return _mm256_broadcastsi128_si256(aes128::load(block.data()));
}
HWY_INLINE Blocks broadcast(std::uint64_t word) {
  return _mm256_set1_epi64x(static_cast<std::int64_t>(word));
}
HWY_INLINE Blocks spread(const std::uint64_t* words) {
  return _mm256_blend_epi32(broadcast(words[0]), broadcast(words[1]), 0xF0);
}
HWY_INLINE Blocks firsts(Blocks a, Blocks b) {
  return _mm256_unpacklo_epi64(a, b);
}
HWY_INLINE Blocks seconds(Blocks a, Blocks b) {
  return _mm256_unpackhi_epi64(a, b);
}
HWY_INLINE Blocks multiply_lows(Blocks a, Blocks b) {
  return _mm256_mul_epu32(a, b);
}
template <int kRound>
HWY_INLINE Blocks step(Blocks blocks, Blocks key) {
  if (kRound == 0) return blocks ^ key;
  return kRound < 10 ? _mm256_aesenc_epi128(blocks, key)
                     : _mm256_aesenclast_epi128(blocks, key);
}

#include "kernels/hash/aes_loops.inc"

}  // namespace aes256
}  // namespace
HWY_POP_ATTRIBUTES

// GCC 12 takes the unused operand of an unmasked intrinsic for a mistake.
HWY_DIAGNOSTICS(push)
#if HWY_COMPILER_GCC_ACTUAL
HWY_DIAGNOSTICS_OFF(disable : 4700, ignored "-Wuninitialized")
HWY_DIAGNOSTICS_OFF(disable : 4701, ignored "-Wmaybe-uninitialized")
#endif
HWY_PUSH_ATTRIBUTES("aes,avx2,vaes,avx512f,avx512bw")
namespace {
namespace aes512 {

using Blocks = __m512i;
constexpr std::size_t kBlocks = 4;

HWY_INLINE Blocks load(const std::uint64_t* words) {
  return _mm512_loadu_si512(words);
}
HWY_INLINE void store(Blocks blocks, std::uint64_t* words) {
  _mm512_storeu_si512(words, blocks);
}
HWY_INLINE Blocks repeat(const AesBlock& block) {
  return _mm512_broadcast_i32x4(aes128::load(block.data()));
}
HWY_INLINE Blocks broadcast(std::uint64_t word) {
  return _mm512_set1_epi64(static_cast<std::int64_t>(word));
}
HWY_INLINE Blocks spread(const std::uint64_t* words) {
  return _mm512_permutexvar_epi64(_mm512_set_epi64(3, 3, 2, 2, 1, 1, 0, 0),
                                  _mm512_castsi256_si512(aes256::load(words)));
}
HWY_INLINE Blocks firsts(Blocks a, Blocks b) {
  return _mm512_unpacklo_epi64(a, b);
}
HWY_INLINE Blocks seconds(Blocks a, Blocks b) {
  return _mm512_unpackhi_epi64(a, b);
}
HWY_INLINE Blocks multiply_lows(Blocks a, Blocks b) {
  return _mm512_mul_epu32(a, b);
}
template <int kRound>
HWY_INLINE Blocks step(Blocks blocks, Blocks key) {
  if (kRound == 0) return blocks ^ key;
  return kRound < 10 ? _mm512_aesenc_epi128(blocks, key)
                     : _mm512_aesenclast_epi128(blocks, key);
}

#include "kernels/hash/aes_loops.inc"

}  // namespace aes512
}  // namespace
HWY_POP_ATTRIBUTES
HWY_DIAGNOSTICS(pop)

std::size_t aes_by_256_bits(const AesRun& aes, const std::uint64_t* keys,
                            std::size_t count, std::uint64_t* out) {
  return aes256::hash_run(aes, keys, count, out);
}

std::size_t aes_by_512_bits(const AesRun& aes, const std::uint64_t* keys,
                            std::size_t count, std::uint64_t* out) {
  return aes512::hash_run(aes, keys, count, out);
}

std::size_t aes_by_256_bits(const AesRoundKeys& keys,
                            const std::uint64_t* words, std::size_t count,
                            std::uint64_t* out) {
  const std::size_t done = aes256::encrypt_words(keys, words, count, out);
  return aes128::encrypt_words(keys, words, count, out, done);
}

std::size_t aes_by_512_bits(const AesRoundKeys& keys,
                            const std::uint64_t* words, std::size_t count,
                            std::uint64_t* out) {
  const std::size_t done = aes512::encrypt_words(keys, words, count, out);
  return aes128::encrypt_words(keys, words, count, out, done);
}

std::size_t aes_by_256_bits(const AesSlotsKernel::Tables& aes,
                            const std::uint64_t* keys, std::size_t count,
                            std::uint32_t* out) {
  return aes256::enter_slots(aes, keys, count, out);
}

std::size_t aes_by_512_bits(const AesSlotsKernel::Tables& aes,
                            const std::uint64_t* keys, std::size_t count,
                            std::uint32_t* out) {
  return aes512::enter_slots(aes, keys, count, out);
}

#elif defined(__AARCH64EL__)

namespace {
namespace aes128 {

using Blocks = uint64x2_t;
constexpr std::size_t kBlocks = 1;

HWY_INLINE Blocks load(const std::uint64_t* words) { return vld1q_u64(words); }
HWY_INLINE void store(Blocks blocks, std::uint64_t* words) {
  vst1q_u64(words, blocks);
}
HWY_INLINE Blocks repeat(const AesBlock& block) { return load(block.data()); }
HWY_INLINE Blocks broadcast(std::uint64_t word) { return vdupq_n_u64(word); }
HWY_INLINE Blocks spread(const std::uint64_t* words) {
  return broadcast(*words);
}
HWY_INLINE Blocks firsts(Blocks a, Blocks b) { return vzip1q_u64(a, b); }
HWY_INLINE Blocks seconds(Blocks a, Blocks b) { return vzip2q_u64(a, b); }
HWY_INLINE Blocks multiply_lows(Blocks a, Blocks b) {
  return vmull_u32(vmovn_u64(a), vmovn_u64(b));
}

// AESE adds the key before it substitutes, so a step ends where x86's next one
// is halfway. Cores fuse AESE with an AESMC that follows at once. Older Clang
// has their intrinsics only if the whole program requires AES.
template <int kRound>
HWY_INLINE Blocks step(Blocks blocks, Blocks key) {
  if constexpr (kRound < 9) {
    asm(".arch_extension aes\n\taese %0.16b, %1.16b\n\taesmc %0.16b, %0.16b"
        : "+w"(blocks)
        : "w"(key));
  } else if constexpr (kRound == 9) {
    asm(".arch_extension aes\n\taese %0.16b, %1.16b" : "+w"(blocks) : "w"(key));
  } else {
    blocks ^= key;
  }
  return blocks;
}

#include "kernels/hash/aes_loops.inc"

}  // namespace aes128
}  // namespace

#endif

#if defined(__x86_64__) || defined(__AARCH64EL__)

std::size_t aes_by_128_bits(const AesRun& aes, const std::uint64_t* keys,
                            std::size_t count, std::uint64_t* out) {
  return aes128::hash_run(aes, keys, count, out);
}

std::size_t aes_by_128_bits(const AesRoundKeys& keys,
                            const std::uint64_t* words, std::size_t count,
                            std::uint64_t* out) {
  return aes128::encrypt_words(keys, words, count, out);
}

std::size_t aes_by_128_bits(const AesSlotsKernel::Tables& aes,
                            const std::uint64_t* keys, std::size_t count,
                            std::uint32_t* out) {
  return aes128::enter_slots(aes, keys, count, out);
}

#endif

}  // namespace tabsketch::internal
