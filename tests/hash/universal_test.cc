#include "reference/universal.h"

#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

// The one-key call and the batch call, at every length past a few vectors.
template <class Hash, class Reference>
void expect_equal_hashes(const Hash& hash, const Reference& reference) {
  using Key = typename Hash::key_type;
  std::vector<Key> keys = {0, 1, ~Key{0}};
  for (const std::uint64_t next : random_keys(40, 1)) {
    std::vector<Key> hashes = keys;
    hash(hashes, hashes);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      ASSERT_EQ(hashes[i], reference(keys[i]));
      ASSERT_EQ(hash(keys[i]), hashes[i]);
    }
    keys.push_back(static_cast<Key>(next));
  }
}

template <class Key>
class Universal : public testing::Test {};

using KeyTypes = testing::Types<std::uint32_t, std::uint64_t>;
TYPED_TEST_SUITE(Universal, KeyTypes, );

TYPED_TEST(Universal, EqualsTheReferenceAtEveryWidthAndRange) {
  constexpr int kW = 8 * sizeof(TypeParam);
  for (const int bits : {0, 1, 7, kW - 1, kW}) {
    const int l = bits == 0 ? kW / 2 : bits;
    expect_equal_hashes(MultiplyShift<TypeParam>(3, {bits}),
                        reference::MultiplyShift(3, kW, l, false));
    expect_equal_hashes(MultiplyAddShift<TypeParam>(3, {bits}),
                        reference::MultiplyShift(3, kW, l, true));
  }
  for (const std::uint64_t range :
       Keys{0, 1, 3, std::uint64_t{1} << 32, ~TypeParam{0}}) {
    expect_equal_hashes(CarterWegman<TypeParam>(3, {range}),
                        reference::CarterWegman(3, kW, range));
  }
}

TEST(UniversalErrors, NameTheCause) {
  EXPECT_TRUE(throws_with("bits is 33", [] { MultiplyShift32(0, {33}); }));
  EXPECT_TRUE(throws_with("bits is -1", [] { MultiplyAddShift64(0, {-1}); }));
  EXPECT_TRUE(
      throws_with("range", [] { CarterWegman32(0, {(1ULL << 32) + 1}); }));
  Keys out(2, 9);
  EXPECT_TRUE(throws_with("length", [&] { CarterWegman64(0)(Keys(3), out); }));
  EXPECT_EQ(out, Keys(2, 9));
}

}  // namespace
}  // namespace tabsketch::set_tests
