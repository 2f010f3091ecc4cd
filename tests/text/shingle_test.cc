#include "tabsketch/shingle.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reference/shingle.h"
#include "tabsketch/error.h"
#include "tabsketch/utf8.h"

namespace tabsketch::shingle_test {
namespace {

using Keys = std::vector<std::uint64_t>;
constexpr ShingleUnit kCharacter = ShingleUnit::kCharacter;

Keys words(std::string_view text) { return Shingler({.width = 1}).keys(text); }

Keys expected_keys(std::string_view text, const ShingleOptions& options) {
  return reference::shingle_keys(text, options.width,
                                 options.unit == kCharacter, options.seed);
}

std::string utf8(std::int32_t code_point) {
  std::array<std::uint8_t, 4> bytes{};
  return {bytes.begin(),
          bytes.begin() + utf8proc_encode_char(code_point, bytes.data())};
}

// ASCII words of every length, with an awkward piece once in `rarity`.
std::string random_text(std::mt19937_64& random, std::size_t size,
                        std::size_t rarity) {
  const std::vector<std::string> awkward = {
      "é",       "\u0301", "\u0323",   "\u0345",       "\u0307", "İ",
      "ı",       "ß",      "語",       "が",           "น้ำ",     "한",
      "Ж",       "\uFEFF", "\u00AD",   "\u200B",       "≠",      "😀",
      "𠮷",      "\xE9",   "\xE2\x82", "\xF0\x9F\x98", "\x9C",   "\xED\xA0\x80",
      "\xC0\xAF"};
  constexpr std::string_view kAlphanumeric = "azAZ09imQ5";
  std::string text;
  while (text.size() < size) {
    if (random() % rarity == 0) {
      const std::string& piece = awkward[random() % awkward.size()];
      for (auto n = random() % 20 == 0 ? 70 : 1; n > 0; --n) text += piece;
      continue;
    }
    for (auto n = random() % (random() % 30 == 0 ? 300 : 19); n > 0; --n) {
      text += kAlphanumeric[random() % kAlphanumeric.size()];
    }
    text += static_cast<char>(random() % 128);
  }
  text.resize(size);
  return text;
}

TEST(Shingle, EqualsTheReferenceWholeAndInAnyPieces) {
  std::mt19937_64 random(1);
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const std::string text =
        random_text(random, trial < 400 ? trial : random() % 7000,
                    std::size_t{2} << (trial % 5 * 3));
    const ShingleOptions options{
        .width = trial % 7 == 0 ? Shingler::kMaxWidth : 1 + random() % 9,
        .unit = trial % 4 == 0 ? kCharacter : ShingleUnit::kWord,
        .seed = random()};
    const Keys expected = expected_keys(text, options);
    const Shingler shingler(options);
    ShingleStream stream = shingler.stream();
    ASSERT_EQ(shingler.keys(text), expected) << "trial " << trial;

    for (const std::size_t longest : {3, 3000}) {
      Keys keys;
      for (std::size_t at = 0; at < text.size();) {
        // An allocation of its own lets ASan see a read past the piece.
        const auto part = text.substr(at, random() % longest);
        const std::vector<char> piece(part.begin(), part.end());
        stream.add({piece.data(), piece.size()}, keys);
        at += piece.size();
      }
      stream.finish(keys);
      ASSERT_EQ(keys, expected) << "trial " << trial;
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
