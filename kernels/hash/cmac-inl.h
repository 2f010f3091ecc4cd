// One string's CMAC is a chain of AES calls that each wait for the last. So the
// strings go in batches, and each call of the cipher gets one block from every
// string that has one left. No branch depends on a string's length.

#ifndef TABSKETCH_KERNELS_HASH_CMAC_INL_H_
#define TABSKETCH_KERNELS_HASH_CMAC_INL_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "kernels/hash/cmac.h"
#include "kernels/simd/bytes.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::size_t kCmacBatch = 256;
// So few that two cache lines of each stay in the first-level cache.
inline constexpr std::size_t kCmacChains = 64;

// The bytes before the last block, which has from 1 to 16 unless all are none.
HWY_INLINE std::size_t body_bytes(std::size_t length) {
  return (length - (length != 0)) / kCmacBlock * kCmacBlock;
}

HWY_INLINE void xor_block(const void* bytes, AesBlock& block) {
#if TABSKETCH_HAVE_SIMD
  const hn::CappedTag<std::uint8_t, kCmacBlock> d;
  auto* const own = reinterpret_cast<std::uint8_t*>(block.data());
  const auto other = hn::LoadU(d, static_cast<const std::uint8_t*>(bytes));
  hn::StoreU(hn::Xor(hn::LoadU(d, own), other), d, own);
#else
  block[0] ^= load_little_endian(bytes);
  block[1] ^= load_little_endian(static_cast<const char*>(bytes) + 8);
#endif
}

// Each of the next functions writes the strings' last blocks, with their
// endings, and returns whether any string has more blocks.

#if TABSKETCH_HAVE_SIMD

template <class V>
HWY_INLINE void store_last_block(const CmacKey& key, V bytes, std::size_t count,
                                 AesBlock& block) {
  const hn::CappedTag<std::uint8_t, kCmacBlock> d;
  const auto ending = hn::LoadU(
      d, reinterpret_cast<const std::uint8_t*>(key.endings[count].data()));
  hn::StoreU(hn::Xor(bytes, ending), d,
             reinterpret_cast<std::uint8_t*>(block.data()));
}

inline bool last_blocks_of_padded(const CmacKey& key,
                                  std::span<const std::string_view> strings,
                                  AesBlock* blocks) {
  const hn::CappedTag<std::uint8_t, kCmacBlock> d;
  std::size_t bodies = 0;
  for_each_unrolled(strings.size(), [&](std::size_t i) TABSKETCH_INLINED {
    const std::size_t body = body_bytes(strings[i].size());
    const std::size_t count = strings[i].size() - body;
    const auto bytes = hn::LoadU(
        d, reinterpret_cast<const std::uint8_t*>(strings[i].data()) + body);
    store_last_block(key,
                     hn::And(bytes, hn::LoadU(d, kFirstBytes[count].data())),
                     count, blocks[i]);
    bodies |= body;
  });
  return bodies != 0;
}

// Four loads of four bytes, which may overlap, cover the end of a string
// without reading outside it. A shuffle then puts the last block in order.
struct alignas(32) LastBlockLoads {
  std::array<std::uint8_t, kCmacBlock> order;
  std::array<std::int8_t, 3> from_end;  // The fourth load is from -4.
  std::uint8_t count;
};

// By length up to 32. A longer string is read like one that is 16 shorter.
inline constexpr auto kLastBlockLoads = [] {
  std::array<LastBlockLoads, 2 * kCmacBlock + 1> all = {};
  for (int length = 4; length <= 32; ++length) {
    LastBlockLoads& loads = all[length];
    const int count = length > 16 ? length - 16 : length;
    loads.count = static_cast<std::uint8_t>(count);
    for (std::uint8_t& index : loads.order) index = 0x80;
    for (int load = 0; load < 4; ++load) {
      const int from = std::max(4 * load - 16, -length);
      if (load < 3) loads.from_end[load] = static_cast<std::int8_t>(from);
      for (int byte = std::max(0, -count - from); byte < 4; ++byte) {
        loads.order[count + from + byte] =
            static_cast<std::uint8_t>(4 * load + byte);
      }
    }
  }
  return all;
}();

