#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>

#include "src/store/stored_format.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

using Bytes = std::vector<std::uint8_t>;

// One sketch of each kind, in the order of the kinds.
std::vector<AnySketch> one_of_each_kind() {
  const Keys keys = joined(interval(0, 40), interval(30, 40));
  const auto fast = FastSketcher({10, 42}).sketch(keys);
  const auto oph = OphSketcher({10, 42}).sketch(interval(0, 6));
  InvertibleBloomFilter filter({10, 42});
  filter.insert(interval(0, 3));
  return {fast,
          MinHasher({10, 42}).sketch(keys),
          oph,
          densify(oph, Densification::kRotation),
          BottomKSketcher({10, 42, HashFamily::kPolynomial}).sketch(keys),
          HyperLogLogSketcher({16, 42}).sketch(keys),
          PcsaSketcher({16, 42}).sketch(keys),
          RaritySketcher({10, 42}).sketch(keys),
          WindowSketcher({4, 42, 30, 2}).sketch(keys),
          EntropySketcher({4, 42, 16}).sketch(keys),
          BBitSignature(fast, 7),
          filter};
}

std::vector<SketchVariant> later_kinds() {
  return {WeightedSketcher({10, 42}).sketch(Keys{1, 2}, std::vector{0.5, 3.0}),
          UltraLogLogSketcher({16, 42}).sketch(interval(0, 40)),
          aligned(densify(OphSketcher({10, 42}).sketch(interval(0, 6))))};
}

// Each counter, as a list and packed.
std::vector<SketchVariant> compact_kinds() {
  std::vector<SketchVariant> all;
  for (const Keys& keys : {interval(0, 3), interval(0, 400)}) {
    all.insert(all.end(), {HyperLogLogSketcher({16, 42}).sketch(keys),
                           UltraLogLogSketcher({16, 42}).sketch(keys),
                           PcsaSketcher({16, 42}).sketch(keys)});
  }
  return all;
}

// A list, an empty group and a row.
template <class Sketch>
GroupedSketch<Sketch> three_groups(const RowSketcher<Sketch>& sketcher) {
  auto grouped = sketcher.grouped();
  grouped.add(Keys(3, 0), Keys{0, 300, ~std::uint64_t{0}});
  grouped.add(Keys(400, 2), interval(0, 400));
  return grouped;
}

// Stored bytes, and a call that reads such bytes and writes what it read.
struct StoredSample {
  Bytes bytes;
  Bytes (*rewrite)(const Bytes&);
};

std::vector<StoredSample> stored_samples(std::string_view label) {
  std::vector<StoredSample> all;
  for (const AnySketch& sketch : one_of_each_kind()) {
    all.push_back({to_bytes(sketch, label), [](const Bytes& bytes) {
                     return to_bytes(from_bytes(bytes).sketch);
                   }});
  }
  for (const SketchVariant& sketch : compact_kinds()) {
    all.push_back({to_compact_bytes(sketch, label), [](const Bytes& bytes) {
                     return to_compact_bytes(load_sketch(bytes).sketch);
                   }});
  }
  const auto add = [&]<class Grouped>(const Grouped& grouped) {
    all.push_back({grouped.to_bytes(), [](const Bytes& bytes) {
                     return Grouped::from_bytes(bytes).to_bytes();
                   }});
  };
  add(three_groups(HyperLogLogSketcher({64, 42})));
  add(three_groups(UltraLogLogSketcher({64, 42})));
  add(three_groups(FastSketcher({12, 42})));
  return all;
}

Bytes resealed(Bytes bytes) {
  internal::seal(bytes);
  return bytes;
}

// The files never change: they stand for what users have stored. To add the
// one of a new kind, run with TABSKETCH_WRITE_FIXTURES set.
Bytes fixture_for(const Bytes& written, const std::string& suffix = "") {
  const StoredHeader header = read_header(written);
  const std::string path =
      std::string(TABSKETCH_SOURCE_DIR "/tests/fixtures/") +
      (header.version == internal::kCompactVersion ? "compact/" : "") +
      std::string(name_of(header.kind)) + suffix + ".tsk";
  if (std::getenv("TABSKETCH_WRITE_FIXTURES") && !std::ifstream(path)) {
    std::ofstream(path, std::ios::binary)
        << std::string(written.begin(), written.end());
  }
  std::ifstream file(path, std::ios::binary);
  Bytes stored(std::istreambuf_iterator<char>(file), {});
  EXPECT_EQ(stored, written) << path;
  return stored;
}

