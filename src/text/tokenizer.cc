#include "src/text/tokenizer.h"

#include <utf8proc.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "tabsketch/utf8.h"

namespace tabsketch::internal {
namespace {

constexpr std::int32_t kDotlessI = 0x0131;
constexpr std::int32_t kDotAbove = 0x0307;
constexpr std::int32_t kZeroWidthSpace = 0x200B;

// The blocks of the scripts that put no spaces between words.
constexpr std::array<std::pair<std::int32_t, std::int32_t>, 10> kUnspaced = {{
    {0x0E00, 0x0EFF},    // Thai, Lao
    {0x1000, 0x109F},    // Myanmar
    {0x1780, 0x17FF},    // Khmer
    {0x3000, 0x312F},    // CJK signs, kana, Bopomofo
    {0x31A0, 0x31FF},    // their extensions
    {0x3400, 0x9FFF},    // Han
    {0xF900, 0xFAFF},    // compatibility Han
    {0xFF66, 0xFF9F},    // half-width katakana
    {0x1AFF0, 0x1B16F},  // historic kana
    {0x20000, 0x3FFFF},  // rare Han
}};

bool is_unspaced(std::int32_t code_point) {
  for (const auto& [first, last] : kUnspaced) {
    if (code_point <= last) return code_point >= first;
  }
  return false;
}

// Letters without case or decomposition, in every version of Unicode.
bool is_common_han(std::int32_t code_point) {
  return code_point >= 0x4E00 && code_point <= 0x9FA5;
}

// These decompose by arithmetic, and not by table.
bool is_hangul_syllable(std::int32_t code_point) {
  return code_point >= 0xAC00 && code_point <= 0xD7A3;
}

bool is_mark(int category) {
  return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

// The categories L, M and N, which utf8proc numbers consecutively.
bool belongs_in_words(int category) {
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

// The categories P and S, likewise.
bool is_symbol(int category) {
  return category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_SO;
}

// Calls visit() on each code point that `code_point` maps to.
template <class Visit>
void map(std::int32_t code_point, int options, Visit visit) {
  std::array<utf8proc_int32_t, 8> mapped;  // Unicode's longest has 4.
  const auto count =
      utf8proc_decompose_char(code_point, mapped.data(), mapped.size(),
                              static_cast<utf8proc_option_t>(options), nullptr);
  std::for_each_n(mapped.begin(),
                  std::clamp<utf8proc_ssize_t>(count, 0, mapped.size()), visit);
}

// Most letters of two bytes (Latin, Greek, Cyrillic, Hebrew, Arabic) only fold
// to one other. This gives that one, or 0 if there is more to do.
std::int32_t plain_letter(std::int32_t code_point) {
  static const auto kLetters = [] {
    std::array<std::int32_t, 0x800> letters{};
    for (std::int32_t code = 0x80; code < 0x800; ++code) {
      const auto* property = utf8proc_get_property(code);
      if (!utf8::is_assigned(code) || property->decomp_seqindex != UINT16_MAX ||
          property->ignorable != 0 || property->combining_class != 0) {
        continue;
      }
      int parts = 0;
      map(code, UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE, [&](std::int32_t part) {
        const int category = utf8proc_category(part);
        const bool is_plain = ++parts == 1 && belongs_in_words(category) &&
                              !is_mark(category) && part != kDotlessI;
        letters[code] = is_plain ? part : 0;
      });
    }
    return letters;
  }();
  return code_point < 0x800 ? kLetters[code_point] : 0;
}

}  // namespace

void Tokenizer::add(std::int32_t code_point, std::uint64_t*& out) {
  if (code_point < 0x80) {
    flush_marks(out);
    const std::int32_t lower = code_point | 0x20;
    if ((lower >= 'a' && lower <= 'z') ||
        (code_point >= '0' && code_point <= '9')) {
      add_letter(lower, out);
    } else if (symbols_ && code_point >= '!' && code_point <= '~') {
      add_unit(code_point, /*alone=*/true, out);
    } else {
      end_word(out);
    }
  } else if (is_common_han(code_point)) {
    flush_marks(out);
    add_letter(code_point, out);
  } else if (const std::int32_t letter = plain_letter(code_point)) {
    flush_marks(out);
    add_letter(letter, out);
  } else if (!utf8::is_assigned(code_point)) {
    flush_marks(out);
    end_word(out);
  } else if (const auto* property = utf8proc_get_property(code_point);
             property->decomp_seqindex == UINT16_MAX &&
             !is_hangul_syllable(code_point)) {
    add_decomposed(code_point, *property, out);
  } else {
    map(code_point, UTF8PROC_DECOMPOSE, [&](std::int32_t part) {
      add_decomposed(part, *utf8proc_get_property(part), out);
    });
  }
}

std::size_t Tokenizer::add_han(std::string_view text, std::uint64_t*& out) {
  if (by_character_) return 0;
  constexpr std::size_t kLength = 3;
  const auto han_at = [&](std::size_t at) {
    return at < text.size() &&
           is_common_han(utf8::decode_first(text.substr(at)).code_point);
  };
  // Half of the tokens are left for what is open now.
  std::size_t size = 0;
  while (size < kLength * kMaxTokensPerCall / 2 && han_at(size)) {
    size += kLength;
  }
  if (size != 0 && (size == text.size() || !utf8::is_ascii(text[size]))) {
    size -= kLength;
  }
  if (size == 0) return 0;
  flush_marks(out);
  end_word(out);
  for (std::size_t at = 0; at < size; at += kLength) {
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < kLength; ++i) {
      const std::size_t byte =
          std::endian::native == std::endian::little ? i : 7 - i;
      word |= std::uint64_t{static_cast<std::uint8_t>(text[at + i])}
              << 8 * byte;
    }
    *out++ = hash_short_word({word, 0}, word_.seed());
  }
  return size;
}

void Tokenizer::finish(std::uint64_t*& out) {
  flush_marks(out);
  end_word(out);
  started_ = false;
}

void Tokenizer::add_decomposed(std::int32_t code_point,
                               const utf8proc_property_t& property,
                               std::uint64_t*& out) {
  if (property.ignorable != 0 && code_point != kZeroWidthSpace) return;
  if (property.combining_class == 0) {
    flush_marks(out);
    if (property.casefold_seqindex == UINT16_MAX) {
      add_folded(code_point, property.category, out);
    } else {
      add_ordered(code_point, out);
    }
    return;
  }
  // Marks are ordered before they are folded, because U+0345 folds to a letter.
  if (mark_count_ == marks_.size()) flush_marks(out);
  std::size_t at = mark_count_++;
  for (; at > 0 && marks_[at - 1].combining_class > property.combining_class;
       --at) {
    marks_[at] = marks_[at - 1];
  }
  marks_[at] = {code_point, property.combining_class};
}

void Tokenizer::flush_marks(std::uint64_t*& out) {
  for (std::size_t i = 0; i < mark_count_; ++i) {
    add_ordered(marks_[i].code_point, out);
  }
  mark_count_ = 0;
}

void Tokenizer::add_ordered(std::int32_t code_point, std::uint64_t*& out) {
  map(code_point, UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE,
      [&](std::int32_t part) {
        add_folded(part, utf8proc_category(part), out);
      });
}

void Tokenizer::add_folded(std::int32_t code_point, int category,
                           std::uint64_t*& out) {
  // Turkish pairs I with ı and İ with i, so all four must fold together.
  if (symbols_ && is_symbol(category)) {
    add_unit(code_point, /*alone=*/true, out);
  } else if (!belongs_in_words(category)) {
    end_word(out);
  } else if (!is_mark(category)) {
    add_letter(code_point == kDotlessI ? 'i' : code_point, out);
  } else if (!word_.empty() && (code_point != kDotAbove || last_ != 'i')) {
    append(code_point);
  }
}

void Tokenizer::add_letter(std::int32_t code_point, std::uint64_t*& out) {
  add_unit(code_point, by_character_ || is_unspaced(code_point), out);
}

void Tokenizer::add_unit(std::int32_t code_point, bool alone,
                         std::uint64_t*& out) {
  if (by_character_ && started_ && word_.empty()) append(' ');
  if (alone || stands_alone_) end_word(out);
  stands_alone_ = alone;
  started_ = true;
  append(code_point);
}

void Tokenizer::append(std::int32_t code_point) {
  last_ = code_point;
  if (code_point < 0x80) {
    word_.add(static_cast<std::uint8_t>(code_point));
    return;
  }
  if (code_point < 0x800) {
    word_.add(static_cast<std::uint8_t>(0xC0 | code_point >> 6));
    word_.add(static_cast<std::uint8_t>(0x80 | (code_point & 0x3F)));
    return;
  }
  std::array<utf8proc_uint8_t, 4> bytes{};
  std::for_each_n(bytes.begin(), utf8proc_encode_char(code_point, bytes.data()),
                  [&](std::uint8_t byte) { word_.add(byte); });
}

void Tokenizer::end_word(std::uint64_t*& out) {
  if (!word_.empty()) *out++ = word_.finish();
}

}  // namespace tabsketch::internal
