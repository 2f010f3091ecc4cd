#include <algorithm>
#include <numeric>
#include <random>

#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

using Numbers = std::vector<std::uint32_t>;

struct GroupedRows {
  Numbers groups;
  Keys keys;
};

// Sets of every size from none up to `largest`, with those about each point at
// which a list grows. Some keys have the highest ranks, if they are hashes.
std::vector<Keys> sets_to_group(std::size_t largest, std::mt19937_64& random) {
  std::vector<std::size_t> sizes = {0, 0, 1, 2, 3, 4, 5, largest};
  for (std::size_t full = 7; full < largest; full *= 2) {
    sizes.insert(sizes.end(), {full, full + 1, full + random() % full});
  }
  std::ranges::shuffle(sizes, random);
  sizes.push_back(1);
  std::vector<Keys> sets;
  for (const std::size_t size : sizes) {
    const bool small = random() % 4 == 0;
    Keys& set = sets.emplace_back(size);
    for (std::uint64_t& key : set) {
      key = small ? random() % (2 * size) : random();
      if (random() % 16 == 0) key >>= random() % 64;
    }
  }
  return sets;
}

// Each key once or more, in a random order.
GroupedRows rows_of(const std::vector<Keys>& sets, std::mt19937_64& random) {
  std::vector<std::pair<std::uint32_t, std::uint64_t>> pairs;
  for (std::uint32_t group = 0; group < sets.size(); ++group) {
    for (const std::uint64_t key : sets[group]) {
      pairs.insert(pairs.end(), 1 + random() % 3, {group, key});
    }
  }
  std::ranges::shuffle(pairs, random);
  GroupedRows rows;
  for (const auto& [group, key] : pairs) {
    rows.groups.push_back(group);
    rows.keys.push_back(key);
  }
  return rows;
}

template <class Sketch>
void expect_groups(const GroupedSketch<Sketch>& grouped,
                   const RowBatch<Sketch>& expected) {
  ASSERT_EQ(grouped.size(), expected.size());
  EXPECT_TRUE(grouped.batch(2) == expected);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    ASSERT_TRUE(grouped[i] == expected[i]) << "group " << i;
  }
  if constexpr (GroupedSketch<Sketch>::kCounts) {
    const std::vector<double> counts = grouped.distinct_counts();
    for (std::size_t i = 0; i < expected.size(); ++i) {
      ASSERT_EQ(counts[i], distinct_count(expected[i]).value) << "group " << i;
    }
  }
}

template <class Sketch>
void expect_grouped_is_ordinary(const RowSketcher<Sketch>& sketcher) {
  SCOPED_TRACE(testing::Message()
               << "size " << sketcher.size() << ", family "
               << static_cast<int>(sketcher.parameters().hash));
  std::mt19937_64 random(sketcher.size());
  const std::vector<Keys> sets =
      sets_to_group(std::min<std::size_t>(sketcher.size() + 600, 9000), random);
  RowBatch<Sketch> expected(sketcher.parameters());
  for (const Keys& set : sets) expected.append(sketcher.sketch(set));

  const GroupedRows all = rows_of(sets, random);
  auto whole = sketcher.grouped();
  whole.add(all.groups, all.keys);
  expect_groups(whole, expected);

  // Three workers take batches of any length. The last has its own numbers, two
  // for each group.
  Numbers meaning(2 * sets.size());
  std::iota(meaning.begin(), meaning.end(), 0);
  std::ranges::shuffle(meaning, random);
  Numbers own(meaning.size());
  for (std::uint32_t i = 0; i < own.size(); ++i) own[meaning[i]] = i;
  for (std::uint32_t& group : meaning) group /= 2;

  GroupedRows rows = rows_of(sets, random);
  std::vector workers(3, sketcher.grouped());
  for (std::size_t first = 0; first < rows.keys.size();) {
    const std::size_t count =
        std::min(random() % (2 << random() % 11), rows.keys.size() - first);
    const auto groups = std::span(rows.groups).subspan(first, count);
    const std::size_t worker = random() % 3;
    if (worker == 2) {
      for (auto& group : groups) group = own[2 * group + random() % 2];
    }
    workers[worker].add(groups, std::span(rows.keys).subspan(first, count));
    first += count;
  }
  meaning.resize(workers[2].size());
  auto merged = workers[0];
  merged.merge(workers[1]);
  merged.merge(workers[2], meaning);
  expect_groups(merged, expected);

  // The other way round, and through the stored form.
  const auto stored = [](const GroupedSketch<Sketch>& grouped) {
    return GroupedSketch<Sketch>::from_bytes(grouped.to_bytes());
  };
  auto again = sketcher.grouped();
  again.merge(stored(workers[2]), meaning);
  again = stored(again);
  again.merge(stored(workers[1]));
  again.merge(workers[0]);
  expect_groups(again, expected);
  again.add(all.groups, all.keys);
  EXPECT_TRUE(again == whole);
  EXPECT_EQ(merged.to_bytes(), whole.to_bytes());
}

