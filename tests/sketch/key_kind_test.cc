#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

constexpr std::string_view kSentence = "one two three four five six seven";

template <class Call>
testing::AssertionResult refuses_keys(const Call& call) {
  return throws_with<UnlikeSketches>("differ in their keys", call);
}

TEST(KeyKinds, LabelsGoBothWays) {
  for (const char* label :
       {"", "lines", "integers", "5-word shingles", "256-character shingles",
        "1-word shingles with symbols"}) {
    EXPECT_EQ(label_of(key_kind_of(std::string_view(label))), label);
  }
  for (const char* label :
       {"shard 1", "0-word shingles", "05-word shingles", "257-word shingles",
        "5-word shingles ", "-5-word shingles", "Lines"}) {
    EXPECT_FALSE(key_kind_of(std::string_view(label)).stated()) << label;
  }
}

TEST(KeyKinds, UnlikeShinglesAreRefusedEverywhere) {
  const TextSketcher five;
  const AlignedSketch a = five.sketch(kSentence);
  for (const TextOptions& options :
       std::vector<TextOptions>{{.width = 3},
                                {.unit = ShingleUnit::kCharacter},
                                {.symbols = true}}) {
    const AlignedBatch rows =
        TextSketcher(options).sketch_batch({&kSentence, 1});
    const AlignedSketch b =
        from_bytes<AlignedSketch>(to_bytes(AlignedSketch(rows[0])));
    EXPECT_TRUE(refuses_keys([&] { jaccard(a, b); }));
    EXPECT_TRUE(refuses_keys(
        [&] { jaccard(a, AlignedBatch::from_bytes(rows.to_bytes())); }));
    EXPECT_TRUE(refuses_keys([&] { merge(a, b); }));
    EXPECT_TRUE(refuses_keys([&] { separate(a, b, 0.5, 1); }));
    EXPECT_TRUE(refuses_keys([&] { five.stream(b); }));
    EXPECT_TRUE(refuses_keys([&] { AlignedBatch(rows).append(a); }));
    EXPECT_TRUE(refuses_keys(
        [&] { jaccard(BBitSignature(a, 2), BBitSignature(b, 2)); }));

    // These do not state a kind until they hold a sketch that does.
    const LshPlan plan{AlignedParameters()};
    EXPECT_TRUE(refuses_keys([&] { plan.are_candidates(a, b); }));
    LshIndex index(plan);
    index.insert(1, a);
    EXPECT_TRUE(refuses_keys([&] { index.insert(2, b); }));
    EXPECT_TRUE(
        refuses_keys([&] { LshIndex::from_bytes(index.to_bytes()).query(b); }));
    Deduplicator deduplicator(plan);
    deduplicator.add(1, a);
    EXPECT_TRUE(refuses_keys([&] { deduplicator.add(2, b); }));
  }
}

TEST(KeyKinds, AnUnstatedKindGoesWithAnyAndTakesItOn) {
  const TextSketcher text;
  const AlignedSketch stated = text.sketch(kSentence);
  const AlignedSketch plain = FastSketcher().sketch(Shingler().keys(kSentence));
  EXPECT_EQ(stated, plain);
  EXPECT_EQ(from_bytes(to_bytes(plain)).label, "");
  for (const AlignedSketch& both :
       {merge(plain, stated), merge(stated, plain),
        FastSketcher().stream(stated).sketch(), text.stream(plain).sketch()}) {
    EXPECT_EQ(to_bytes(both), to_bytes(plain, "5-word shingles"));
  }
}

TEST(KeyKinds, SetSketchesKeepTheirs) {
  const auto check = [](const auto& empty) {
    using Sketch = std::decay_t<decltype(empty)>;
    const auto lines = from_bytes<Sketch>(to_bytes(empty, "lines"));
    const auto integers = from_bytes<Sketch>(to_bytes(empty, "integers"));
    EXPECT_TRUE(refuses_keys([&] { merge(lines, integers); }));
    EXPECT_EQ(from_bytes(to_bytes(merge(empty, lines))).label, "lines");
  };
  check(OphSketch());
  check(BottomKSketch());
  check(HyperLogLogSketch());
  check(PcsaSketch());
  check(RaritySketch());
}

TEST(KeyKinds, AnIndexOfTheProgramStatesItsKindInTheMetadata) {
  LshIndex written{AlignedParameters()};
  written.set_metadata("keys: 3-word shingles\n");
  const LshIndex loaded = LshIndex::from_bytes(written.to_bytes());
  EXPECT_EQ(loaded.to_bytes(), written.to_bytes());
  EXPECT_EQ(read_header(loaded.to_bytes()).version, 1);
  EXPECT_TRUE(
      refuses_keys([&] { loaded.query(TextSketcher().sketch(kSentence)); }));
}

}  // namespace
}  // namespace tabsketch::set_tests
