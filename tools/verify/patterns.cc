#include "tools/verify/patterns.h"

#include <algorithm>

#include "reference/random_stream.h"

namespace tabsketch::verify {

Words make_keys(Pattern pattern, std::size_t count, std::size_t bytes,
                std::uint64_t seed) {
  bytes = std::max<std::size_t>(bytes, 4);
  const std::uint64_t all = ~std::uint64_t{0} >> (64 - 8 * bytes);
  const std::uint64_t half = all >> (4 * bytes);
  const std::array<std::uint64_t, 8> extremes = {
      0, 1, all, all - 1, all / 2, all / 2 + 1, half, half + 1};
  const Words random = reference::Stream{seed, 0, count}.words(count + 1);
  const std::uint64_t shared = random[count];

  Words keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    switch (pattern) {
      case Pattern::kRandom:
        keys[i] = random[i];
        break;
      case Pattern::kRepeats:
        keys[i] = random[random[i] % (count / 8 + 1)];
        break;
      case Pattern::kInterval:
        keys[i] = half - count / 2 + i;
        break;
      case Pattern::kCube:
        for (std::size_t byte = 0, rest = i; byte < bytes; ++byte) {
          const std::size_t side = bytes == 4 ? 7 : 3;
          keys[i] |= std::uint64_t{rest % side} << (8 * byte);
          rest /= side;
        }
        break;
      case Pattern::kExtremes:
        keys[i] = extremes[random[i] % extremes.size()];
        break;
      case Pattern::kSameTop:
        keys[i] = shared ^ random[i] % 256;
        break;
      case Pattern::kSmall:
      case Pattern::kOneLarge:
        keys[i] = random[i] & half;
        break;
    }
    keys[i] &= all;
  }
  if (pattern == Pattern::kOneLarge && count > 0) {
    keys[shared % count] |= (half + 1) << (shared >> 32) % (4 * bytes);
  }
  return keys;
}

void narrow_into(const Words& values, std::size_t bytes, void* out) {
  if (bytes == 1) {
    std::ranges::copy(values, static_cast<std::uint8_t*>(out));
  } else if (bytes == 2) {
    std::ranges::copy(values, static_cast<std::uint16_t*>(out));
  } else if (bytes == 4) {
    std::ranges::copy(values, static_cast<std::uint32_t*>(out));
  } else {
    std::ranges::copy(values, static_cast<std::uint64_t*>(out));
  }
}

}  // namespace tabsketch::verify