std::vector<HashFamily> families_to_group() {
  std::vector<HashFamily> families;
  for (const HashFamilyName& family : hash_family_names()) {
    if (family.hash != HashFamily::kPolynomial) families.push_back(family.hash);
  }
  return families;
}

TEST(Grouped, CountersEqualOrdinaryOnes) {
  for (const HashFamily hash : families_to_group()) {
    for (const std::size_t size : {16, 32, 64, 512, 4096}) {
      expect_grouped_is_ordinary(HyperLogLogSketcher({size, 5, hash}));
      expect_grouped_is_ordinary(UltraLogLogSketcher({size, 5, hash}));
    }
  }
  // Lists that are larger than the arena's pages.
  expect_grouped_is_ordinary(HyperLogLogSketcher({1 << 17}));
}

TEST(Grouped, AlignedSketchesEqualOrdinaryOnes) {
  for (const std::size_t size : {1, 3, 10, 128, 161, 3000}) {
    for (const HashFamily hash : families_to_group()) {
      expect_grouped_is_ordinary(FastSketcher({size, 5, hash}));
    }
    if (size < 1000) expect_grouped_is_ordinary(MinHasher({size, 5}));
  }
}

TEST(Grouped, OnEachVariant) {
  test::on_each_variant([] {
    expect_grouped_is_ordinary(HyperLogLogSketcher({256, 1}));
    expect_grouped_is_ordinary(
        UltraLogLogSketcher({256, 1, HashFamily::kReadyMade}));
  });
}

// Blocks move as others grow, and so large a table is prefetched.
TEST(Grouped, ManyGroupsThatGrowTogether) {
  constexpr std::size_t kGroups = 30000;
  std::mt19937_64 random(1);
  std::vector<Keys> sets(kGroups);
  for (Keys& set : sets) set = random_keys(1 + random() % 40, random());
  const GroupedRows rows = rows_of(sets, random);
  const auto check = [&]<class Sketch>(const RowSketcher<Sketch>& sketcher) {
    RowBatch<Sketch> expected(sketcher.parameters());
    for (const Keys& set : sets) expected.append(sketcher.sketch(set));
    auto grouped = sketcher.grouped();
    grouped.add(rows.groups, rows.keys);
    EXPECT_TRUE(grouped.batch() == expected);
  };
  check(HyperLogLogSketcher({256}));
  check(FastSketcher({32}));
}

TEST(Grouped, TheLargestCounter) {
  const UltraLogLogSketcher sketcher({UltraLogLogParameters::kMaxSize});
  const Keys keys = interval(0, 50000);
  auto grouped = sketcher.grouped();
  grouped.add(Numbers(keys.size(), 1), keys);
  EXPECT_TRUE(grouped[1] == sketcher.sketch(keys));
  EXPECT_TRUE(GroupedUltraLogLog::from_bytes(grouped.to_bytes()) == grouped);
}

TEST(Grouped, TheKeyThatNoListHolds) {
  const Keys keys = {0, 0xB7E151628AED2A6B, 1};
  const FastSketcher sketcher;
  auto grouped = sketcher.grouped();
  grouped.add(Numbers{0, 0, 0}, keys);
  grouped.add(Numbers{1}, Keys{keys[1]});
  EXPECT_EQ(grouped[0], sketcher.sketch(keys));
  EXPECT_EQ(grouped[1], sketcher.sketch(Keys{keys[1]}));
  EXPECT_GT(grouped.to_bytes().size(), 2 * 4 * sketcher.size()) << "two rows";
  EXPECT_TRUE(GroupedAlignedSketch::from_bytes(grouped.to_bytes()) == grouped);
}

TEST(Grouped, MergesWithItself) {
  const HyperLogLogSketcher sketcher;
  auto grouped = sketcher.grouped();
  grouped.add(Numbers{0, 1, 2}, Keys{10, 11, 12});
  const auto before = grouped;
  grouped.merge(grouped);
  EXPECT_TRUE(grouped == before);
  grouped.merge(grouped, Numbers{1, 2, 3});
  EXPECT_FALSE(grouped == before);
  EXPECT_EQ(grouped[2], sketcher.sketch(Keys{11, 12}));
  EXPECT_EQ(grouped[3], sketcher.sketch(Keys{12}));
}

TEST(Grouped, UsersOfTheSameItemsMeetInAnIndex) {
  // Users 2i and 2i + 1 share 95 of their 100 items.
  std::vector<Keys> sets;
  for (std::size_t user = 0; user < 40; ++user) {
    const std::size_t first = user / 2 * 1000 + user % 2 * 5;
    sets.push_back(interval(first, first + 100));
  }
  std::mt19937_64 random(1);
  const GroupedRows rows = rows_of(sets, random);
  auto users = FastSketcher().grouped();
  users.add(rows.groups, rows.keys);
  LshIndex index(users.parameters());
  index.insert(interval(0, users.size()), users.batch());
  ASSERT_EQ(index.pairs().size(), 20U);
  for (std::size_t user = 0; user < 40; ++user) {
    EXPECT_EQ(index.query(users[user]).at(1).id, user ^ 1);
  }
}

