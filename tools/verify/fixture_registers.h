// The kernels on the registers of HyperLogLog and UltraLogLog.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_REGISTERS_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_REGISTERS_H_

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "kernels/sketch/registers.h"
#include "reference/hyperloglog.h"
#include "reference/random_stream.h"
#include "reference/ultraloglog.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <>
class Fixture<internal::RegisterOffersKernel> : public FixtureDefaults {
 public:
  // The number of registers, plus the shift.
  static constexpr std::array<std::size_t, 4> kSettings = {4096, 16 + 2, 16,
                                                           (1 << 24) + 2};

  Fixture(std::uint64_t /*seed*/, std::size_t setting)
      : size_(setting / 16 * 16), shift_(static_cast<int>(setting % 16)) {}

  internal::RegisterOffersKernel::Tables tables() const {
    return {size_, shift_};
  }

  Words expected(std::span<const std::uint64_t> hashes) const {
    return hash_each(
        [&](std::uint64_t hash) {
          const int value = reference::leading_zeros(hash, size_) + 1;
          return hash % size_ * 256 + (value << shift_);
        },
        hashes);
  }

 private:
  std::size_t size_;
  int shift_;
};

template <>
class Fixture<internal::UltraJoinKernel> : public FixtureDefaults {
 public:
  // Bytes are taken modulo this. Low registers often lie close together.
  static constexpr std::array<std::size_t, 2> kSettings = {248, 24};

  Fixture(std::uint64_t seed, std::size_t range) : range_(range) {
    for (const auto entry : input(reference::Stream{seed}.words(4096))) {
      other_.push_back(static_cast<std::uint8_t>(entry));
    }
  }

  const std::uint8_t* tables() const { return other_.data(); }

  // Registers, none of which claims a rank below 0.
  Words input(Words bytes) const {
    for (std::uint64_t& entry : bytes) {
      entry %= range_;
      if (entry < 12) entry -= entry % (entry < 8 ? 4 : 2);
    }
    return bytes;
  }

  Words expected(std::span<const std::uint64_t> in) const {
    Words joined;
    for (std::size_t i = 0; i < in.size(); ++i) {
      joined.push_back(reference::ultra_register(
          reference::ultra_ranks(static_cast<int>(in[i])) |
          reference::ultra_ranks(other_[i])));
    }
    return joined;
  }

 private:
  std::size_t range_;
  std::vector<std::uint8_t> other_;
};

template <>
class Fixture<internal::TallyKernel> : public FixtureDefaults {
 public:
  // The least of registers that thin out as a sketch's do; or 256, any bytes.
  static constexpr std::array<std::size_t, 4> kSettings = {21, 0, 247, 256};

  Fixture(std::uint64_t /*seed*/, std::size_t least) : least_(least) {}

  static internal::TallyKernel::Tables tables() { return {}; }
  static std::size_t capacity(std::size_t /*count*/) { return 256; }

  Words input(Words bytes) const {
    for (std::uint64_t& entry : bytes) {
      entry %= 256;
      if (least_ == 256) continue;
      const int rank = std::countl_one(static_cast<std::uint8_t>(entry));
      entry = std::min<std::uint64_t>(least_ + 2 * rank + entry % 2, 255);
    }
    return bytes;
  }

  static Words expected(std::span<const std::uint64_t> in) {
    Words tally(256);
    for (const std::uint64_t entry : in) ++tally[entry];
    return tally;
  }

 private:
  std::size_t least_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_REGISTERS_H_