TEST(Stored, FixturesOpenAndAreWhatWeWrite) {
  int kind = 0;
  for (const AnySketch& sketch : one_of_each_kind()) {
    ASSERT_EQ(static_cast<int>(kind_of(sketch)), ++kind);
    const StoredSketch stored =
        from_bytes(fixture_for(to_bytes(sketch, "fixture")));
    EXPECT_EQ(stored.sketch, sketch) << kind;
    EXPECT_EQ(stored.label, "fixture");
  }
  // The index's fixture is opened in lsh_test.cc.
  EXPECT_EQ(++kind, static_cast<int>(StoredKind::kLshIndex));
  const AlignedBatch batch =
      FastSketcher({10, 42}).sketch_batch(interval(0, 9), Keys{0, 4, 4, 9});
  EXPECT_EQ(AlignedBatch::from_bytes(fixture_for(batch.to_bytes())), batch);
  EXPECT_EQ(++kind, static_cast<int>(StoredKind::kBatch));
  for (const SketchVariant& sketch : later_kinds()) {
    EXPECT_EQ(++kind, static_cast<int>(kind_of(sketch)));
    EXPECT_EQ(load_sketch(fixture_for(to_bytes(sketch))).sketch, sketch);
  }
  NeighborSearch search({.sets = 10, .seed = 42});
  search.insert(interval(0, 9));
  EXPECT_EQ(NeighborSearch::from_bytes(fixture_for(search.to_bytes()))
                .query(interval(0, 9)),
            (Match{0, 1}));
  EXPECT_EQ(++kind, static_cast<int>(StoredKind::kNeighborSearch));
  const auto counters = three_groups(HyperLogLogSketcher({64, 42}));
  EXPECT_EQ(GroupedHyperLogLog::from_bytes(fixture_for(counters.to_bytes())),
            counters);
  const auto sets = three_groups(FastSketcher({12, 42}));
  EXPECT_EQ(
      GroupedAlignedSketch::from_bytes(fixture_for(sets.to_bytes(), "-fast")),
      sets);
  EXPECT_EQ(++kind, static_cast<int>(StoredKind::kGrouped));
  int compact = 0;
  for (const SketchVariant& sketch : compact_kinds()) {
    const Bytes bytes = fixture_for(to_compact_bytes(sketch),
                                    compact++ < 3 ? "-listed" : "-packed");
    EXPECT_EQ(load_sketch(bytes).sketch, sketch);
  }
  EXPECT_EQ(name_of(static_cast<StoredKind>(kind + 1)), "unknown")
      << "a new kind needs a fixture";
}

TEST(Stored, LayoutIsAsDocumented) {
  const Bytes bytes =
      to_bytes(OphSketch({.size = 1, .seed = 0x0102}, {0xA1B2C3D4}), "hi");
  const std::string_view expected(
      "\x89TSK\r\n\x1A\n"
      "\1\0\3\0\2\0\0\0"    // Version, kind, label length.
      "\x46\0\0\0\0\0\0\0"  // Total length.
      "\2\1\0\0\0\0\0\0"    // Seed.
      "hi"
      "\1\0\0\0\0\0\0\0"  // Size.
      "\0\0\0\0\0\0\0\0"  // Hash family.
      "\1\0\0\0\0\0\0\0"  // Number of entries.
      "\xD4\xC3\xB2\xA1",
      62);
  ASSERT_EQ(bytes.size(), 70U);
  EXPECT_EQ(std::string(bytes.begin(), bytes.end() - 8), expected);
  EXPECT_EQ(internal::StoredReader::little_endian<std::uint64_t>(&bytes[62]),
            string_key(expected, 0));
  EXPECT_EQ(read_header(bytes).total_bytes, 70U);
  EXPECT_EQ(read_header(bytes).seed, 0x0102U);
}

