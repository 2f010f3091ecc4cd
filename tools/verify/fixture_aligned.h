#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_ALIGNED_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_ALIGNED_H_

#include <vector>

#include "kernels/sketch/equal_slots.h"
#include "reference/fast_sketch.h"
#include "reference/minhash.h"
#include "src/sketch/fast_sketch.h"
#include "src/sketch/minhash.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <class Engine, class Reference>
class AlignedFixture {
 public:
  static constexpr bool kAccumulates = true;

  AlignedFixture(std::uint64_t seed, std::size_t size)
      : engine_(size, seed), reference_(seed, size), size_(size) {}

  decltype(auto) tables() const { return engine_.tables(); }
  std::size_t capacity(std::size_t /*count*/) const { return size_; }

  Words expected(std::span<const std::uint64_t> keys) const {
    return to_words(reference_(keys));
  }

 private:
  Engine engine_;
  Reference reference_;
  std::size_t size_;
};

template <class Key>
class Fixture<internal::MinHashKernel<Key>>
    : public AlignedFixture<internal::MinHashEngine, reference::MinHash> {
 public:
  using AlignedFixture::AlignedFixture;
  static constexpr std::array<std::size_t, 6> kSettings = {128, 1,  17,
                                                           63,  67, 273};
};

template <class Key>
class Fixture<internal::FastSketchKernel<Key>>
    : public AlignedFixture<internal::FastSketchEngine, reference::FastSketch> {
 public:
  using AlignedFixture::AlignedFixture;
  static constexpr std::array<std::size_t, 9> kSettings = {
      128, 1, 2, 3, 18, 65, 100, 511, 1024};
};

template <>
class Fixture<internal::EqualSlotsKernel> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 5> kSettings = {128, 1, 7, 33, 100};

  // Values that the patterns of keys are rich in.
  Fixture(std::uint64_t seed, std::size_t size) {
    for (const std::uint64_t word : reference::Stream{seed}.words(size)) {
      query_.push_back(static_cast<std::uint32_t>(word % 3 - 1));
    }
  }

  std::span<const std::uint32_t> tables() const { return query_; }
  std::size_t capacity(std::size_t count) const {
    return count / query_.size();
  }

  Words expected(std::span<const std::uint64_t> rows) const {
    Words equal(capacity(rows.size()));
    for (std::size_t i = 0; i < equal.size() * query_.size(); ++i) {
      if (rows[i] == query_[i % query_.size()]) ++equal[i / query_.size()];
    }
    return equal;
  }

 private:
  std::vector<std::uint32_t> query_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_ALIGNED_H_
