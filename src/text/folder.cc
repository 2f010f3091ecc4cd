#include "src/text/folder.h"

#include <utf8proc.h>

#include <algorithm>
#include <span>
#include <utility>

#include "tabsketch/utf8.h"

namespace tabsketch::internal {
namespace {

constexpr std::int32_t kDotlessI = 0x0131;
constexpr std::int32_t kDotAbove = 0x0307;
constexpr std::int32_t kIotaSubscript = 0x0345;
constexpr std::int32_t kTatweel = 0x0640;
constexpr std::int32_t kZeroWidthSpace = 0x200B;

using Range = std::pair<std::int32_t, std::int32_t>;

// The blocks of the scripts that put no spaces between words.
constexpr std::array<Range, 10> kUnspaced = {{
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

// Loose text drops the nonspacing marks of these ranges.
constexpr std::array<Range, 13> kOptionalMarks = {{
    {0x0300, 0x0337},  // Accents, but not the stroke of ≠ ...
    {0x0339, 0x0344},  // ... or the iota subscript, which is a letter.
    {0x0346, 0x036F},
    {0x0483, 0x0487},  // Cyrillic
    {0x0591, 0x05C7},  // Hebrew
    {0x0610, 0x061A},  // Arabic
    {0x064B, 0x065F},
    {0x0670, 0x0670},
    {0x06D6, 0x06ED},
    {0x08D3, 0x08FF},
    {0x1AB0, 0x1AFF},  // Rarer accents
    {0x1DC0, 0x1DFF},
    {0xFE20, 0xFE2F},
}};

bool is_in(std::span<const Range> ranges, std::int32_t code_point) {
  for (const auto& [first, last] : ranges) {
    if (code_point <= last) return code_point >= first;
  }
  return false;
}

bool is_ignored(std::int32_t code_point, const utf8proc_property_t& property,
                bool loose) {
  if (property.ignorable != 0) return code_point != kZeroWidthSpace;
  return loose && (code_point == kTatweel ||
                   (property.category == UTF8PROC_CATEGORY_MN &&
                    is_in(kOptionalMarks, code_point)));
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
  std::array<utf8proc_int32_t, 18> mapped;  // Unicode's longest.
  const auto count =
      utf8proc_decompose_char(code_point, mapped.data(), mapped.size(),
                              static_cast<utf8proc_option_t>(options), nullptr);
  std::for_each_n(mapped.begin(),
                  std::clamp<utf8proc_ssize_t>(count, 0, mapped.size()), visit);
}

}  // namespace

Decomposition::Decomposition(std::int32_t code_point, bool loose) {
  map(utf8::is_assigned(code_point) ? code_point : ' ',
      UTF8PROC_DECOMPOSE | (loose ? UTF8PROC_COMPAT : 0),
      [&](std::int32_t part) {
        const utf8proc_property_t& property = *utf8proc_get_property(part);
        if (is_ignored(part, property, loose)) return;
        parts_[count_++] = {part, property.combining_class};
      });
}

bool Decomposition::attaches() const {
  return is_mark(utf8proc_category(parts_[0].code_point));
}

bool Decomposition::attaches_irregularly() const {
  return std::any_of(begin(), end(), [](const Part& part) {
    return part.code_point == kDotAbove || part.code_point == kIotaSubscript;
  });
}

bool is_unspaced(std::int32_t code_point) {
  return is_in(kUnspaced, code_point);
}

void Folder::add(std::int32_t code_point, std::uint8_t*& out) {
  for (const auto& part : Decomposition(code_point, rules_.loose)) {
    if (part.combining_class == 0) {
      flush_marks(out);
      add_ordered(part.code_point, out);
      continue;
    }
    // Marks are ordered before they are folded, as U+0345 folds to a letter.
    if (mark_count_ == marks_.size()) flush_marks(out);
    std::size_t at = mark_count_++;
    for (; at > 0 && marks_[at - 1].combining_class > part.combining_class;
         --at) {
      marks_[at] = marks_[at - 1];
    }
    marks_[at] = part;
  }
}

std::uint8_t Folder::finish(std::uint8_t*& out) {
  const int rank =
      mark_count_ == 0 ? 0 : rank_of(marks_[mark_count_ - 1].combining_class);
  flush_marks(out);
  const Token last = open_;
  begin(Token::kNone, out);
  if (last == Token::kNone) return FoldState::kNoToken;
  return last == Token::kWord ? FoldState::in_word(rank)
                              : FoldState::after_single(rank);
}

// Unicode has no classes from 37 to 83, or from 133 to 201.
int Folder::rank_of(int combining_class) {
  if (combining_class <= 36) return combining_class;
  return combining_class - (combining_class <= 132 ? 47 : 116);
}

void Folder::flush_marks(std::uint8_t*& out) {
  for (std::size_t i = 0; i < mark_count_; ++i) {
    add_ordered(marks_[i].code_point, out);
  }
  mark_count_ = 0;
}

void Folder::add_ordered(std::int32_t code_point, std::uint8_t*& out) {
  map(code_point, UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE,
      [&](std::int32_t part) { add_folded(part, out); });
}

// Turkish pairs I with ı and İ with i, so all four must fold together.
void Folder::add_folded(std::int32_t code_point, std::uint8_t*& out) {
  const int category = utf8proc_category(code_point);
  if (is_mark(category)) {
    if (open_ != Token::kNone && (code_point != kDotAbove || last_ != 'i')) {
      append(code_point, out);
    }
  } else if (belongs_in_words(category)) {
    const bool single = rules_.by_character || is_unspaced(code_point);
    begin(single ? Token::kSingle : Token::kWord, out);
    append(code_point == kDotlessI ? 'i' : code_point, out);
  } else if (rules_.symbols && is_symbol(category)) {
    begin(Token::kSingle, out);
    append(code_point, out);
  } else {
    begin(Token::kNone, out);
    if (rules_.by_character) *out++ = ' ';
    *out++ = 0;
  }
}

// Among words, a token of one character has a zero on each side, so that what
// it folds to does not depend on its neighbours.
void Folder::begin(Token token, std::uint8_t*& out) {
  if (open_ == Token::kSingle) *out++ = 0;
  if (token == Token::kSingle && !rules_.by_character) *out++ = 0;
  open_ = token;
}

void Folder::append(std::int32_t code_point, std::uint8_t*& out) {
  last_ = code_point;
  out += utf8proc_encode_char(code_point, out);
}

}  // namespace tabsketch::internal
