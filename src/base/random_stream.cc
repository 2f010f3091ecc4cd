#include "src/base/random_stream.h"

#include "kernels/simd/int128.h"

namespace tabsketch::internal {
namespace {

[[gnu::always_inline]] inline void philox(std::array<std::uint64_t, 4> counter,
                                          std::uint64_t seed,
                                          std::uint64_t* out) {
  auto [x0, x1, x2, x3] = counter;
  std::uint64_t key0 = seed;
  std::uint64_t key1 = 0;
#pragma GCC unroll 10
  for (int round = 0; round < 10; ++round) {
    const Uint128 first = Uint128{x0} * 0xD2E7470EE14C6C93;
    const Uint128 second = Uint128{x2} * 0xCA5A826395121157;
    x0 = static_cast<std::uint64_t>(second >> 64) ^ x1 ^ key0;
    x1 = static_cast<std::uint64_t>(second);
    x2 = static_cast<std::uint64_t>(first >> 64) ^ x3 ^ key1;
    x3 = static_cast<std::uint64_t>(first);
    key0 += 0x9E3779B97F4A7C15;
    key1 += 0xBB67AE8584CAA73B;
  }
  out[0] = x0;
  out[1] = x1;
  out[2] = x2;
  out[3] = x3;
}

}  // namespace

void RandomStream::next_block(std::uint64_t* out) {
  philox(counter_, seed_, out);
  ++counter_[0];
}

void RandomStream::fill(std::span<std::uint64_t> words) {
  std::size_t i = 0;
  while (i < words.size() && used_ < block_.size()) words[i++] = next();
  // With copies, which `words` cannot alias, the compiler works out only once
  // what does not depend on the block's number.
  const std::uint64_t seed = seed_;
  Block counter = counter_;
  for (; i + block_.size() <= words.size(); i += block_.size()) {
    philox(counter, seed, &words[i]);
    ++counter[0];
  }
  counter_[0] = counter[0];
  for (std::uint64_t& word : words.subspan(i)) word = next();
}

}  // namespace tabsketch::internal