TEST(Stored, EmptySketchesComeBack) {
  for (const AnySketch& sketch : std::vector<AnySketch>{
           AlignedSketch(), OphSketch(), densify(OphSketch()), BottomKSketch(),
           HyperLogLogSketch(), PcsaSketch(), RaritySketch(), WindowSketch(),
           EntropySketch(), BBitSignature(AlignedSketch(), 1),
           InvertibleBloomFilter()}) {
    EXPECT_EQ(from_bytes(to_bytes(sketch)).sketch, sketch);
  }
}

TEST(Stored, EveryCutAndEveryChangedByteIsAnError) {
  for (const StoredSample& sample : stored_samples("label")) {
    const Bytes& whole = sample.bytes;
    for (std::size_t at = 0; at < whole.size(); ++at) {
      const Bytes cut(whole.begin(), whole.begin() + at);
      ASSERT_TRUE(
          throws_with<FormatError>("cut short", [&] { sample.rewrite(cut); }));
      ASSERT_EQ(looks_stored(cut), at > 0);
      for (const int flip : {0x01, 0x80}) {
        Bytes changed = whole;
        changed[at] ^= flip;
        ASSERT_THROW(sample.rewrite(changed), FormatError) << at;
        ASSERT_TRUE(looks_stored(changed));
      }
    }
    Bytes longer = whole;
    longer.push_back(0);
    EXPECT_TRUE(
        throws_with<FormatError>("too long", [&] { sample.rewrite(longer); }));
  }
}

// A forger can mend the checksum, so the reader may not lean on it. A claim of
// 2^32 or 2^56 items would exhaust memory if it were believed.
TEST(Stored, ForgedBytesAreRefusedOrAreAValidSketch) {
  std::size_t refused = 0;
  for (const StoredSample& sample : stored_samples("")) {
    const Bytes& whole = sample.bytes;
    for (std::size_t at = 0; at + 8 < whole.size(); ++at) {
      for (const int value : {0x00, 0x01, 0x7F, 0x80, 0xFF}) {
        Bytes forged = whole;
        forged[at] = value;
        forged = resealed(forged);
        try {
          ASSERT_EQ(sample.rewrite(forged), forged) << at;
        } catch (const FormatError&) {
          ++refused;
        }
      }
    }
  }
  EXPECT_GT(refused, 1000U);
}

TEST(Stored, NamesWhatIsWrong) {
  const Bytes bytes = to_bytes(BottomKSketch());
  const auto read_with = [&](std::size_t at, std::uint8_t value) {
    Bytes changed = bytes;
    changed[at] = value;
    return [changed = resealed(changed)] { from_bytes(changed); };
  };
  EXPECT_TRUE(throws_with<FormatError>("magic", read_with(0, 'x')));
  EXPECT_TRUE(throws_with<FormatError>("version 3, newer", read_with(8, 3)));
  EXPECT_TRUE(throws_with<FormatError>("format version", read_with(8, 2)));
  EXPECT_TRUE(throws_with<FormatError>("unknown kind 99", read_with(10, 99)));
  EXPECT_TRUE(throws_with<FormatError>("LSH index", read_with(10, 13)));
  EXPECT_TRUE(throws_with<FormatError>("size is 4294968320", read_with(36, 1)));
  EXPECT_TRUE(
      throws_with<FormatError>("claims 4294967296 items", read_with(60, 1)));
  EXPECT_TRUE(throws_with<FormatError>("of kind bottomk",
                                       [&] { from_bytes<OphSketch>(bytes); }));
  for (const std::string& label : {std::string(256, 'x'), std::string("a\n")}) {
    EXPECT_TRUE(throws_with("label", [&] { to_bytes(OphSketch(), label); }));
  }
  EXPECT_FALSE(looks_stored(Bytes{'T', 'S', 'K', '\r', '\n', 'a', 'b', 'c'}));
}

TEST(Stored, DescribesEveryParameter) {
  const std::vector<Property> expected = {
      {"kind", "window"}, {"size", "4"},
      {"seed", "42"},     {"hash", "mixed-tabulation"},
      {"degree", "0"},    {"window", "30"},
      {"max_alpha", "2"}};
  EXPECT_EQ(describe(WindowSketch({4, 42, 30, 2})), expected);
}

}  // namespace
}  // namespace tabsketch::set_tests
