// A window of 64 bytes gives a mask of the characters that need the table. The
// bytes between them are copied as vectors, and each of them is one entry's
// store. So a branch is mispredicted once a window, whatever the script.
//
// ASCII needs no entry, and nor do most letters of the scripts that take two
// bytes, such as Cyrillic and Arabic. Where nearly all characters do need one,
// the rest go through the table too, which saves the copies.

#ifndef TABSKETCH_KERNELS_TEXT_FOLD_INL_H_
#define TABSKETCH_KERNELS_TEXT_FOLD_INL_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "kernels/simd/bytes.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/text/byte_masks-inl.h"
#include "kernels/text/fold.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <bool kByCharacter, bool kSymbols>
class Folding {
 public:
  HWY_INLINE Folding(const FoldTable& table, std::span<const std::uint8_t> text,
                     std::uint8_t* folded)
      : table_(table), text_(text), folded_(folded) {}

  HWY_INLINE std::size_t fold() {
    Cursor cursor = {folded_, FoldState::kNoToken};
    for (std::size_t at = 0; at < text_.size();) {
      const std::uint8_t* window = text_.data() + at;
      const std::size_t left = text_.size() - at;
      std::uint8_t padded[2 * kReach];
      if (left < kReach) {
        std::memset(padded, 0, kReach);
        window = static_cast<std::uint8_t*>(std::memcpy(padded, window, left));
      }
      at += fold_window(window, at, std::min(left, kByteWindow), cursor);
    }
    const auto count = static_cast<std::size_t>(cursor.out - folded_);
    if constexpr (!kByCharacter) fold_ascii_in_place(count);
    return count;
  }

 private:
  // A window's loads stay within so many bytes of its start.
  static constexpr std::size_t kReach = 2 * kByteWindow;
  // With no more entries than this, a window of few ASCII bytes is copied too.
  static constexpr std::size_t kWorthCopies = 13;
  static constexpr std::uint8_t kSeparator = kByCharacter ? ' ' : 0;

  struct Cursor {
    std::uint8_t* out;
    std::uint8_t state;
  };

  static constexpr std::uint8_t folded_ascii(std::uint8_t byte) {
    if (byte >= 'A' && byte <= 'Z') return byte | 0x20;
    const bool in_token =
        kSymbols ? byte >= '!' && byte <= '~'
                 : (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9');
    return in_token || byte >= 0x80 ? byte : kSeparator;
  }

  // By the last byte that was copied.
  static constexpr auto kStateAfter = [] {
    std::array<std::uint8_t, 256> states = {};
    for (std::size_t byte = 0; byte < states.size(); ++byte) {
      if (folded_ascii(static_cast<std::uint8_t>(byte)) == kSeparator) continue;
      states[byte] =
          kByCharacter ? FoldState::after_single(0) : FoldState::in_word(0);
    }
    return states;
  }();

#if TABSKETCH_HAVE_SIMD
  template <class D, class V>
  static HWY_INLINE V folded_ascii(D d, V bytes) {
    const auto case_bit = hn::Set(d, 0x20);
    const auto letter = in_range(d, hn::Or(bytes, case_bit), 'a', 26);
    const auto other = kSymbols ? in_range(d, bytes, '!', '~' - '!' + 1)
                                : in_range(d, bytes, '0', 10);
    const auto kept = hn::Or(hn::Or(letter, other), hn::Lt(bytes, hn::Zero(d)));
    const V lower = hn::Or(bytes, hn::IfThenElseZero(letter, case_bit));
    if constexpr (!kByCharacter) return hn::IfThenElseZero(kept, lower);
    return hn::IfThenElse(kept, lower, hn::Set(d, kSeparator));
  }
#endif

  // Words' ASCII is copied as it is, and folded here in one pass. That leaves
  // the table's bytes alone, since they are folded already.
  HWY_INLINE void fold_ascii_in_place(std::size_t count) const {
    std::uint8_t* const bytes = folded_;
#if TABSKETCH_HAVE_SIMD
    const ByteTag d;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
      store_bytes(folded_ascii(d, load_bytes(d, bytes + i)), d, bytes + i);
    }
#else
    for (std::size_t i = 0; i < count; ++i) bytes[i] = folded_ascii(bytes[i]);
#endif
  }

