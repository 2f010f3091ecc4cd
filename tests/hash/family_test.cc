// The hash family as a parameter of the sketches.

#include "reference/family.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "dispatch/dispatch.h"
#include "kernels/hash/distinct_keys.h"
#include "src/hash/family.h"
#include "tabsketch/aes.h"
#include "tabsketch/tabsketch.h"
#include "tests/helpers.h"
#include "tools/verify/fixture_family.h"

namespace tabsketch {
namespace {

using WideKeys = std::vector<std::uint64_t>;

constexpr std::array kOtherFamilies = {
    HashFamily::kAes, HashFamily::kMixedTabulation16, HashFamily::kReadyMade};

WideKeys drawn_from(std::size_t distinct, std::size_t count) {
  std::mt19937_64 random(distinct);
  WideKeys keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = i < distinct ? random() : keys[random() % distinct];
  }
  return keys;
}

// The first outputs of Vigna's splitmix64.c from the state 0.
TEST(Family, TheReferenceSplitMixIsTheUsualOne) {
  EXPECT_EQ(reference::splitmix64(0, 1), 0xE220A8397B1DCDAF);
  EXPECT_EQ(reference::splitmix64(0, 2), 0x6E789E6AA1B965F4);
}

TEST(Family, TheFastSketchEqualsItsReferenceWholeStreamedAndMerged) {
  for (const HashFamily hash : kOtherFamilies) {
    const reference::Family family = verify::reference_family(hash, 7);
    for (const std::size_t size : {1, 2, 3, 6, 128, 1000, 65536}) {
      const FastSketcher sketcher({.size = size, .seed = 7, .hash = hash});
      const reference::FamilySketch expected(family, size);
      for (const std::size_t count : {1, 2, 20, 300, 1100, 20000}) {
        if (size == 65536 && count > 2) break;
        SCOPED_TRACE(testing::Message() << size << " slots, " << count);
        const WideKeys keys = drawn_from(count, count);
        const AlignedSketch whole = sketcher.sketch(keys);
        ASSERT_TRUE(std::ranges::equal(whole.slots(), expected(keys)));
        const AlignedSketch start =
            sketcher.sketch(std::span(keys).first(count / 3));
        const auto rest = std::span(keys).subspan(count / 3);
        EXPECT_EQ(merge(start, sketcher.sketch(rest)), whole);
        auto stream = sketcher.stream(start);
        stream.add(rest);
        EXPECT_EQ(stream.sketch(), whole);
      }
    }
  }
}

template <class Sketcher>
void expect_the_sketch_of_the_hashes(HashFamily hash, const WideKeys& keys,
                                     const WideKeys& hashes) {
  const auto direct = Sketcher({.seed = 7, .hash = hash}).sketch(keys);
  const auto ready =
      Sketcher({.seed = 7, .hash = HashFamily::kReadyMade}).sketch(hashes);
  EXPECT_TRUE(std::ranges::equal(direct.entries(), ready.entries()));
}

TEST(Family, ASetSketchIsThatOfTheFamilysFirstHashes) {
  const WideKeys keys = drawn_from(30000, 40000);
  for (const HashFamily hash : std::span(kOtherFamilies).first(2)) {
    const reference::Family family = verify::reference_family(hash, 7);
    const WideKeys hashes =
        verify::hash_each([&](auto key) { return family(key, 0); }, keys);
    expect_the_sketch_of_the_hashes<OphSketcher>(hash, keys, hashes);
    expect_the_sketch_of_the_hashes<HyperLogLogSketcher>(hash, keys, hashes);
    expect_the_sketch_of_the_hashes<PcsaSketcher>(hash, keys, hashes);
    expect_the_sketch_of_the_hashes<BottomKSketcher>(hash, keys, hashes);
    expect_the_sketch_of_the_hashes<RaritySketcher>(hash, keys, hashes);
    expect_the_sketch_of_the_hashes<WindowSketcher>(hash, keys, hashes);
  }
}

TEST(Family, A32BitKeyIsItsZeroExtensionButNoReadyMadeHash) {
  std::vector<std::uint32_t> narrow(20000);
  std::iota(narrow.begin(), narrow.end(), 0xFFFFF000);
  const WideKeys wide(narrow.begin(), narrow.end());
  for (const HashFamily hash : std::span(kOtherFamilies).first(2)) {
    const FastSketcher fast({.hash = hash});
    EXPECT_EQ(fast.sketch(narrow), fast.sketch(wide));
    const HyperLogLogSketcher counter({.hash = hash});
    EXPECT_EQ(counter.sketch(narrow), counter.sketch(wide));
  }
  EXPECT_TRUE(test::throws_with("must have 64 bits", [&] {
    FastSketcher({.hash = HashFamily::kReadyMade}).sketch(narrow);
  }));
}

// As when CRC-32 values come in an array of 64-bit integers.
TEST(Family, ReadyMadeHashesWithNoHighHalfStillTellSetsApart) {
  WideKeys keys = drawn_from(20000, 20000);
  for (std::uint64_t& key : keys) key >>= 32;
  const FastSketcher sketcher({.hash = HashFamily::kReadyMade});
  EXPECT_EQ(jaccard(sketcher.sketch(std::span(keys).first(10000)),
                    sketcher.sketch(std::span(keys).last(10000)))
                .value,
            0);
}

TEST(Family, UnlikeFamiliesDoNotMixAndSurviveStorage) {
  const WideKeys keys = drawn_from(100, 100);
  const AlignedSketch usual = FastSketcher().sketch(keys);
  for (const HashFamily hash : kOtherFamilies) {
    const FastSketcher sketcher({.hash = hash});
    const AlignedSketch other = sketcher.sketch(keys);
    EXPECT_TRUE(test::throws_with<UnlikeSketches>(
        "hash", [&] { jaccard(usual, other); }));
    EXPECT_THROW(merge(usual, other), UnlikeSketches);
    EXPECT_THROW(sketcher.stream(usual), UnlikeSketches);
    EXPECT_THROW(jaccard(BBitSignature(usual, 4), BBitSignature(other, 4)),
                 UnlikeSketches);
    EXPECT_EQ(from_bytes<AlignedSketch>(to_bytes(other)), other);

    LshIndex index(other.parameters());
    index.insert(1, other);
    EXPECT_THROW(index.insert(2, usual), UnlikeSketches);
    EXPECT_EQ(LshIndex::from_bytes(index.to_bytes()).query(other).size(), 1U);
    EXPECT_TRUE(
        test::throws_with("MinHash", [&] { MinHasher({.hash = hash}); }));
  }
  EXPECT_TRUE(test::throws_with(
      "polynomial", [] { FastSketcher({.hash = HashFamily::kPolynomial}); }));
}

TEST(Family, KeysShardedByThePublicHashAreCountedRight) {
  const auto count_of_shard = [](const auto& sharder, HashFamily hash) {
    WideKeys shard;
    for (std::uint64_t key = 0; key < 400000; ++key) {
      if (sharder(key) >> 62 == 0) shard.push_back(key);
    }
    const HyperLogLogSketcher sketcher({.seed = 7, .hash = hash});
    return distinct_count(sketcher.sketch(shard)).value / shard.size();
  };
  constexpr double kTolerance = 4 * 1.04 / 64;
  EXPECT_NEAR(count_of_shard(Aes64(7), HashFamily::kAes), 1, kTolerance);
  EXPECT_NEAR(count_of_shard(MixedTabulation64(7, {.character_bits = 16}),
                             HashFamily::kMixedTabulation16),
              1, kTolerance);
  // The default family is that very hash.
  EXPECT_GT(count_of_shard(MixedTabulation64(7), HashFamily::kMixedTabulation),
            3);
}

TEST(Family, RepeatsChangeNoFastSketch) {
  for (const HashFamily hash : {HashFamily::kMixedTabulation, HashFamily::kAes,
                                HashFamily::kReadyMade}) {
    const FastSketcher sketcher({.size = 16384, .hash = hash});
    for (const std::size_t distinct : {1, 127, 128, 129, 1024, 1025, 40000}) {
      const WideKeys keys = drawn_from(distinct, 300000);
      EXPECT_EQ(sketcher.sketch(keys),
                sketcher.sketch(std::span(keys).first(distinct)));
      EXPECT_EQ(internal::distinct_keys<std::uint64_t>(keys, 5),
                WideKeys(keys.data(), keys.data() + distinct));
    }
  }
}

class CountedHashes final : public internal::KeyHashes {
 public:
  const std::uint64_t* hash(internal::HashRun run,
                            std::span<const std::uint64_t> keys,
                            std::uint64_t* out) const override {
    made += run.width * keys.size();
    return family_->hash(run, keys, out);
  }

  mutable std::size_t made = 0;

 private:
  std::unique_ptr<const KeyHashes> family_ =
      internal::key_hashes(HashFamily::kReadyMade, 0, 0);
};

TEST(Family, TheHashesThatAFastSketchTakesAreLinearAtAnyNumberOfRepeats) {
  constexpr std::size_t kSize = 16384;
  constexpr std::size_t kCount = 1000000;
  for (std::size_t distinct = 1; distinct < kCount; distinct += distinct + 1) {
    const WideKeys keys = drawn_from(distinct, kCount);
    const CountedHashes hashes;
    std::vector<std::uint32_t> slots(kSize, kEmptySlot);
    internal::dispatch<internal::FamilySketchKernel>(
        {{kSize, 0}, &hashes}, keys.data(), kCount, slots.data());
    EXPECT_LE(hashes.made, 3 * kCount + 14 * kSize) << distinct;
  }
}

}  // namespace
}  // namespace tabsketch
