#include "tabsketch/text_sketcher.h"

#include <random>

#include "reference/shingle.h"
#include "tests/helpers.h"

namespace tabsketch {
namespace {

std::string mixed_prose(std::size_t pieces, std::uint64_t seed) {
  const std::vector<std::string> parts = {" ",
                                          " ",
                                          " ",
                                          "\n",
                                          "the",
                                          "Word",
                                          "x1",
                                          "+",
                                          "++",
                                          "[",
                                          "@",
                                          "\x7F",
                                          "\u00E9",
                                          "\u0301",
                                          "\u2260",
                                          "\u65E5",
                                          "\U0001F44D",
                                          "\uFE0F",
                                          "\xA9",
                                          "incomprehensibilities",
                                          std::string(70, 'Q')};
  std::mt19937_64 random(seed);
  std::string text;
  // Half of the texts are ASCII for long stretches.
  while (pieces-- > 0) {
    text += parts[random() %
                  (seed % 2 == 0 || random() % 200 == 0 ? parts.size() : 12)];
  }
  return text;
}

TEST(TextSketcher, IsAShinglerAndASketcherUnderOneSeed) {
  for (const std::size_t pieces : {0, 3, 500, 60000}) {
    const std::string text = mixed_prose(pieces, pieces);
    for (const AlignedKind kind : {AlignedKind::kFast, AlignedKind::kMinHash}) {
      const TextOptions options{
          .size = 50, .seed = 9, .width = 3, .kind = kind};
      const TextSketcher sketcher(options);
      EXPECT_EQ(sketcher.options(), options);
      EXPECT_EQ(sketcher.sketch(text),
                AlignedSketcher({kind, 50, 9})
                    .sketch(Shingler({.width = 3, .seed = 9}).keys(text)));
    }
  }
}

TEST(TextSketcher, ABatchIsTheSameOnAnyThreads) {
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < 200; ++i)
    texts.push_back(mixed_prose(i == 7 ? 30000 : i * 3, i));
  const std::vector<std::string_view> views(texts.begin(), texts.end());
  const TextSketcher sketcher;
  const AlignedBatch batch = sketcher.sketch_batch(views, 3);
  ASSERT_EQ(batch.size(), texts.size());
  for (std::size_t i = 0; i < texts.size(); ++i)
    EXPECT_EQ(batch[i], sketcher.sketch(texts[i]));
  EXPECT_EQ(sketcher.sketch_batch({}).size(), 0U);
}

TEST(TextSketcher, AStreamGivesTheSketchOfEachPrefix) {
  const std::string text = mixed_prose(150, 2);
  const TextSketcher sketcher;
  TextStream stream = sketcher.stream();
  for (std::size_t i = 0; i < text.size(); ++i) {
    stream.add(text.substr(i, 1));
    ASSERT_EQ(stream.sketch(), sketcher.sketch(text.substr(0, i + 1))) << i;
  }
}

TEST(TextSketcher, OptionsNeedASketchOfText) {
  EXPECT_TRUE(test::throws_with("not stated", [] { text_options({}); }));
  EXPECT_TRUE(test::throws_with(
      "lines", [] { text_options({.keys = {KeyForm::kLines}}); }));
}

TEST(Symbols, TellCodeAndSumsApart) {
  const Shingler with({.symbols = true});
  for (const auto& [a, b] : std::vector<std::pair<std::string, std::string>>{
           {"12 + 7", "12 - 7"},
           {"C++", "C#"},
           {"a[0]", "a{0}"},
           {"ok \U0001F44D", "ok \U0001F44E"},
           {"x=y", "x\u2260y"}}) {
    EXPECT_EQ(Shingler().keys(a), Shingler().keys(b));
    EXPECT_NE(with.keys(a), with.keys(b)) << a;
  }
  EXPECT_EQ(with.keys("F(x) = 12+7"), with.keys("f ( X )=12 + 7"));
}

TEST(Symbols, EveryVariantEqualsTheReference) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const std::string text = mixed_prose(seed * seed, seed);
    const bool symbols = seed % 5 != 0;
    const ShingleUnit unit =
        seed % 7 == 0 ? ShingleUnit::kCharacter : ShingleUnit::kWord;
    const auto expected = reference::shingle_keys(
        text, 2, unit == ShingleUnit::kCharacter, seed, symbols);
    test::on_each_variant([&] {
      ASSERT_EQ(Shingler({2, unit, seed, symbols}).keys(text), expected)
          << seed;
    });
  }
}

}  // namespace
}  // namespace tabsketch