TEST(Grouped, TakesGroupNumbersOfEveryWidth) {
  const Keys keys = {5, 6, 7};
  auto expected = HyperLogLogSketcher().grouped();
  expected.add(Numbers{127, 0, 127}, keys);
  ASSERT_EQ(expected.size(), 128U);
  const auto check = [&]<class... Number>(Number... /*types*/) {
    const auto one = [&](const auto& numbers) {
      auto grouped = HyperLogLogSketcher().grouped();
      grouped.add(numbers, keys);
      EXPECT_TRUE(grouped == expected);
    };
    (one(std::vector<Number>{127, 0, 127}), ...);
  };
  check(std::int8_t{}, std::uint8_t{}, std::int16_t{}, std::uint16_t{}, 0, 0L,
        0UL, 0LL, 0ULL);
}

TEST(Grouped, TakesStringsAndLeavesOutMissingKeys) {
  constexpr std::size_t kRows = 5000;
  std::mt19937_64 random(1);
  std::vector<std::int64_t> groups(kRows);
  std::vector<std::string> words(kRows);
  std::vector<std::uint8_t> validity(kRows / 8);
  std::vector<std::vector<std::string>> sets(8);
  for (std::size_t i = 0; i < kRows; ++i) {
    groups[i] = static_cast<std::int64_t>(random() % 8);
    words[i] = "word " + std::to_string(random() % 2000);
    if (groups[i] == 7 || random() % 3 == 0) continue;
    validity[i / 8] |= 1 << i % 8;
    sets[groups[i]].push_back(words[i]);
  }
  const auto check = [&]<class Sketch>(const RowSketcher<Sketch>& sketcher) {
    RowBatch<Sketch> expected(sketcher.parameters());
    for (const auto& set : sets) expected.append(sketcher.sketch(set));
    auto grouped = sketcher.grouped();
    grouped.add(groups, Column(words).with_validity(validity));
    expect_groups(grouped, expected);
    EXPECT_TRUE(grouped[7].empty());
  };
  for (const HashFamily hash : families_to_group()) {
    check(HyperLogLogSketcher({.seed = 3, .hash = hash}));
    check(FastSketcher({.seed = 3, .hash = hash}));
  }
}

TEST(Grouped, RefusesBadInputAndChangesNothing) {
  auto grouped = HyperLogLogSketcher().grouped();
  grouped.add(Numbers{0, 1}, Keys{1, 2});
  const auto before = grouped;
  const auto refuses = [&](std::string_view text, const auto& numbers) {
    EXPECT_TRUE(throws_with(text, [&] { grouped.add(numbers, Keys{3, 4}); }));
    EXPECT_TRUE(throws_with(text, [&] { grouped.merge(before, numbers); }));
  };
  refuses("row 1 is 134217728, but must be from 0 to 134217727",
          Numbers{5, kMaxGroups});
  refuses("is 4294967296,", Keys{5, std::uint64_t{1} << 32});
  refuses("is 18446744073709551615,", Keys{5, ~std::uint64_t{0}});
  refuses("row 0 is -1,", std::vector<std::int8_t>{-1, 0});
  refuses("is -1,", std::vector<std::int32_t>{0, -1});
  refuses("is -4294967296,", std::vector<std::int64_t>{0, -4294967296});
  refuses("group numbers", Numbers{0, 1, 2});
  refuses("must be integers", std::vector{0.0, 1.0});
  refuses("must be integers", std::vector<std::string>{"a", "b"});
  const Numbers both = {5, 6};
  const std::uint8_t first_only[] = {1};
  refuses("row 1 of the group numbers has no value",
          Column(both).with_validity(first_only));
  EXPECT_TRUE(throws_with("64 bits", [&] {
    FastSketcher({.hash = HashFamily::kReadyMade}).grouped().add(both, both);
  }));
  EXPECT_TRUE(throws_with("no group 2", [&] { grouped[2]; }));
  std::vector<double> counts(3);
  EXPECT_TRUE(throws_with("output", [&] { grouped.distinct_counts(counts); }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("seed", [&] {
    grouped.merge(HyperLogLogSketcher({.seed = 1}).grouped());
  }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("size", [&] {
    grouped.merge(HyperLogLogSketcher({.size = 16}).grouped(), Numbers{});
  }));
  EXPECT_TRUE(grouped == before);
}

TEST(Grouped, KeepsTheKindOfKeys) {
  const auto of = [](KeyForm form) {
    return HyperLogLogSketcher({.keys = {form}}).grouped();
  };
  auto grouped = of(KeyForm::kUnstated);
  grouped.add(Numbers{0}, Keys{1});
  grouped.merge(of(KeyForm::kLines));
  grouped = GroupedHyperLogLog::from_bytes(grouped.to_bytes());
  EXPECT_EQ(grouped[0].parameters().keys.form, KeyForm::kLines);
  EXPECT_THROW(grouped.merge(of(KeyForm::kIntegers)), UnlikeSketches);
}

}  // namespace
}  // namespace tabsketch::set_tests
