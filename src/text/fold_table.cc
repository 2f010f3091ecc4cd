#include "src/text/fold_table.h"

#include <algorithm>
#include <array>
#include <memory>

#include "kernels/simd/bytes.h"
#include "src/text/folder.h"
#include "tabsketch/utf8.h"

namespace tabsketch::internal {
namespace {

constexpr FoldEntry kSlowEntry = {{}, 0, 0, FoldState::kNever, 0};
// It cannot pass the state on, so a mark that follows takes the slow path.
constexpr FoldEntry kIgnoredEntry = {{}, 0, FoldState::kNoToken, 0, 255};

// Later planes hold only tags, variation selectors and private use.
constexpr std::int32_t kFirstUntabled = 0x40000;

bool is_starter(const FoldEntry& entry) {
  return entry.span == 255 && entry.length != 0;
}

// A mark's entry is for the kind of token that its script's letters make.
FoldEntry make_entry(std::int32_t code_point, FoldRules rules) {
  const Decomposition parts(code_point, rules.loose);
  if (parts.empty()) return kIgnoredEntry;
  FoldEntry entry = {{}, 0, 0, 0, 255};
  std::array<std::uint8_t, 2 * Folder::kMaxBytesPerCall> folded;
  std::uint8_t* end = folded.data();
  Folder folder(rules);
  if (parts.attaches()) {
    if (parts.attaches_irregularly()) return kSlowEntry;
    const int own = parts.begin()->combining_class;
    const int rank = own == 0 ? 125 : Folder::rank_of(own);
    const bool single = rules.by_character || is_unspaced(code_point);
    entry.least =
        single ? FoldState::after_single(rank) : FoldState::in_word(0);
    entry.span = static_cast<std::uint8_t>(rank);
    folder.add(single ? U'字' : U'a', end);
    end = folded.data();
  }
  folder.add(code_point, end);
  entry.leaves = folder.finish(end);
  const auto size = static_cast<std::size_t>(end - folded.data());
  if (size > entry.bytes.size()) return kSlowEntry;
  std::copy(folded.data(), end, entry.bytes.begin());
  entry.length = static_cast<std::uint8_t>(size - entry.overlap());
  return entry;
}

bool is_plain(const FoldEntry& entry, std::int32_t code_point) {
  return code_point < 0x800 && is_starter(entry) &&
         entry.leaves == FoldState::in_word(0) && entry.length == 2 &&
         entry.bytes[0] == (0xC0 | code_point >> 6) &&
         entry.bytes[1] == (0x80 | (code_point & 0x3F));
}

// Where a code point's page is kept: by the index of its UTF-8 if that has up
// to three bytes, and otherwise in a place that the kernel does not look.
struct PageSlots {
  FoldTable::Pages by_bytes;
  std::array<std::atomic<const FoldPage*>, (kFirstUntabled - 0x10000) / 64>
      beyond;

