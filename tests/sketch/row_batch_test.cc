#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

template <class Sketcher>
class Rows : public testing::Test {
 protected:
  using Sketch = typename Sketcher::Sketch;
  using Batch = RowBatch<Sketch>;

  static Batch rows_of(const Sketcher& sketcher) {
    Batch batch(sketcher.parameters());
    sketcher.append_sketches(interval(0, 100), Keys{0, 10, 10, 50}, batch);
    sketcher.append_sketches(interval(0, 100), Keys{50, 100}, batch, 2);
    return batch;
  }

  const Sketcher sketcher_{{.size = 16, .seed = 7}};
  const Batch batch_ = rows_of(sketcher_);
};

using BatchSketchers = testing::Types<FastSketcher, MinHasher, OphSketcher,
                                      HyperLogLogSketcher, PcsaSketcher>;
TYPED_TEST_SUITE(Rows, BatchSketchers, );

TYPED_TEST(Rows, AreTheSketchesOfTheirSets) {
  ASSERT_EQ(this->batch_.size(), 4U);
  EXPECT_TRUE(this->batch_[1].empty());
  EXPECT_TRUE(this->batch_[2] == this->sketcher_.sketch(interval(10, 50)));
  EXPECT_TRUE(this->batch_[3] == this->sketcher_.sketch(interval(50, 100)));
}

TYPED_TEST(Rows, SlicesJoinToTheWhole) {
  auto joined = this->batch_.slice(0, 1);
  joined.append(this->batch_.slice(1, 1));
  joined.append(this->batch_.slice(1, 3));
  joined.append(this->batch_[3]);
  EXPECT_EQ(joined, this->batch_);
  joined.append(joined);
  EXPECT_EQ(joined.slice(4, 8), this->batch_);
  EXPECT_TRUE(
      throws_with("end of the slice is 5", [&] { this->batch_.slice(0, 5); }));
  EXPECT_TRUE(throws_with("start of the slice is 3",
                          [&] { this->batch_.slice(3, 2); }));
}

TYPED_TEST(Rows, AFailedCallLeavesThemAsTheyWere) {
  const TypeParam other({.size = 16, .seed = 8});
  auto batch = this->batch_;
  EXPECT_THROW(batch.append(this->rows_of(other)), UnlikeSketches);
  EXPECT_THROW(other.append_sketches(Keys{1}, Keys{0, 1}, batch),
               UnlikeSketches);
  EXPECT_THROW(this->sketcher_.append_sketches(Keys{1}, Keys{0, 2}, batch),
               InvalidArgument);
  EXPECT_EQ(batch, this->batch_);
}

TYPED_TEST(Rows, AreStoredAndLoaded) {
  using Batch = typename TestFixture::Batch;
  auto bytes = this->batch_.to_bytes();
  EXPECT_EQ(Batch::from_bytes(bytes), this->batch_);
  EXPECT_EQ(Batch::from_bytes(Batch().to_bytes()), Batch());
  EXPECT_TRUE(throws_with<FormatError>("a batch", [&] { from_bytes(bytes); }));
  bytes[bytes.size() / 2] ^= 1;
  EXPECT_THROW(Batch::from_bytes(bytes), FormatError);
}

TEST(RowBatch, RefusesRowsOfAnotherKind) {
  const auto bytes = OphBatch().to_bytes();
  EXPECT_TRUE(
      throws_with<FormatError>("oph", [&] { PcsaBatch::from_bytes(bytes); }));
  EXPECT_TRUE(throws_with<FormatError>(
      "oph", [&] { AlignedBatch::from_bytes(bytes); }));
  EXPECT_TRUE(throws_with("register", [] {
    const HyperLogLogBatch batch({.size = 16},
                                 std::vector<std::uint8_t>(32, 200));
  }));
}

TEST(Parameters, BindAsInTheFirstRelease) {
  AlignedParameters parameters{AlignedKind::kMinHash, 5, 6};
  auto& [kind, size, seed] = parameters;
  size = 9;
  EXPECT_EQ(parameters, (AlignedParameters{kind, 9, seed}));
  const auto [width, unit, shingle_seed] =
      ShingleOptions{3, ShingleUnit::kCharacter, 4};
  EXPECT_EQ(width + shingle_seed, 7U);
  EXPECT_EQ(unit, ShingleUnit::kCharacter);
}

}  // namespace
}  // namespace tabsketch::set_tests
