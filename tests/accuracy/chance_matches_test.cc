// Disjoint sets, where every equal slot is a chance match.

#include <random>

#include "bench/accuracy/coverage.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::accuracy {
namespace {

// The control has no allowance: its interval holds 0 only if no slot is equal.
struct CoverageOfZero {
  void add(const Estimate& estimate) {
    ours.add(estimate, 0);
    without_a_match += estimate.value == 0 ? 1 : 0;
  }
  bool control_covers() const { return without_a_match >= 0.93 * ours.trials; }

  Coverage ours;
  std::size_t without_a_match = 0;
};

TEST(AccuracyChanceMatches, TinySetsInLargeSketches) {
  for (const AlignedKind kind : {AlignedKind::kFast, AlignedKind::kWeighted}) {
    for (const std::size_t size : {1, 128, 4096, 65536}) {
      CoverageOfZero whole;
      CoverageOfZero cut;
      for (std::uint64_t seed = 0; seed < (size > 4096 ? 100 : 400); ++seed) {
        const AlignedSketcher sketcher({kind, size, seed});
        const AlignedSketch a = sketcher.sketch(Keys{1});
        const AlignedSketch b = sketcher.sketch(Keys{2});
        whole.add(jaccard(a, b));
        cut.add(jaccard(BBitSignature(a, 16), BBitSignature(b, 16)));
      }
      EXPECT_GE(whole.ours.share(), 0.93) << size;
      EXPECT_GE(cut.ours.share(), 0.93) << size;
      if (kind == AlignedKind::kFast && size == 65536) {
        EXPECT_FALSE(whole.control_covers());
      }
    }
  }
}

// A slot of a set of n keys is the least of n uniform numbers, which is drawn
// here directly, so that the sets can be of any size.
std::vector<std::uint32_t> slots_of_mean(double mean, std::size_t size,
                                         std::mt19937_64& random) {
  std::vector<std::uint32_t> slots(size);
  for (std::uint32_t& slot : slots) {
    slot = static_cast<std::uint32_t>(
        -mean * std::log(static_cast<double>(random() | 1) * 0x1p-64));
  }
  return slots;
}

TEST(AccuracyChanceMatches, HugeSets) {
  std::mt19937_64 random(1);
  for (const double keys : {1e4, 3e5, 8e6, 1e8, 1e9}) {
    for (const std::size_t size : {16, 128, 4096}) {
      std::map<std::string, CoverageOfZero> table;
      for (int trial = 0; trial < 500; ++trial) {
        const auto x = slots_of_mean(0x1p32 / keys, size, random);
        const auto y = slots_of_mean(0x1p32 / keys, size, random);
        const AlignedSketch a({AlignedKind::kMinHash, size}, x);
        const AlignedSketch b({AlignedKind::kMinHash, size}, y);
        table["MinHash"].add(jaccard(a, b));
        for (const int bits : {1, 8, 16}) {
          table[std::to_string(bits) + "-bit"].add(
              jaccard(BBitSignature(a, bits), BBitSignature(b, bits)));
        }
        const OphSketch p({size}, x);
        const OphSketch q({size}, y);
        table["OPH"].add(jaccard(p, q));
        table["dense OPH"].add(jaccard(densify(p), densify(q)));
      }
      for (const auto& [name, coverage] : table) {
        EXPECT_GE(coverage.ours.share(), 0.93)
            << name << ' ' << keys << ' ' << size;
      }
      if (keys >= 8e6 && size >= 128) {
        EXPECT_FALSE(table["MinHash"].control_covers());
      }
    }
  }
}

TEST(AccuracyChanceMatches, MinHashOfEightMillionKeys) {
  // Eight disjoint sets make 28 pairs for each seed.
  CoverageOfZero coverage;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const MinHasher sketcher({128, seed});
    std::vector<AlignedSketch> sketches;
    for (std::uint32_t set = 0; set < 8; ++set) {
      std::vector<std::uint32_t> keys(8000000);
      std::iota(keys.begin(), keys.end(), set * 8000000);
      const AlignedSketch sketch = sketcher.sketch(keys);
      for (const AlignedSketch& other : sketches)
        coverage.add(jaccard(sketch, other));
      sketches.push_back(sketch);
    }
  }
  EXPECT_GE(coverage.ours.share(), 0.93);
  EXPECT_LT(coverage.without_a_match, coverage.ours.covered);
}

}  // namespace
}  // namespace tabsketch::accuracy
