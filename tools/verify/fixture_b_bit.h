#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_B_BIT_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_B_BIT_H_

#include <array>

#include "kernels/sketch/b_bit.h"
#include "reference/b_bit.h"
#include "reference/random_stream.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <>
class Fixture<internal::BBitKernel> : public FixtureDefaults {
 public:
  // 100 times the words in a row, plus the bits in a field.
  static constexpr std::array<std::size_t, 6> kSettings = {3202, 101, 403,
                                                           716,  907, 1101};

  // Words that the patterns of keys are rich in.
  Fixture(std::uint64_t seed, std::size_t setting)
      : query_(reference::Stream{seed}.words(setting / 100)),
        bits_(static_cast<int>(setting % 100)) {
    for (std::uint64_t& word : query_) word = word % 3 - 1;
  }

  internal::BBitKernel::Tables tables() const { return {query_, bits_}; }
  std::size_t capacity(std::size_t count) const {
    return count / query_.size();
  }

  Words expected(std::span<const std::uint64_t> rows) const {
    Words differing(capacity(rows.size()));
    for (std::size_t i = 0; i < differing.size() * query_.size(); ++i) {
      differing[i / query_.size()] += reference::differing_fields(
          rows[i], query_[i % query_.size()], bits_);
    }
    return differing;
  }

 private:
  Words query_;
  int bits_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_B_BIT_H_