inline bool last_blocks(const CmacKey& key,
                        std::span<const std::string_view> strings,
                        AesBlock* blocks) {
  const hn::CappedTag<std::uint8_t, kCmacBlock> d;
  const hn::Repartition<std::uint32_t, decltype(d)> words;
  std::array<std::uint8_t, kCmacBatch> tiny;  // Those of under four bytes.
  std::size_t tiny_count = 0;
  std::size_t bodies = 0;
  for (std::size_t i = 0; i < strings.size(); ++i) {
    const std::size_t length = strings[i].size();
    const std::size_t body = body_bytes(length);
    bodies |= body;
    tiny[tiny_count] = static_cast<std::uint8_t>(i);
    tiny_count += length < 4;
    const std::array<const char*, 2> ends = {
        strings[i].data() + length,
        reinterpret_cast<const char*>(kFirstBytes[1].data())};
    const char* const end = ends[length < 4];
    const LastBlockLoads& loads =
        kLastBlockLoads[length - body + std::min(body, kCmacBlock)];
    auto bytes = hn::Set(words, load_native<std::uint32_t>(end - 4));
    for (std::size_t load = 0; load < 3; ++load) {
      bytes = hn::InsertLane(
          bytes, load, load_native<std::uint32_t>(end + loads.from_end[load]));
    }
    store_last_block(key,
                     hn::TableLookupBytesOr0(hn::BitCast(d, bytes),
                                             hn::LoadU(d, loads.order.data())),
                     loads.count, blocks[i]);
  }
  for (const std::size_t i : std::span(tiny).first(tiny_count)) {
    const std::size_t length = strings[i].size();
    AesBlock block = key.endings[length];
    if (length != 0) {
      const auto byte = [&](std::size_t at) {
        return std::uint64_t{static_cast<std::uint8_t>(strings[i][at])}
               << 8 * at;
      };
      block[0] ^= byte(0) | byte(length / 2) | byte(length - 1);
    }
    blocks[i] = block;
  }
  return bodies != 0;
}

#else

inline bool last_blocks(const CmacKey& key,
                        std::span<const std::string_view> strings,
                        AesBlock* blocks) {
  std::size_t bodies = 0;
  for (std::size_t i = 0; i < strings.size(); ++i) {
    const std::size_t body = body_bytes(strings[i].size());
    std::array<char, kCmacBlock> last = {};
    blocks[i] = key.endings[strings[i].copy(last.data(), last.size(), body)];
    xor_block(last.data(), blocks[i]);
    bodies |= body;
  }
  return bodies != 0;
}

inline constexpr auto last_blocks_of_padded = last_blocks;

#endif

HWY_INLINE void encrypt_blocks(const CmacKernel::Tables& tables,
                               AesBlock* blocks, std::size_t count) {
  auto* const words = reinterpret_cast<std::uint64_t*>(blocks);
  tables.encrypt(tables.key->round_keys, words, 2 * count, words);
}

// The strings that have a body, with the longest bodies first.
class Bodies {
 public:
  struct Body {
    const char* end;
    std::uint64_t bytes_and_string;  // Bytes × kCmacBatch + its position.

    std::size_t bytes() const { return bytes_and_string / kCmacBatch; }
    std::size_t string() const { return bytes_and_string % kCmacBatch; }
  };