  std::atomic<const FoldPage*>& of(std::uint32_t code) {
    if (code >= 0x10000) return beyond[(code - 0x10000) / 64];
    const std::uint32_t last = 0x80 | (code & 0x3F);
    std::uint32_t bytes = code << 24;
    if (code >= 0x800) {
      bytes =
          0xE0800000 | code >> 12 << 24 | (code >> 6 & 0x3F) << 16 | last << 8;
    } else if (code >= 0x80) {
      bytes = 0xC0000000 | code >> 6 << 24 | last << 16;
    }
    return by_bytes.entries[kFoldLeads[bytes >> 24].index(bytes) / 64];
  }
};

std::string_view chars_of(std::span<const std::uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

FoldTable::Character first_character(const FoldTable& table,
                                     std::string_view text) {
  return table.look_up(
      {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
}

FoldTable::Character last_character(const FoldTable& table,
                                    std::string_view text) {
  std::size_t length = 1;
  while (length < std::min<std::size_t>(4, text.size()) &&
         utf8::is_continuation(text[text.size() - length])) {
    ++length;
  }
  const FoldTable::Character whole =
      first_character(table, text.substr(text.size() - length));
  if (whole.length == length) return whole;
  return first_character(table, text.substr(text.size() - 1));
}

class LazyFoldTable final : public FoldTable {
 public:
  constexpr LazyFoldTable(FoldRules rules, PageSlots& slots)
      : FoldTable(rules, slots.by_bytes), slots_(slots) {}

  Character look_up(std::span<const std::uint8_t> text) const override {
    const auto [code_point, length] = utf8::decode_first(chars_of(text));
    if (code_point >= kFirstUntabled) return {&kSlowEntry, length};
    std::atomic<const FoldPage*>& slot = slots_.of(code_point);
    const FoldPage* page = slot.load(std::memory_order_acquire);
    if (page == nullptr) page = fill(slot, code_point / 64 * 64);
    return {&(*page)[code_point % 64], length};
  }

  // The way back passes only characters that the kernel folded by their
  // entries, since an earlier call ended at a starter. So the work is linear.
  Progress fold_slowly(std::span<const std::uint8_t> bytes, Progress at,
                       std::uint8_t* folded) const override {
    const std::string_view text = chars_of(bytes);
    const std::size_t end =
        at.read + first_starter(*this, text.substr(at.read));
    while (at.read != 0) {
      const auto [entry, length] =
          last_character(*this, text.substr(0, at.read));
      at = {at.read - length, at.written - entry->length};
      if (is_starter(*entry)) break;
    }
    Folder folder(rules());
    std::uint8_t* out = folded + at.written;
    while (at.read < end) {
      const auto [code_point, length] =
          utf8::decode_first(text.substr(at.read));
      folder.add(code_point, out);
      at.read += length;
    }
    folder.finish(out);
    return {end, static_cast<std::size_t>(out - folded)};
  }

 private:
  // Threads that race make equal pages, and all but one are discarded.
  [[gnu::noinline]] const FoldPage* fill(std::atomic<const FoldPage*>& slot,
                                         std::int32_t first) const {
    auto page = std::make_unique<FoldPage>();
    std::uint64_t plain = 0;
    for (int i = 0; i < 64; ++i) {
      (*page)[i] = make_entry(first + i, rules());
      plain |= std::uint64_t{is_plain((*page)[i], first + i)} << i;
    }
    if (plain != 0) slots_.by_bytes.plain[first / 64] = plain;
    const FoldPage* earlier = nullptr;
    return slot.compare_exchange_strong(earlier, page.get()) ? page.release()
                                                             : earlier;
  }

  PageSlots& slots_;
};

}  // namespace

const FoldTable& fold_table(FoldRules rules) {
  // Zeros, which take memory only where they are written.
  static constinit std::array<PageSlots, 8> slots = {};
  static constexpr auto kTableOf = [](std::size_t i) {
    return LazyFoldTable({(i & 1) != 0, (i & 2) != 0, (i & 4) != 0}, slots[i]);
  };
  static constexpr std::array kTables = {kTableOf(0), kTableOf(1), kTableOf(2),
                                         kTableOf(3), kTableOf(4), kTableOf(5),
                                         kTableOf(6), kTableOf(7)};
  return kTables[rules.by_character + 2 * rules.symbols + 4 * rules.loose];
}

std::size_t first_starter(const FoldTable& table, std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && !utf8::is_ascii(text[at])) {
    const auto [entry, length] = first_character(table, text.substr(at));
    if (is_starter(*entry)) break;
    at += length;
  }
  return at;
}

std::size_t last_starter(const FoldTable& table, std::string_view text) {
  while (!text.empty()) {
    if (utf8::is_ascii(text.back())) return text.size() - 1;
    const auto [entry, length] = last_character(table, text);
    text.remove_suffix(length);
    if (is_starter(*entry)) break;
  }
  return text.size();
}

}  // namespace tabsketch::internal