  // Copies up to a window of bytes that need no entry.
  static HWY_INLINE void copy(const std::uint8_t* from, std::size_t count,
                              Cursor& cursor) {
    std::uint8_t* const out = cursor.out;
    if constexpr (!kByCharacter) {
      std::memcpy(out, from, 32);
      if (count > 32) std::memcpy(out + 32, from + 32, 32);
    } else {
#if TABSKETCH_HAVE_SIMD
      const hn::CappedTag<std::int8_t, 16> d;
      std::size_t i = 0;
      do {
        const auto bytes = folded_ascii(d, load_bytes(d, from + i));
        store_bytes(hn::InterleaveLower(d, bytes, hn::Zero(d)), d, out + 2 * i);
        store_bytes(hn::InterleaveUpper(d, bytes, hn::Zero(d)), d,
                    out + 2 * i + 16);
        i += 16;
      } while (i < count);
#else
      for (std::size_t i = 0; i < count; ++i) {
        out[2 * i] = folded_ascii(from[i]);
        out[2 * i + 1] = 0;
      }
#endif
    }
    cursor.out += kByCharacter ? 2 * count : count;
    const std::uint8_t after = kStateAfter[from[count - (count != 0)]];
    cursor.state = count != 0 ? after : cursor.state;
  }

  static HWY_INLINE void add(const FoldEntry& entry, Cursor& cursor) {
    const std::size_t length = entry.length;
    cursor.state = entry.leaves;
    std::memcpy(cursor.out - entry.overlap(), &entry, sizeof entry);
    cursor.out += length;
  }

  // The first bytes of the characters that need an entry, and the bytes that
  // continue no character.
  static HWY_INLINE std::uint64_t find_entries(const std::uint8_t* window,
                                               std::uint64_t not_ascii) {
    std::uint64_t found = not_ascii;
    if (found != 0) {
      const std::uint64_t two = found & bytes_with_bit<1>(window);
      const std::uint64_t three = two & bytes_with_bit<2>(window);
      found = two | (found & ~(two << 1 | three << 2));
    }
    if constexpr (kSymbols && !kByCharacter) {
      found |=
          bytes_in_range(window, '!', '~' - '!' + 1) &
          ~(bytes_in_range(window, 'a', 26) | bytes_in_range(window, 'A', 26) |
            bytes_in_range(window, '0', 10));
    }
    return found;
  }

  // The first bytes of the plain letters that end within the window, among the
  // 128 code points around that of `lead`. Each alphabet of two bytes has its
  // usual letters in one such block, whose bits fit one byte shuffle.
  HWY_INLINE std::uint64_t find_plain(
      [[maybe_unused]] const std::uint8_t* window,
      [[maybe_unused]] std::uint8_t lead) const {
#if TABSKETCH_HAVE_SIMD
    const ByteTag d;
    const hn::Repartition<std::uint64_t, ByteTag> words;
    const auto bits_of = [&](std::size_t page) TABSKETCH_INLINED {
      return hn::Set(
          words, table_.pages().plain[page].load(std::memory_order_relaxed));
    };
    const auto bits =
        hn::BitCast(d, hn::InterleaveLower(words, bits_of(lead & 0x1E),
                                           bits_of((lead & 0x1E) + 1)));
    const auto powers = hn::BitCast(d, hn::Set(words, 0x8040201008040201));
    const auto first =
        hn::Set(d, static_cast<std::int8_t>(0xC0 | (lead & 0x1E)));
    return ~std::uint64_t{0} >> 1 &
           window_bits([&](std::size_t i) TABSKETCH_INLINED {
             const auto page = hn::Xor(load_bytes(d, window + i), first);
             const auto next = load_bytes(d, window + i + 1);
             const auto row = hn::BitCast(
                 d, hn::Or(hn::ShiftLeft<3>(hn::BitCast(
                               words, hn::And(page, hn::Set(d, 1)))),
                           hn::ShiftRight<3>(hn::BitCast(
                               words, hn::And(next, hn::Set(d, 0x38))))));
             const auto bit =
                 hn::TableLookupBytes(powers, hn::And(next, hn::Set(d, 7)));
             return hn::And(hn::And(in_range(d, page, 0, 2),
                                    hn::Lt(next, hn::Set(d, -0x40))),
                            hn::TestBit(hn::TableLookupBytes(bits, row), bit));
           });
#else
    return 0;
#endif
  }