  // A counting sort, with one class for all of the longest. Its counts would
  // wait for each other on a column of one length, which needs no sorting.
  HWY_INLINE explicit Bodies(std::span<const std::string_view> strings) {
    const auto body_of = [strings](std::size_t i) TABSKETCH_INLINED {
      const std::size_t bytes = body_bytes(strings[i].size());
      return Body{strings[i].data() + bytes,
                  std::uint64_t{bytes} * kCmacBatch + i};
    };
    const std::size_t first = body_bytes(strings[0].size());
    for (; count_ < strings.size(); ++count_) {
      if (body_bytes(strings[count_].size()) != first) break;
      bodies_[count_] = body_of(count_);
    }
    if (count_ == strings.size()) return;

    constexpr std::size_t kLongest = 32;
    std::array<std::uint8_t, kCmacBatch> classes;
    std::array<std::uint16_t, kLongest + 1> next = {};
    for (std::size_t i = 0; i < strings.size(); ++i) {
      const std::size_t blocks = body_bytes(strings[i].size()) / kCmacBlock;
      classes[i] = static_cast<std::uint8_t>(std::min(blocks, kLongest));
      ++next[classes[i]];
    }
    count_ = strings.size() - next[0];
    std::size_t before = 0;
    for (std::size_t c = next.size(); c-- > 0;) {
      before += std::exchange(next[c], static_cast<std::uint16_t>(before));
    }
    for (std::size_t i = 0; i < strings.size(); ++i) {
      bodies_[next[classes[i]]++] = body_of(i);
    }
    std::sort(bodies_.begin(), bodies_.begin() + next[kLongest],
              [](const Body& a, const Body& b) {
                return a.bytes_and_string > b.bytes_and_string;
              });
  }

  std::span<const Body> all() const { return std::span(bodies_).first(count_); }

 private:
  std::array<Body, kCmacBatch> bodies_;
  std::size_t count_ = 0;
};

// Encrypts the bodies' chains, and adds each to its string's last block. The
// chains end together, so those that have begun are always the first of the
// list.
HWY_INLINE void add_chains(const CmacKernel::Tables& tables,
                           std::span<const Bodies::Body> bodies,
                           AesBlock* blocks) {
  alignas(64) AesBlock chains[kCmacChains];
  std::fill_n(chains, bodies.size(), AesBlock{});
  std::size_t begun = 0;
  for (std::size_t left = bodies[0].bytes(); left != 0; left -= kCmacBlock) {
    while (begun < bodies.size() && bodies[begun].bytes() == left) ++begun;
    const std::size_t left_at_next_line =
        left - std::min<std::size_t>(left, 64);
    for_each_unrolled(begun, [&](std::size_t i) TABSKETCH_INLINED {
      xor_block(bodies[i].end - left, chains[i]);
      __builtin_prefetch(bodies[i].end - left_at_next_line);
    });
    encrypt_blocks(tables, chains, begun);
  }
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    AesBlock& block = blocks[bodies[i].string()];
    block = {block[0] ^ chains[i][0], block[1] ^ chains[i][1]};
  }
}

inline void add_bodies(const CmacKernel::Tables& tables,
                       std::span<const std::string_view> strings,
                       AesBlock* blocks) {
  const Bodies sorted(strings);
  for (std::span rest = sorted.all(); !rest.empty();) {
    const std::size_t count = std::min(kCmacChains, rest.size());
    add_chains(tables, rest.first(count), blocks);
    rest = rest.subspan(count);
  }
}

inline std::size_t cmac_strings(const CmacKernel::Tables& tables,
                                const std::string_view* strings,
                                std::size_t count, std::uint64_t* out) {
  alignas(64) AesBlock blocks[kCmacBatch];
  for (std::size_t at = 0; at < count; at += kCmacBatch) {
    const std::span batch(strings + at, std::min(kCmacBatch, count - at));
    if (tables.padded ? last_blocks_of_padded(*tables.key, batch, blocks)
                      : last_blocks(*tables.key, batch, blocks)) {
      add_bodies(tables, batch, blocks);
    }
    encrypt_blocks(tables, blocks, batch.size());
    for (std::size_t i = 0; i < batch.size(); ++i) out[at + i] = blocks[i][0];
  }
  return count;
}

constexpr Strategies<CmacKernel> strategies(CmacKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = cmac_strings};
  return {.scalar = cmac_strings};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_CMAC_INL_H_
