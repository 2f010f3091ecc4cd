#include "tabsketch/shingle.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <functional>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reference/shingle.h"
#include "src/text/folder.h"
#include "tabsketch/aes_cmac.h"
#include "tabsketch/error.h"
#include "tabsketch/utf8.h"
#include "tools/verify/guarded_buffer.h"
#include "tools/verify/mixed_text.h"

namespace tabsketch::shingle_test {
namespace {

using Keys = std::vector<std::uint64_t>;
constexpr ShingleUnit kCharacter = ShingleUnit::kCharacter;

Keys words(std::string_view text) { return Shingler({.width = 1}).keys(text); }

Keys loose_words(std::string_view text) {
  return Shingler({.width = 1, .loose = true}).keys(text);
}

Keys expected_keys(std::string_view text, const ShingleOptions& options) {
  return reference::shingle_keys(
      text, options.width, options.unit == kCharacter, options.seed,
      options.symbols, options.loose, options.hash == HashFamily::kAesCmac);
}

// Bits 0 to 3 of `which` choose the unit, symbols, loose text and the hash.
ShingleOptions options_of(std::size_t which, std::size_t width) {
  return {.width = width,
          .unit = (which & 1) != 0 ? kCharacter : ShingleUnit::kWord,
          .seed = which,
          .symbols = (which & 2) != 0,
          .loose = (which & 4) != 0,
          .hash = (which & 8) != 0 ? HashFamily::kAesCmac : HashFamily::kAes};
}

Keys keys_in_pieces(const Shingler& shingler, std::string_view text,
                    const std::function<std::size_t()>& next_size) {
  ShingleStream stream = shingler.stream();
  Keys keys;
  while (!text.empty()) {
    // An allocation of its own lets ASan see a read past the piece.
    const auto part = text.substr(0, next_size());
    const std::vector<char> piece(part.begin(), part.end());
    stream.add({piece.data(), piece.size()}, keys);
    text.remove_prefix(piece.size());
  }
  stream.finish(keys);
  return keys;
}

std::string utf8(std::int32_t code_point) {
  std::array<std::uint8_t, 4> bytes{};
  return {bytes.begin(),
          bytes.begin() + utf8proc_encode_char(code_point, bytes.data())};
}

std::string repeated(std::string_view piece, std::size_t count) {
  std::string text;
  for (; count > 0; --count) text += piece;
  return text;
}

TEST(Shingle, EqualsTheReferenceWholeAndInAnyPieces) {
  std::mt19937_64 random(1);
  for (std::size_t trial = 0; trial < 800; ++trial) {
    const std::string text =
        verify::mixed_text(trial, trial < 600 ? trial : random() % 9000,
                           std::size_t{2} << (trial % 5 * 2));
    const ShingleOptions options = options_of(
        trial, trial % 7 == 0 ? Shingler::kMaxWidth : 1 + random() % 9);
    const Keys expected = expected_keys(text, options);
    const Shingler shingler(options);
    ASSERT_EQ(shingler.keys(text), expected) << "trial " << trial;
    for (const std::size_t longest : {3, 3000}) {
      ASSERT_EQ(
          keys_in_pieces(shingler, text, [&] { return random() % longest; }),
          expected)
          << "trial " << trial;
    }
  }
}

TEST(Shingle, EveryCutOfAStreamGivesTheKeysOfTheWhole) {
  for (std::size_t trial = 0; trial < 32; ++trial) {
    const std::string text = verify::mixed_text(trial, 400, 2 + trial / 16 * 8);
    const Shingler shingler(options_of(trial, 2));
    const Keys expected = expected_keys(text, shingler.options());
    ShingleStream stream = shingler.stream();
    for (std::size_t cut = 0; cut <= text.size(); ++cut) {
      Keys keys;
      stream.add(text.substr(0, cut), keys);
      stream = ShingleStream(stream);
      stream.add(text.substr(cut), keys);
      stream.finish(keys);
      ASSERT_EQ(keys, expected) << "trial " << trial << ", cut " << cut;
    }
  }
}

// Spaces in front move the text through the kernels' windows and past the ends
// of the pieces that they take.
TEST(Shingle, EveryAlignmentEqualsTheReference) {
  for (std::size_t trial = 0; trial < 16; ++trial) {
    const std::string text = verify::mixed_text(trial, 300, 4);
    const Shingler shingler(options_of(trial, 1));
    const Keys expected = expected_keys(text, shingler.options());
    for (std::size_t spaces = 1700; spaces <= 2048; ++spaces) {
      ASSERT_EQ(shingler.keys(std::string(spaces, ' ') + text), expected)
          << "trial " << trial << ", spaces " << spaces;
    }
  }
}

TEST(Shingle, ReadsNothingOutsideTheText) {
  const verify::GuardedBuffer buffer(300);
  for (std::size_t size = 0; size <= 300; ++size) {
    const std::string text = verify::mixed_text(size, size, 4);
    const Shingler shingler(options_of(size, 1));
    const Keys expected = expected_keys(text, shingler.options());
    for (std::byte* const at : {buffer.begin(), buffer.end() - size}) {
      char* const copy = reinterpret_cast<char*>(at);
      text.copy(copy, size);
      ASSERT_EQ(shingler.keys({copy, size}), expected) << size;
    }
  }
}

TEST(Shingle, LongRunsOfOneThingEqualTheReference) {
  for (const std::string_view piece :
       {"a", "\u0436", "\u0301\u0323", "\u0301", "\u00AD", "\u200D\u0301",
        "\uFDFA", "\xE9", "\x80", "\U000E0067", "i\u0307", " "}) {
    const std::string text = "x" + repeated(piece, 20000 / piece.size()) + "y";
    for (const std::size_t which : {0, 7, 8, 9}) {
      const Shingler shingler(options_of(which, 2));
      const Keys expected = expected_keys(text, shingler.options());
      EXPECT_TRUE(shingler.keys(text) == expected) << piece << which;
      EXPECT_TRUE(keys_in_pieces(shingler, text, [] { return 333; }) ==
                  expected)
          << piece << which;
    }
  }
}

// From none of the tokens longer than a byte to half of them.
TEST(Shingle, MostlyAsciiCharactersEqualTheReference) {
  std::mt19937_64 random(1);
  for (const std::size_t percent : {0, 1, 10, 20, 50}) {
    std::string text;
    while (text.size() < 5000) {
      const std::size_t first = random() % 100 < percent ? 0x3B1 : 0;
      text += utf8(static_cast<std::int32_t>(first + random() % 128));
    }
    for (std::size_t which = 0; which < 16; ++which) {
      const ShingleOptions options = options_of(which, 1);
      ASSERT_EQ(Shingler(options).keys(text), expected_keys(text, options))
          << percent << "%, options " << which;
    }
  }
}

TEST(Shingle, WordsOfEveryLengthEqualTheReference) {
  for (const std::size_t which : {0, 8}) {
    const Shingler shingler(options_of(which, 1));
    std::string text;
    for (std::size_t length = 1; length <= 530; ++length) {
      text += repeated("q", length) + " ";
    }
    const Keys expected = expected_keys(text, shingler.options());
    EXPECT_TRUE(shingler.keys(text) == expected);
    EXPECT_TRUE(keys_in_pieces(shingler, text, [] { return 7; }) == expected);
  }
}

// After a word, after a token of one character, after a mark and before one.
TEST(Shingle, EveryCharacterEqualsTheReferenceUnderAllRules) {
  std::string text;
  for (std::int32_t c = 0; c < 0x20000; ++c) {
    const bool like_its_neighbours = (c > 0x3500 && c < 0x9F00) ||
                                     (c > 0xAD00 && c < 0xF8FF) ||
                                     (c > 0x12000 && c < 0x16000);
    if (like_its_neighbours || !utf8::is_assigned(c)) continue;
    const std::string one = utf8(c);
    for (const char* before : {"i", "\u0E01", " ", "\u0323"}) {
      text.append(before).append(one);
    }
  }
  for (const std::size_t which : {0, 3, 5, 6}) {
    const ShingleOptions options = options_of(which, 1);
    EXPECT_TRUE(Shingler(options).keys(text) == expected_keys(text, options))
        << which;
  }
}

TEST(Shingle, NoCharacterOutgrowsTheRoomForIt) {
  for (const bool by_character : {false, true}) {
    internal::Folder folder({by_character, /*symbols=*/true, /*loose=*/true});
    for (std::int32_t c = 0; c < 0x30000; ++c) {
      std::array<std::uint8_t, 2 * internal::Folder::kMaxBytesPerCall> folded;
      std::uint8_t* end = folded.data();
      folder.add(c, end);
      folder.finish(end);
      // A stray byte may stand for a character of Windows-1252.
      const std::size_t bytes = c < 0x100 || c == 0x2026 ? 1 : utf8(c).size();
      ASSERT_LE(end - folded.data(), internal::FoldKernel::capacity(bytes) -
                                         internal::FoldKernel::capacity(0))
          << c;
    }
  }
}

TEST(Shingle, EqualsTheReferenceOnTheDensestText) {
  std::string text = "é ";
  for (int i = 0; i < 5000; ++i) text += {static_cast<char>('a' + i % 23), ' '};
  for (const std::size_t width : {std::size_t{1}, Shingler::kMaxWidth}) {
    EXPECT_EQ(Shingler({.width = width}).keys(text),
              expected_keys(text, {.width = width}));
  }
}

TEST(Shingle, EveryCharacterEqualsTheReferenceAndItsOtherCases) {
  std::string text;
  std::string upper;
  std::string lower;
  for (std::int32_t c = 0; c < 0x1F000; ++c) {
    if (c >= 0xD800 && c < 0xE000) continue;
    text += "x" + utf8(c) + "y ";
    const auto in_case = [c](std::int32_t other) {
      const bool both = utf8::is_assigned(c) && utf8::is_assigned(other);
      return "x" + utf8(both ? other : c) + "y ";
    };
    upper += in_case(utf8proc_toupper(c));
    lower += in_case(utf8proc_tolower(c));
  }
  const Keys keys = words(text);
  EXPECT_TRUE(keys == expected_keys(text, {.width = 1}));
  EXPECT_TRUE(keys == words(upper));
  EXPECT_TRUE(keys == words(lower));
}

TEST(Shingle, CharactersThatUnicode15LacksSeparateWords) {
  // Han of 15.1, a capital of 16.0, and two default-ignorable but unassigned.
  for (const std::int32_t c : {0x2EBF0, 0xA7CB, 0x2065, 0xE0080}) {
    EXPECT_EQ(words("a" + utf8(c) + "b"), words("a b")) << c;
  }
  EXPECT_EQ(words("a" + utf8(0x323AF) + "b").size(), 3);  // Han of 15.0.
}

TEST(Shingle, AssignedCodePointsAreThoseOfUnicode15) {
  const bool is_15 = std::string_view(utf8proc_unicode_version()) == "15.0.0";
  int assigned = 0;
  for (std::int32_t c = -1; c <= 0x110000; ++c) {
    const bool known = utf8proc_category(c) != UTF8PROC_CATEGORY_CN;
    assigned += utf8::is_assigned(c);
    ASSERT_TRUE(utf8::is_assigned(c) == known || (known && !is_15)) << c;
  }
  // Characters, controls, private use and surrogates.
  EXPECT_EQ(assigned, 149186 + 65 + 137468 + 2048);
}

TEST(Shingle, KnownKeys) {
  EXPECT_EQ(Shingler({.seed = 42}).keys("The quick brown fox jumps over"),
            (Keys{0xE596E0C4355B9019, 0x88C8274AF04EF348}));
  EXPECT_EQ(Shingler({.width = 2, .seed = 42}).keys("Straße café 日本"),
            (Keys{0x2EDD1A4C058D188A, 0x06462CE580C35BE9, 0x3772DC73105E8D56}));
  EXPECT_EQ(Shingler({3, kCharacter, 42}).keys("A, bc"),
            (Keys{0x69084B7B89F380AF, 0x86C514BFF016D6B5}));
  EXPECT_EQ(Shingler({.seed = 42}).keys(std::string(130, 'a')),
            (Keys{0x262685E680969633}));
}

TEST(Shingle, SpellingsOfOneTextAgree) {
  EXPECT_EQ(words("\uFEFFOne,\r\ntwo\u00A0— three!"), words("one two three"));
  EXPECT_EQ(words("caf\u00E9"), words("CAFE\u0301"));
  EXPECT_EQ(words("c\x9Cur caf\xE9 \x93x\x94"), words("cœur café x"));
  EXPECT_EQ(words("a\u0301\u0323"), words("\u1EA1\u0301"));
  EXPECT_EQ(words("\u1FB3\u0323"), words("\u03B1\u0323\u0345"));
  EXPECT_EQ(words("\uD55C"), words("\u1112\u1161\u11AB"));
  EXPECT_EQ(words("Straße ΟΔΟΣ МИР"), words("STRASSE οδος мир"));
  EXPECT_EQ(words("ışık için"), words("IŞIK İÇİN"));
  EXPECT_EQ(words("hy\u00ADphen a\u200Bb"), words("hyphen a b"));
  EXPECT_EQ(words("a ≠ b"), words("a b"));
}

TEST(Shingle, LooseTextIgnoresOptionalMarksAndCompatibilityForms) {
  EXPECT_EQ(loose_words("Café Việt ёлка οδός"), words("cafe viet елка οδος"));
  EXPECT_EQ(loose_words("كَتَبَ كتــب \uFEDB\uFE98\uFE90"), words("كتب كتب كتب"));
  EXPECT_EQ(loose_words("שָׁלוֹם"), words("שלום"));
  EXPECT_EQ(loose_words("ＡＢＣ１２ \u2F08 ｶﾞ ﬁn"), words("abc12 人 ガ fin"));
}

TEST(Shingle, LooseTextKeepsTheMarksThatSpellAWord) {
  EXPECT_NE(loose_words("किताब"), loose_words("कतब"));
  EXPECT_NE(loose_words("ที่"), loose_words("ที"));
  EXPECT_NE(loose_words("が"), loose_words("か"));
  const Shingler with_symbols({.symbols = true, .loose = true});
  EXPECT_NE(with_symbols.keys("a ≠ b"), with_symbols.keys("a = b"));
}

TEST(Shingle, AesCmacHashesEachWord) {
  const Shingler shingler(
      {.width = 1, .seed = 7, .hash = HashFamily::kAesCmac});
  EXPECT_EQ(shingler.keys("One, ДВА"),
            (Keys{AesCmac64(7)("one"), AesCmac64(7)("два")}));
}

TEST(Shingle, DifferentTextsDiffer) {
  EXPECT_NE(words("café"), words("cafe"));
  EXPECT_NE(words("table 12"), words("table 13"));
  EXPECT_NE(Shingler().keys("cat"), Shingler().keys("dog"));
  EXPECT_NE(Shingler().keys("cat"), Shingler({.seed = 1}).keys("cat"));
}

TEST(Shingle, ScriptsWithoutSpacesGoByCharacter) {
  EXPECT_EQ(words("日本語のtextが"), words("日 本 語 の text が"));
  EXPECT_EQ(words("日本語").size(), 3);
  EXPECT_EQ(words("ที่นี่").size(), 2);  // Marks stay with their letters.
  EXPECT_EQ(words("مرحبا بالعالم привет мир").size(), 4);
}

TEST(Shingle, ShortTextIsOneShingleAndNoWordsIsNone) {
  EXPECT_EQ(Shingler().keys("one two").size(), 1);
  EXPECT_EQ(Shingler().keys("1 2 3 4 5").size(), 1);
  EXPECT_EQ(Shingler().keys("1 2 3 4 5 6").size(), 2);
  EXPECT_TRUE(Shingler().keys("").empty());
  EXPECT_TRUE(Shingler({.unit = kCharacter}).keys(" ... \n").empty());
}

TEST(Shingle, NoOrderOrRepeatOfTwoWordsCollides) {
  constexpr std::size_t kWidth = 12;
  const Shingler shingler({.width = kWidth});
  std::set<std::uint64_t> keys;
  for (unsigned pattern = 0; pattern < 1U << kWidth; ++pattern) {
    std::string text;
    for (unsigned i = 0; i < kWidth; ++i) {
      text += (pattern >> i & 1) != 0 ? "yes " : "no ";
    }
    keys.insert(shingler.keys(text).at(0));
  }
  EXPECT_EQ(keys.size(), 1U << kWidth);
}

TEST(Shingle, RefusesAWidthOutOfRange) {
  EXPECT_THROW(Shingler({.width = 0}), InvalidArgument);
  EXPECT_THROW(Shingler({.width = Shingler::kMaxWidth + 1}), InvalidArgument);
}

}  // namespace
}  // namespace tabsketch::shingle_test