  // Folds the characters that begin in the first `size` bytes of the window at
  // `at`, or else up to a rare one. Returns the number of bytes that it read.
  HWY_INLINE std::size_t fold_window(const std::uint8_t* window, std::size_t at,
                                     std::size_t size, Cursor& cursor) const {
    const std::uint64_t not_ascii = bytes_with_bit<0>(window);
    std::uint64_t found = find_entries(window, not_ascii);
    if (hwy::PopCount(not_ascii) > kByteWindow / 2) {
      const std::uint64_t all =
          (found | ~not_ascii) << (kByteWindow - size) >> (kByteWindow - size);
      const std::uint8_t lead = window[std::countr_zero(not_ascii)];
      if (!kByCharacter && lead < 0xE0) found &= ~find_plain(window, lead);
      if (hwy::PopCount(not_ascii) > 2 * kByteWindow / 3 &&
          hwy::PopCount(found) > kWorthCopies) {
        return fold_found<true>(window, all, at, size, cursor);
      }
    }
    return fold_found<false>(window, found, at, size, cursor);
  }

  // If kAllFound, there is nothing to copy between the characters of `found`.
  template <bool kAllFound>
  HWY_INLINE std::size_t fold_found(const std::uint8_t* window,
                                    std::uint64_t found, std::size_t at,
                                    std::size_t size, Cursor& cursor) const {
    const auto& pages = table_.pages().entries;
    std::size_t done = 0;
    for (; found != 0; found &= found - 1) {
      const std::size_t start = hwy::Num0BitsBelowLS1Bit_Nonzero64(found);
      if constexpr (!kAllFound) copy(window + done, start - done, cursor);
      const FoldLead& lead = kFoldLeads[window[start]];
      const std::uint32_t index = lead.index(load_big_endian(window + start));
      const FoldPage* const page =
          pages[index / 64].load(std::memory_order_acquire);
      if (page == nullptr || !(*page)[index % 64].holds_in(cursor.state))
          [[unlikely]] {
        Cursor moved = cursor;
        const std::size_t read = fold_rare(at + start, moved);
        cursor = moved;
        return read - at;
      }
      done = start + lead.length;
      add((*page)[index % 64], cursor);
    }
    if constexpr (kAllFound) return done;
    copy(window + done, std::max(done, size) - done, cursor);
    return std::max(done, size);
  }

  // Returns where the text goes on.
  HWY_NOINLINE std::size_t fold_rare(std::size_t at, Cursor& cursor) const {
    const auto [entry, length] = table_.look_up(text_.subspan(at));
    if (entry->holds_in(cursor.state)) {
      add(*entry, cursor);
      return at + length;
    }
    const auto [read, written] = table_.fold_slowly(
        text_, {at, static_cast<std::size_t>(cursor.out - folded_)}, folded_);
    cursor = {folded_ + written, FoldState::kNoToken};
    return read;
  }

  const FoldTable& table_;
  std::span<const std::uint8_t> text_;
  std::uint8_t* folded_;
};

template <bool kByCharacter, bool kSymbols>
HWY_NOINLINE std::size_t fold_as(const FoldTable& table,
                                 std::span<const std::uint8_t> text,
                                 std::uint8_t* out) {
  return Folding<kByCharacter, kSymbols>(table, text, out).fold();
}

inline std::size_t fold_text(const FoldTable& table, const std::uint8_t* text,
                             std::size_t count, std::uint8_t* out) {
  const FoldRules rules = table.rules();
  const auto fold =
      rules.by_character
          ? (rules.symbols ? fold_as<true, true> : fold_as<true, false>)
          : (rules.symbols ? fold_as<false, true> : fold_as<false, false>);
  return fold(table, {text, count}, out);
}

constexpr Strategies<FoldKernel> strategies(FoldKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = fold_text};
  return {.scalar = fold_text};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_FOLD_INL_H_
