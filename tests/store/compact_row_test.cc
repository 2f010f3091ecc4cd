#include "src/store/stored_format.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

using Body = std::vector<std::uint8_t>;

// A file of version 4: some fields, and then bytes.
Body compact_file(StoredKind kind, const Keys& fields, const Body& rest) {
  internal::StoredWriter out(kind, 0, "", 4);
  for (const std::uint64_t field : fields) out.write(field);
  for (const std::uint8_t byte : rest) out.write(byte);
  return std::move(out).finish();
}

TEST(Compact, LayoutIsAsDocumented) {
  Body registers(256);
  registers[2] = 5;
  registers[200] = 1;
  const Body listed = {3, 2, 5, 0xC5, 0x01, 1};
  EXPECT_EQ(to_compact_bytes(HyperLogLogSketch({256}, registers)),
            compact_file(StoredKind::kHyperLogLog, {256, 0}, listed));

  registers.assign(16, 9);
  registers[0] = 10;
  registers[2] = 16;
  EXPECT_EQ(to_compact_bytes(HyperLogLogSketch({16}, registers)),
            compact_file(StoredKind::kHyperLogLog, {16, 0},
                         {0, 9, 3, 0xC1, 0x01, 0, 0, 0, 0}));

  auto sets = FastSketcher().grouped();
  sets.add(Keys{1, 1}, Keys{300, 7});
  EXPECT_EQ(sets.to_bytes(), compact_file(StoredKind::kGrouped, {1, 128, 0, 2},
                                          {1, 3, 7, 0xA4, 0x02}));
}

TEST(Compact, IsSmall) {
  const auto bytes_of = [](std::size_t keys) {
    return to_compact_bytes(HyperLogLogSketcher().sketch(interval(0, keys)))
        .size();
  };
  EXPECT_EQ(bytes_of(0), 57U);
  EXPECT_LE(bytes_of(100), 300U);
  EXPECT_LE(bytes_of(1000000), 2700U);
}

TEST(Compact, EveryCounterComesBack) {
  const auto check = [](const auto& sketcher, const Keys& keys) {
    const auto sketch = sketcher.sketch(keys);
    const LoadedSketch loaded = load_sketch(to_compact_bytes(sketch, "mine"));
    EXPECT_EQ(loaded.sketch, SketchVariant(sketch)) << keys.size();
    EXPECT_EQ(loaded.label, "mine");
  };
  for (const std::size_t size : {16, 1024}) {
    for (std::size_t count = 0; count < 100000; count += count / 4 + 1) {
      Keys keys = random_keys(count, count);
      if (count % 2 == 1) keys[0] = 0;  // The highest rank.
      constexpr HashFamily kHash = HashFamily::kReadyMade;
      check(HyperLogLogSketcher({size, 1, kHash}), keys);
      check(UltraLogLogSketcher({size, 1, kHash}), keys);
      check(PcsaSketcher({size, 1, kHash}), keys);
    }
  }
}

TEST(Compact, NamesWhatIsWrong) {
  const auto refuses = [](std::string_view text, const Body& row) {
    EXPECT_TRUE(throws_with<FormatError>(text, [&] {
      load_sketch(compact_file(StoredKind::kHyperLogLog, {16, 0}, row));
    }));
    EXPECT_TRUE(throws_with<FormatError>(text, [&] {
      GroupedHyperLogLog::from_bytes(
          compact_file(StoredKind::kGrouped, {6, 16, 0, 1}, row));
    }));
  };
  refuses("too many bytes", {0x81, 0x00});
  refuses("too many bytes", Body(10, 0xFF));
  refuses("too long", {6, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1});
  refuses("runs out of range", {2, 16, 1});
  refuses("runs out of range", {3, 15, 1, 0, 1});
  refuses("listed entry", {2, 0, 0});
  refuses("a register", {2, 0, 62});
  refuses("a register", {0, 62, 1, 0, 0});
  refuses("width", {0, 1, 0});
  refuses("compact form", {0, 0, 1, 0x0F, 0});
  refuses("compact form", {0, 1, 2, 1, 0, 0, 0});
  refuses("compact form", {0, 0xFF, 0x01, 1, 1, 0});
  refuses("ends too soon", {0, 1, 1, 0});
  refuses("left over", {1, 1});

  EXPECT_TRUE(throws_with("kind fast has no compact form",
                          [] { to_compact_bytes(AlignedSketch()); }));
  const Body groups = UltraLogLogSketcher().grouped().to_bytes();
  EXPECT_TRUE(
      throws_with<FormatError>("grouped", [&] { load_sketch(groups); }));
  EXPECT_TRUE(throws_with<FormatError>(
      "of kind ull", [&] { GroupedHyperLogLog::from_bytes(groups); }));
  EXPECT_TRUE(throws_with<FormatError>("claims 1000000 items", [] {
    GroupedHyperLogLog::from_bytes(
        compact_file(StoredKind::kGrouped, {6, 16, 0, 1000000}, {1}));
  }));
}

}  // namespace
}  // namespace tabsketch::set_tests
